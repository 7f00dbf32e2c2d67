import { expect, test } from 'vitest';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';
import { casesOf, legacy, outcomesOf, plist, zip, type Value } from '../../../testing/result-fixtures';

const rootRecord = (status: string, metrics: Value): string => {
  const url = 'file:///t/Fares.m#StartingLineNumber=20';
  const testFailureSummaries: Value[] = [
    { testCaseName: '-[Fares testNight]', message: 'Too dear', documentLocationInCreatingWorkspace: { url } },
    { testCaseName: '-[Fares testNight]', message: 'Too late' },
    { testCaseName: 'Zones.Outer.rate(zone:)', message: 'No zone' },
  ];
  const actions = [{ schemeCommandName: 'Test', actionResult: { status, metrics, issues: { testFailureSummaries } } }];
  return JSON.stringify(legacy({ actions }, 'ActionsInvocationRecord'));
};

test('a root record names its failures and counts the rest', async () => {
  const run = await readFixture(rootRecord('failed', { testsCount: 10, testsFailedCount: 3, testsSkippedCount: 1 }));
  expect(run.formats).toEqual(['xcresult-legacy-json']);
  expect(outcomesOf(run)).toEqual(['Fares/testNight failed', 'Zones/Outer/rate(zone:) failed']);
  expect(casesOf(run)[0].attempts[0].messages.map(({ place }) => place?.line)).toEqual([21, undefined]);
  expect(run.tests?.unlisted).toEqual({ passed: 6, failed: 1, skipped: 1 });
});

test('the failures of a root record may have passed on a retry', async () => {
  const recovered = await read(rootRecord('succeeded', { testsCount: 10 }));
  expect(outcomesOf(recovered)).toEqual(['Fares/testNight passed', 'Zones/Outer/rate(zone:) passed']);
  expect(recovered.tests?.unlisted.passed).toBe(8);
  expect(noticesOf(await read(rootRecord('failed', { testsCount: 10, testsFailedCount: 1 })))).toContain(
    '1 test passed on a retry',
  );
});

test('reads an exported tree of tests, and refuses an object without results', async () => {
  const tests = [{ name: 'Fares', subtests: [{ identifier: 'Fares/testDay()', testStatus: 'Skipped' }] }];
  const tree = { summaries: [{ testableSummaries: [{ name: 'TramTests', tests }] }] };
  expect(outcomesOf(await read(JSON.stringify(legacy(tree, 'ActionTestPlanRunSummaries'))))).toEqual([
    'TramTests/Fares/testDay skipped',
  ]);
  expect(await refusalOf(JSON.stringify(legacy({}, 'ActionsInvocationMetadata')))).toContain(
    'Open the .xcresult itself',
  );
});

const OLD_TEST = {
  TestIdentifier: 'Fares/testNight()',
  TestName: 'testNight()',
  TestStatus: 'Failure',
  Duration: 2,
  FailureSummaries: [{ FileName: '/t/Fares.swift', LineNumber: 31, Message: 'Too dear' }],
  PerformanceMetrics: [{ Name: 'Time', UnitOfMeasurement: 'seconds', Measurements: [1, 2], BaselineAverage: 1.25 }],
  ActivitySummaries: [
    { Title: 'Tap', StartTimeInterval: 5, FinishTimeInterval: 6, Attachments: [{ Filename: 'a.jpg' }] },
  ],
};
const TEST_SUMMARIES = plist({ TestableSummaries: [{ TargetName: 'TramTests', Tests: [{ Subtests: [OLD_TEST] }] }] });

test('reads TestSummaries.plist', async () => {
  const run = await readFixture(TEST_SUMMARIES);
  expect(outcomesOf(run)).toEqual(['TramTests/Fares/testNight failed']);
  expect(casesOf(run)[0].attempts[0]).toMatchObject({
    duration: 2e9,
    messages: [{ text: 'Too dear', place: { line: 31 } }],
    measurements: [{ metric: 'Time', unit: 'seconds', values: [1, 2], baseline: { average: 1.25 } }],
    activities: [{ title: 'Tap', duration: 1e9 }],
  });
});

test('takes the screenshots from the folder of TestSummaries.plist', async () => {
  const run = await read(
    zip({ 'TestSummaries.plist': TEST_SUMMARIES, 'Attachments/a.jpg': Buffer.from('ffd8ffe0', 'hex') }),
  );
  expect(casesOf(run)[0].attempts[0].activities[0].attachments).toMatchObject([
    { name: 'a.jpg', mediaType: 'image/jpeg' },
  ]);
});
