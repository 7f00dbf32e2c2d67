/** An input of any size for each family of readers. Its distinct names, stacks and threads grow with it. */
import { largeActivityLog } from '../electron/ingest/builds/activity-log/fixtures/slf-writer';
import { checkerReport, consolePrefix } from '../electron/testing/console-fixtures';
import { failure, testCase, testLog } from '../electron/testing/test-log-fixtures';
import { seededRandom } from '../samples/random';
import { stacks } from './inputs';

const namedStacks = (count: number): string[][] =>
  stacks(count, seededRandom(6)).map((stack) => stack.map(({ name }) => name));

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

export function speedscopeJson(count: number): string[] {
  const indices = new Map<string, number>();
  const indexOf = (name: string): number => indices.get(name) ?? indices.set(name, indices.size).size - 1;
  const samples = namedStacks(count).map((stack) => stack.map(indexOf));
  const weights = samples.map(() => 1);
  const profile = { type: 'sampled', name: 'Main', unit: 'none', startValue: 0, endValue: count, samples, weights };
  const frames = [...indices.keys()].map((name) => ({ name }));
  const $schema = 'https://www.speedscope.app/file-format-schema.json';
  return [JSON.stringify({ $schema, shared: { frames }, profiles: [profile] })];
}

export function chromeTrace(count: number): string[] {
  const traceEvents = times(count, (event) => {
    const depth = event % 10;
    const ts = (event - depth) * 10 + depth;
    return { ph: 'X', name: `task${event >> 3}`, pid: 1, tid: Math.floor(event / 1000), ts, dur: 50 - 2 * depth };
  });
  return [JSON.stringify({ traceEvents })];
}

export function sampleReport(count: number): string[] {
  const threads = namedStacks(count).map((stack, thread) => {
    const frames = stack.map((name, depth) => `    + ${'  '.repeat(depth)}1 ${name}  (in Bench) + 4  [0x1010]\n`);
    return `    1 Thread_${thread + 1}\n${frames.join('')}`;
  });
  return ['Analysis of sampling Bench (pid 1) every 1 millisecond\n\nCall graph:\n', ...threads, '\nBinary Images:\n'];
}

export const perfScript = (count: number): string[] =>
  namedStacks(count).map((stack, sample) => {
    const frames = stack.toReversed().map((name) => `\t    1010 ${name} (/opt/bench)\n`);
    return `bench 1/${1 + (sample >> 4)} [000] ${(1 + sample / 1e3).toFixed(6)}: 250 cpu-clock:u:\n${frames.join('')}\n`;
  });

export const violationLog = (count: number): string[] =>
  namedStacks(count).map(
    (stack, report) =>
      `${consolePrefix(report % 60)}Drawing\n${checkerReport(`-[UIView layer${report >> 2}]`, stack)}\n`,
  );

export const activityLog = (count: number): Buffer[] => [Buffer.from(largeActivityLog(count))];

export const buildLog = (count: number): string[] => [
  ...times(count, (step) => {
    const target = `(in target 'Kit${step >> 6}' from project 'Bench')`;
    const warning = `/src/File${step}.swift:3:7: warning: value 'item${step}' was never used\n`;
    return `SwiftCompile normal arm64 /src/File${step}.swift ${target}\n    cd /src\n${warning}\n`;
  }),
  '** BUILD SUCCEEDED **\n',
];

export function testRunLog(count: number): string[] {
  const cases = times(count, (index) => {
    const failures = index % 50 === 0 ? [failure(`item ${index} is missing`)] : [];
    const outcome = failures.length > 0 ? 'failed' : 'passed';
    return testCase(`test${index}`, outcome, 0.01, failures).replaceAll('Cart', `Suite${index >> 6}`);
  });
  return [testLog(cases, 'FAILED')];
}

export const junitReport = (count: number): string[] => [
  '<?xml version="1.0"?>\n<testsuites><testsuite name="Bench">\n',
  ...times(count, (index) => {
    const body = index % 50 === 0 ? `<failure message="item ${index} is missing"/>` : '';
    return `<testcase classname="Bench.Suite${index >> 6}" name="test${index}" time="0.01">${body}</testcase>\n`;
  }),
  '</testsuite></testsuites>\n',
];
