import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { noticesOf, read, refusalOf } from '../../../testing/read-fixture';
import { casesOf, outcomesOf, ref, resultFiles, zip } from '../../../testing/result-fixtures';

let folder = '';
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'database-'));
  vi.stubEnv('TMPDIR', folder);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function databaseOf(sql: string): Buffer {
  const path = join(folder, 'fixture');
  const database = new sqlite.Database(path);
  database.exec(sql);
  database.close();
  const bytes = readFileSync(path);
  rmSync(path);
  return bytes;
}

const table = (name: string, columns: string, ...rows: string[]): string =>
  `CREATE TABLE ${name} (${columns}); INSERT INTO ${name} VALUES (${rows.join('), (')});`;

const TESTS = [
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
const DETAILS = [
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

const bundleOf = (database: Uint8Array): Uint8Array => zip({ 'database.sqlite3': database }, 'Tram.xcresult/');

test('reads the database of a bundle without objects, and leaves no copy behind', async () => {
  const run = await read(bundleOf(databaseOf(TESTS + DETAILS)));
  expect(outcomesOf(run)).toEqual(['TramTests/Fares/Night/rate() failed', 'TramTests/Fares/testSpeed passed']);
  const [rate, speed] = casesOf(run);
  expect(rate.displayName).toBe('Night rate');
  expect(rate.attempts[0].messages).toMatchObject([
    { kind: 'failure', text: 'Too dear', place: { file: '/t/Fares.swift', line: 12 } },
    { kind: 'warning', text: 'Modifying state' },
  ]);
  expect(speed.attempts[0]).toMatchObject({
    measurements: [{ metric: 'Time', values: [0.5, 1.5], baseline: { average: 0.75 } }],
    activities: [
      { title: 'Open', depth: 0, offset: 0 },
      { title: 'Wait', depth: 1, offset: 5e8 },
    ],
  });
  expect(run.environment).toEqual({ xcode: '16.2', xcodeBuild: '16C5032a' });
  expect(readdirSync(folder)).toEqual([]);
});

test('names a test without an identifier after its suite', async () => {
  const unidentified = `ALTER TABLE TestCases ADD name; UPDATE TestCases SET identifier = NULL, name = 'testDay()' WHERE rowid = 2;
    ALTER TABLE TestSuites ADD identifier; UPDATE TestSuites SET identifier = 'Zones';`;
  expect(outcomesOf(await read(bundleOf(databaseOf(TESTS + unidentified))))[1]).toBe('TramTests/Zones/testDay passed');
});

test('turns to the database when the tree of tests is missing', async () => {
  const objects = resultFiles({ root: { actions: [{ actionResult: { testsRef: ref('gone') } }] } });
  const run = await read(zip({ ...objects, 'database.sqlite3': databaseOf(TESTS) }));
  expect(casesOf(run)).toHaveLength(2);
  expect(noticesOf(run)).toContain('its database was read');
});

test('reads a database that is marked for write-ahead logging', async () => {
  expect(casesOf(await read(bundleOf(databaseOf(TESTS).fill(2, 18, 20))))).toHaveLength(2);
});

test('refuses a damaged database, an unknown schema, and a view in place of a table', async () => {
  expect(await refusalOf(bundleOf(databaseOf(TESTS).subarray(0, 5000)))).toContain('cut off or damaged');
  expect(await refusalOf(bundleOf(databaseOf(table('TestCases', 'label', '1'))))).toContain('no TestCases.identifier');
  const endless =
    'CREATE VIEW TestCases AS WITH RECURSIVE n(identifier) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT * FROM n';
  expect(await refusalOf(bundleOf(databaseOf(endless)))).toContain('no TestCases.identifier');
  expect(readdirSync(folder)).toEqual([]);
});
