import { expect, test } from 'vitest';
import { TIMING_SUMMARY } from '../../testing/console-fixtures';
import { printTree } from '../../testing/print-tree';
import { noticesOf, read, readFixture } from '../../testing/read-fixture';

const TREE = 'SwiftCompile 30000000000\nSwiftDriver Compilation 9500000000\nLd 500000000';

test('a timing summary is sorted, and weighs the call tree in time', async () => {
  const run = await readFixture(TIMING_SUMMARY);
  expect(run.build).toMatchObject({ result: 'succeeded', durationSeconds: 12.25, targets: ['Shop'] });
  expect(run.build?.timingSummary[0]).toEqual({ task: 'SwiftCompile', count: 12, seconds: 30 });
  expect([printTree(run), run.notices]).toEqual([TREE, []]);
});

test.each([
  ['a CI prefix', TIMING_SUMMARY.replace(/^/gm, '2026-03-09T10:00:00.1234567Z ')],
  ['no-break spaces', TIMING_SUMMARY.replaceAll(' ', '\u00a0')],
  ['decimal commas', TIMING_SUMMARY.replace(/(\d)\.(\d{3})/g, '$1,$2')],
])('%s changes nothing', async (_, log) => {
  expect(printTree(await read(log))).toBe(TREE);
});

test('a diagnostic counts once however often it is printed, and notes and test failures not at all', async () => {
  const error =
    "/src/a b.swift:1:2: error: cannot find 'x'\n  |  `- error: cannot find 'x'\n/src/b.swift:1:1: note: here\n";
  const run = await read(
    `${error}${error}/src/T.swift:9: error: -[T testA] : failed\n** CLEAN SUCCEEDED **\n** BUILD FAILED **\n`,
  );
  expect(run.build).toMatchObject({
    result: 'failed',
    diagnostics: [{ severity: 'error', message: "cannot find 'x'", place: '/src/a b.swift:1:2' }],
  });
});

test('the slowest type-check comes from warnings and from timing lines', async () => {
  const warning = '/a.swift:1:1: warning: expression took 412ms to type-check (limit: 100ms)\n';
  expect((await read(`${warning}6.93ms\t/a.swift:9:1\tf()\n`)).build?.slowestTypeCheckMs).toBe(412);
  expect((await read(`${warning}731.18ms\t/a.swift:9:1\tf()\n`)).build?.slowestTypeCheckMs).toBe(731.18);
});

test('a log that stops before its verdict says so', async () => {
  const run = await read(TIMING_SUMMARY.slice(0, TIMING_SUMMARY.indexOf('SwiftDriver')));
  expect([run.build?.result, noticesOf(run)]).toEqual([null, expect.stringMatching(/may be cut off/)]);
});
