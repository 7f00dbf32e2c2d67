import { expect, test } from 'vitest';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';
import { casesOf, outcomesOf } from '../../../testing/result-fixtures';

const report = (cases: string): string =>
  `\n<?xml version='1.0'?><!-- a report -->\n<testsuites time="9.5"><testsuite name="Fares">\n${cases}\n</testsuite></testsuites>`;
const night = (inner: string, time = ''): string =>
  `<testcase classname="Tram.Fares" name="testNight" ${time}>${inner}</testcase>`;

test('reads names, outcomes and times, and keeps no output', async () => {
  const run = await readFixture(
    report(`<testcase classname='TramTests.Fares' name='testDay()' time='0,25'><system-out>hunter2 \u001b[0m</system-out></testcase>
      <testcase classname="TramTests.Fares.Night" name="rate()"><skipped message="Später"/></testcase>
      <testcase classname="SwiftTesting" name="testZone()"><error message="Test crashed with signal trap."/></testcase>
      <testcase name="testBare" status="notrun"/>`),
  );
  expect(run.formats).toEqual(['junit-xml']);
  expect(outcomesOf(run)).toEqual([
    'TramTests/Fares/testDay passed',
    'TramTests/Fares/Night/rate() skipped',
    'testZone() crashed',
    'Fares/testBare skipped',
  ]);
  expect(casesOf(run)[0].attempts[0].duration).toBe(25e7);
  expect(casesOf(run)[1].attempts[0].messages).toEqual([{ kind: 'skip', text: 'Später', place: null }]);
  expect(run.tests?.durationSeconds).toBe(9.5);
  expect(JSON.stringify(run.tests)).not.toContain('hunter2');
});

test.each([
  '<failure message="Fares.swift:34 - Too dear"/>',
  '<failure message="Uncategorized: Fares.testNight()">Too dear (Fares.swift:34)</failure>',
  '<failure message="Too dear"><![CDATA[Fares.swift:34]]></failure>',
  '<failure message="Too dear (Fares.swift#CharacterRangeLen=0&amp;StartingLineNumber=33)"/>',
])('finds the place in %s', async (failure) => {
  const [{ attempts }] = casesOf(await read(report(night(failure))));
  expect(attempts[0].messages).toEqual([
    { kind: 'failure', text: 'Too dear', place: { file: 'Fares.swift', line: 34, column: null } },
  ]);
});

test('tells further assertions from retries', async () => {
  const [dear, late] = [night('<failure message="Too dear"/>'), night('<failure message="Too late"/>')];
  const run = await read(report(dear + late + dear + night('', 'time="1"')));
  expect(outcomesOf(run)).toEqual(['Tram/Fares/testNight passed']);
  expect(casesOf(run)[0].attempts.map(({ messages }) => messages.length)).toEqual([2, 1, 0]);
  expect(noticesOf(run)).toContain('The last one counts');
});

test('keeps the whole tests of a report that is cut off', async () => {
  const whole = report(`${night('')}\n<testcase name="testDay"><failure message="Too dear"/></testcase>`);
  const run = await read(whole.slice(0, whole.indexOf('<failure')));
  expect(outcomesOf(run)).toEqual(['Tram/Fares/testNight passed']);
  expect(noticesOf(run)).toContain('cut off or damaged at line 5');
  expect(await refusalOf('<testsuites><testsuite name="Fa')).toContain('before its first test');
});

test('opens a report without tests, and warns', async () => {
  expect(noticesOf(await read("<testsuites tests='0'/>"))).toContain('lists no tests');
});
