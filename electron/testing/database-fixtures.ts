import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';

export function databaseOf(sql: string): Buffer {
  const folder = mkdtempSync(join(tmpdir(), 'fixture-'));
  const database = new sqlite.Database(join(folder, 'database'));
  database.exec(sql);
  database.close();
  const bytes = readFileSync(join(folder, 'database'));
  rmSync(folder, { recursive: true });
  return bytes;
}

export const table = (name: string, columns: string, ...rows: string[]): string =>
  `CREATE TABLE ${name} (${columns}); INSERT INTO ${name} VALUES (${rows.join('), (')});`;

export const TEST_TABLES = [
  table('Testables', 'name', "'TramTests'"),
  table('TestSuites', 'parentSuite_fk, testable_fk', 'NULL, 1', '1, NULL'),
  table(
    'TestCases',
    'identifier, summary, testSuite_fk',
    "'Fares/Night/rate()', 'Night rate', 2",
    "'Fares/testSpeed()', NULL, 1",
  ),
  table('TestCaseRuns', 'testCase_fk, result, duration', "1, 'Failure', 0.25", "2, 'Success', 1"),
].join('');
export const DETAIL_TABLES = [
  table(
    'TestIssues',
    'testCaseRun_fk, compactDescription, issueType, sourceCodeContext_fk',
    "1, 'Too dear', 'Assertion Failure', 1",
    "1, 'Modifying state', 'Runtime Warning', NULL",
  ),
  table('SourceCodeContexts', 'location_fk', '1'),
  table('SourceCodeLocations', 'filePath, lineNumber', "'/t/Fares.swift', 12"),
  table(
    'PerformanceMetrics',
    'testCaseRun_fk, displayName, measurements, baselineAverage',
    "2, 'Time', '0.5,1.5', 0.75",
  ),
  table('Activities', 'testCaseRun_fk, parent_fk, title, startTime', "2, NULL, 'Open', 10.0", "2, 1, 'Wait', 10.5"),
  table('DeveloperTools', 'xcodeVersion, xcodeBuildVersion', "'16.2', '16C5032a'"),
].join('');
