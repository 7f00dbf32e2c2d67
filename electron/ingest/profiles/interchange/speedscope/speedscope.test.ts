import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../../testing/read-fixture';

const FRAMES = [
  { name: 'main', file: 'shop.py', line: 3 },
  { name: 'load' },
  { name: 'wait', file: '/usr/lib/python3.12/threading.py' },
];
const file = (profiles: object[], extra = {}): string =>
  JSON.stringify({ profiles, shared: { frames: FRAMES }, ...extra });
const sampled = (unit: string, samples: number[][], weights: unknown[]): object => ({
  type: 'sampled',
  name: 'worker',
  unit,
  startValue: 0,
  samples,
  weights,
});

test('profiles of one unit are threads, and other units are other profiles', async () => {
  const run = await readFixture(
    file([
      sampled(
        'seconds',
        [
          [0, 1],
          [0, 2],
        ],
        [0.07, 0.01],
      ),
      sampled('milliseconds', [[0]], [5]),
      sampled('bytes', [[1]], [64]),
    ]),
  );
  expect(run.formats).toEqual(['speedscope']);
  expect(printTree(run, { hideSystem: true })).toBe('main 85000000\n  load 70000000');
  expect(run.threads.map(({ name }) => name)).toEqual(['worker', 'worker (2)']);
  expect(run.profiles.map(({ unit, time }) => [unit, time && [...time]])).toEqual([
    ['ns', [0, 0, 70e6]],
    ['bytes', null],
  ]);
});

test('events become self time, and frames left open last to the end', async () => {
  const events = [
    { type: 'O', at: 10, frame: 0 },
    { type: 'O', at: 12, frame: 1 },
    { type: 'C', at: 15, frame: 1 },
  ];
  const run = await readFixture(
    file([{ type: 'evented', unit: 'microseconds', startValue: 10, endValue: 20, events }]),
  );
  expect(printTree(run)).toBe(dedent`
    main 10000
      load 3000`);
  expect(run.extent).toEqual({ start: 0, end: 10_000 });
  expect(noticesOf(run)).toMatch(/never closed/);
});

test("Tracedeck's own export keeps its unit, libraries and origins, and has no times", async () => {
  const shared = { frames: [{ name: 'tap' }, { name: 'layout', library: 'Widgets', origin: 'system' }] };
  const run = await read(file([sampled('none', [[0, 1]], [9])], { shared, tracedeck: { unit: 'cycles' } }));
  expect(run.profiles[0].unit).toBe('cycles');
  expect(run.libraries[0].name).toBe('Widgets');
  expect(printTree(run, { hideSystem: true })).toBe('tap 9');
  expect((await read(file([sampled('nanoseconds', [[0]], [9])], { tracedeck: { unit: 'ns' } }))).extent).toBeNull();
});

test('bad frames, weights and units are pointed out', async () => {
  const run = await read(file([sampled('none', [[0, 7], [0]], [2, 'NaN'])]));
  expect(printTree(run)).toBe('main 2\n  (unknown) 2');
  expect(noticesOf(run)).toMatch(/not in the file.*\n.*valid weight/);
  expect(await refusalOf(file([sampled('furlongs', [[0]], [1])]))).toMatch(/unknown type or unit/);
});
