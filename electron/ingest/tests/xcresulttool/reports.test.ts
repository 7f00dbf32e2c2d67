import { expect, test } from 'vitest';
import { noticesOf, read, readFixture } from '../../../testing/read-fixture';
import { casesOf, outcomesOf } from '../../../testing/result-fixtures';
import { mergeRuns } from '../../run/merge-runs';

const node = (nodeType: string, name: string, more: object = {}, ...children: object[]): object => ({
  nodeType,
  name,
  ...more,
  children,
});
const [FAILED, PASSED] = [{ result: 'Failed' }, { result: 'Passed' }];
const treeOf = (...cases: object[]): string =>
  JSON.stringify({
    devices: [{ modelName: 'iPhone 15', platform: 'iOS', osVersion: '18.2', osBuildNumber: '22C150' }],
    testNodes: [
      node(
        'Test Plan',
        'Tram',
        FAILED,
        node('Unit test bundle', 'TramTests', {}, node('Test Suite', 'Fares', {}, ...cases)),
      ),
    ],
  });
const NIGHT = node(
  'Test Case',
  'testNight()',
  { ...FAILED, duration: '1m 3s' },
  node('Failure Message', 'Fares.swift:49: Too dear'),
);

test('reads the outcomes, reasons and localised durations of a tree of tests', async () => {
  const named = {
    result: 'Skipped',
    nodeIdentifier: 'Fares/testDay()',
    nodeIdentifierURL: 'test://x/Tram/TramTests/Fares/testDay()',
  };
  const run = await readFixture(
    treeOf(
      NIGHT,
      node('Test Case', 'By day', { ...named, duration: '0,004s' }, node('Failure Message', 'Test skipped - Later')),
      node(
        'Test Case',
        'testMap()',
        PASSED,
        node('Runtime Warning', 'Map.swift:7: Modifying state during view update'),
      ),
    ),
  );
  expect(outcomesOf(run)).toEqual([
    'TramTests/Fares/testNight failed',
    'TramTests/Fares/testDay() skipped',
    'TramTests/Fares/testMap passed',
  ]);
  expect(casesOf(run).slice(0, 2)).toMatchObject([
    {
      displayName: null,
      attempts: [{ duration: 63e9, messages: [{ text: 'Too dear', place: { file: 'Fares.swift', line: 49 } }] }],
    },
    { displayName: 'By day', attempts: [{ duration: 4e6, messages: [{ kind: 'skip', text: 'Later' }] }] },
  ]);
  expect(run.violations).toMatchObject([{ kind: 'runtime-issue', test: 'TramTests/Fares/testMap' }]);
  expect(run.environment).toEqual({ device: 'iPhone 15', os: 'iOS 18.2 (22C150)' });
});

test('makes an attempt of each innermost run', async () => {
  const retried = [
    node('Repetition', 'First Run', FAILED, node('Failure Message', 'Slow')),
    node('Repetition', 'Retry 1', PASSED),
  ];
  const runs = [node('Arguments', 'A', PASSED, ...retried), node('Arguments', 'B', FAILED)];
  const run = await read(
    treeOf(
      node(
        'Test Case',
        'rate(zone:)',
        FAILED,
        node('Failure Message', 'Test crashed with signal kill.'),
        node('Device', 'Phone', {}, ...runs),
      ),
    ),
  );
  expect(casesOf(run)[0].attempts).toMatchObject([
    { variant: 'A', iteration: 1, outcome: 'failed', messages: [{ text: 'Slow' }] },
    { variant: 'A', iteration: 2, outcome: 'passed', messages: [] },
    { variant: 'B', iteration: null, outcome: 'crashed' },
  ]);
});

test('explains a failed run whose tests all passed in the end', async () => {
  const run = await read(
    treeOf(
      node(
        'Test Case',
        'testDay()',
        FAILED,
        node('Repetition', 'Repetition 1', FAILED),
        node('Repetition', 'Repetition 2', PASSED),
      ),
    ),
  );
  expect(run.tests?.problems).toEqual([expect.stringContaining('failed an earlier one')]);
});

test('warns of a result that it does not know', async () => {
  const run = await read(treeOf(node('Test Case', 'testDay()', { result: 'unknown' })));
  expect(outcomesOf(run)).toEqual(['TramTests/Fares/testDay unfinished']);
  expect(noticesOf(run)).toContain('no known result, and is shown as unfinished. At TramTests/Fares/testDay.');
});

test('reads the details of one test', async () => {
  const reference = node('Source Code Reference', '', {
    sourceLocation: { filePath: '/t/Fares.swift', lineNumber: 8 },
  });
  const testRuns = [
    node('Device', 'Phone', { durationInSeconds: 2 }, node('Test Case Run', 'Too dear', FAILED, reference)),
  ];
  const run = await read(JSON.stringify({ testIdentifier: 'Fares/testNight()', testResult: 'Failed', testRuns }));
  expect(casesOf(run)).toMatchObject([
    { outcome: 'failed', attempts: [{ duration: 2e9, messages: [{ text: 'Too dear', place: { line: 8 } }] }] },
  ]);
});

test('a summary counts the tests that it does not name', async () => {
  const failure = { targetName: 'TramTests', testIdentifierString: 'Fares/testNight()', failureText: 'Too dear' };
  const counts = { totalTestCount: 8, passedTests: 3, failedTests: 2, skippedTests: 1, expectedFailures: 2 };
  const run = await readFixture(
    JSON.stringify({
      ...counts,
      result: 'Failed',
      startTime: 100,
      finishTime: 107.5,
      testFailures: [failure, failure],
    }),
  );
  expect(outcomesOf(run)).toEqual(['TramTests/Fares/testNight failed']);
  expect(run.tests).toMatchObject({
    result: 'failed',
    durationSeconds: 7.5,
    unlisted: { passed: 5, failed: 1, skipped: 1 },
  });
});

test('metrics have no outcome, and cannot hide a failure that another file has', async () => {
  const metrics = [{ displayName: 'Time', measurements: [1, 3], baselineAverage: 0, polarity: 'prefers smaller' }];
  const run = await readFixture(JSON.stringify([{ testIdentifier: 'Fares/testNight()', testRuns: [{ metrics }] }]));
  expect(casesOf(run)[0].attempts[0].measurements).toMatchObject([
    { values: [1, 3], baseline: null, prefers: 'smaller' },
  ]);
  expect(noticesOf(run)).toContain('has no outcomes');
  expect(outcomesOf(mergeRuns([await read(treeOf(NIGHT)), run]))).toEqual(['TramTests/Fares/testNight failed']);
});

test('reads the activities of one test', async () => {
  const activities = [
    { title: 'Tap', startTime: 10, isAssociatedWithFailure: true, childActivities: [{ title: 'Wait', startTime: 12 }] },
  ];
  const run = await read(JSON.stringify({ testIdentifier: 'Fares/testNight()', testRuns: [{ activities }] }));
  expect(casesOf(run)[0].attempts).toMatchObject([
    { outcome: 'failed', activities: [{ offset: 0 }, { depth: 1, offset: 2e9 }] },
  ]);
});
