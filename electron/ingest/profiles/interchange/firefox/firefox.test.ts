import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../../testing/read-fixture';

const libs = [{ name: 'libc.so.6', path: '/usr/lib/libc.so.6', start: 0x1000, end: 0x2000 }];
const stringArray = ['main', '0x1a', 'Load'];
const TABLES = {
  stringArray,
  stackTable: { frame: [0, 1], prefix: [null, 0] },
  frameTable: { func: [0, 1] },
  funcTable: { name: [0, 1], resource: [-1, 0] },
  resourceTable: { lib: [0] },
};
const THREAD = { name: 'shop', pid: '4', tid: 5, samples: { stack: [0, 1], time: [10, 11], weight: [1, 3] } };
const processed = (version: number, thread: object, shared?: object): string =>
  JSON.stringify({
    meta: { interval: 1, preprocessedProfileVersion: version },
    libs,
    shared,
    threads: [{ ...THREAD, ...thread }],
  });
const offsetStacks = { frame: [0, 1], prefixOffset: [0, 1] };

test.each([
  [49, TABLES, undefined],
  [
    56,
    { ...TABLES, stringArray: undefined, samples: { stack: [0, 1], timeDeltas: [10, 1], weight: [1, 3] } },
    { stringArray },
  ],
  [60, {}, TABLES],
  [70, {}, { ...TABLES, stackTable: offsetStacks, resourceTable: {}, frameTable: { func: [0, 1], lib: [-1, 0] } }],
  [
    75,
    {},
    {
      ...TABLES,
      stackTable: offsetStacks,
      resourceTable: {},
      frameTable: { func: [0, 1], lib: [0, 0], flags: [0, 2] },
    },
  ],
])('processed version %i', async (version, thread, shared) => {
  const run = await readFixture(processed(version, thread, shared));
  expect(printTree(run)).toBe('main 4\n  0x1a 3');
  expect(printTree(run, { hideSystem: true })).toBe('main 4');
  expect(run.profiles[0].time).toEqual(Float64Array.of(0, 1e6));
  expect(run.notices).toEqual([]);
});

test('markers become a lane', async () => {
  const markers = { name: [2, 2, 2], phase: [2, 3, 0], startTime: [10, 0, 11], endTime: [0, 11.5, 0] };
  const { lanes } = await read(processed(49, { ...TABLES, markers }));
  expect(lanes).toMatchObject([{ start: Float64Array.of(0, 1e6), duration: Float64Array.of(1.5e6, 0) }]);
});

test('the raw form has rows, and child processes with clocks of their own', async () => {
  const process = (pid: number, startTime: number): object => ({
    meta: { interval: 1, startTime },
    libs,
    threads: [
      {
        name: 'GeckoMain',
        pid,
        tid: pid,
        stringTable: ['(root)', 'draw (https://shop.test/app.js:3:9)', '0x1010'],
        frameTable: { schema: { location: 0 }, data: [[0], [1], [2]] },
        stackTable: {
          schema: { prefix: 0, frame: 1 },
          data: [
            [null, 0],
            [0, 1],
            [1, 2],
          ],
        },
        samples: { schema: { stack: 0, time: 1 }, data: [[2, 1]] },
      },
    ],
  });
  const run = await readFixture(JSON.stringify({ profile: { ...process(1, 1000), processes: [process(2, 1005)] } }));
  expect(printTree(run)).toBe(dedent`
    draw 2
      0x1010 2`);
  expect(printTree(run, { hideSystem: true })).toBe('draw 2');
  expect(run.profiles[0].time).toEqual(Float64Array.of(0, 5e6));
});

test('unknown versions and damage are pointed out', async () => {
  expect(noticesOf(await read(processed(999, TABLES)))).toMatch(/version 999/);
  expect(noticesOf(await read(processed(49, { ...TABLES, samples: { stack: [8], time: [0] } })))).toMatch(
    /not in the file/,
  );
  expect(await refusalOf(processed(49, { ...TABLES, stackTable: { frame: [0, 1], prefix: [1, 0] } }))).toMatch(
    /its own caller/,
  );
});
