import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { databaseOf, DETAIL_TABLES, TEST_TABLES, table } from '../../../testing/database-fixtures';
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

const bundleOf = (database: Uint8Array): Uint8Array => zip({ 'database.sqlite3': database }, 'Tram.xcresult/');

test('reads the database of a bundle without objects, and leaves no copy behind', async () => {
  const run = await read(bundleOf(databaseOf(TEST_TABLES + DETAIL_TABLES)));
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
  expect(outcomesOf(await read(bundleOf(databaseOf(TEST_TABLES + unidentified))))[1]).toBe(
    'TramTests/Zones/testDay passed',
  );
});

test('turns to the database when the tree of tests is missing', async () => {
  const objects = resultFiles({ root: { actions: [{ actionResult: { testsRef: ref('gone') } }] } });
  const run = await read(zip({ ...objects, 'database.sqlite3': databaseOf(TEST_TABLES) }));
  expect(casesOf(run)).toHaveLength(2);
  expect(noticesOf(run)).toContain('its database was read');
});

test('reads a database that is marked for write-ahead logging', async () => {
  expect(casesOf(await read(bundleOf(databaseOf(TEST_TABLES).fill(2, 18, 20))))).toHaveLength(2);
});

test('refuses a damaged database, an unknown schema, and a view in place of a table', async () => {
  expect(await refusalOf(bundleOf(databaseOf(TEST_TABLES).subarray(0, 5000)))).toContain('cut off or damaged');
  expect(await refusalOf(bundleOf(databaseOf(table('TestCases', 'label', '1'))))).toContain('no TestCases.identifier');
  const endless =
    'CREATE VIEW TestCases AS WITH RECURSIVE n(identifier) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT * FROM n';
  expect(await refusalOf(bundleOf(databaseOf(endless)))).toContain('no TestCases.identifier');
  expect(readdirSync(folder)).toEqual([]);
});
