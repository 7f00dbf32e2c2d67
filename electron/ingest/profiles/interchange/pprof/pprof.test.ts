import dedent from 'dedent';
import { Profile, StringTable } from 'pprof-format';
import { expect, test } from 'vitest';
import { printTree } from '../../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../../testing/read-fixture';

interface Fixture {
  types: [type: string, unit: string][];
  values: number[][];
  defaultType?: string;
}

/** The first sample is in `main.price`, inlined into `main.main`. The second is in the runtime, on a named thread. */
function encode({ types, values, defaultType = '' }: Fixture): Uint8Array {
  const stringTable = new StringTable();
  const text = (value: string): number => stringTable.dedup(value);
  const samples = [
    { locationId: [10] },
    {
      locationId: [20, 10],
      label: [
        { key: text('thread name'), str: text('worker') },
        { key: text('tid'), num: 7 },
      ],
    },
  ];
  return new Profile({
    stringTable,
    sampleType: types.map(([type, unit]) => ({ type: text(type), unit: text(unit) })),
    defaultSampleType: text(defaultType),
    sample: values.map((value, index) => ({ ...samples[index], value })),
    mapping: [{ id: 3, filename: text('/usr/bin/shop') }],
    location: [
      { id: 20, mappingId: 3, line: [{ functionId: 3 }] },
      {
        id: 10,
        mappingId: 3,
        line: [
          { functionId: 2, line: 12 },
          { functionId: 1, line: 4 },
        ],
      },
    ],
    function: ['main.main', 'main.price', 'runtime.mallocgc'].map((name, index) => ({
      id: index + 1,
      name: text(name),
      filename: text('code.go'),
    })),
  }).encode();
}

const CPU: Fixture = {
  types: [
    ['samples', 'count'],
    ['cpu', 'microseconds'],
  ],
  values: [
    [1, 10],
    [2, 20],
  ],
};

test('the last sample type is the default, and inlined calls are frames', async () => {
  const run = await readFixture(encode(CPU));
  expect(run.profiles.map(({ name, unit }) => `${name} ${unit}`)).toEqual(['cpu ns', 'samples samples']);
  expect(printTree(run)).toBe(dedent`
    main.main 30000
      main.price 30000
        runtime.mallocgc 20000`);
  expect(printTree(run, { hideSystem: true })).not.toMatch(/runtime/);
  expect(run.threads).toMatchObject([{ name: 'worker', tid: 7 }]);
  expect(run.frames.line).toContain(12);
});

test('a heap profile names its default', async () => {
  const types: Fixture['types'] = [
    ['alloc_space', 'bytes'],
    ['inuse_objects', 'count'],
  ];
  const { profiles } = await read(encode({ types, values: [[64, 1]], defaultType: 'alloc_space' }));
  expect(profiles.map(({ kind, unit }) => `${kind} ${unit}`)).toEqual(['memory bytes', 'memory count']);
});

test('long names can make a profile look like text', async () => {
  const name = 'x'.repeat(100);
  const unusedStrings = Buffer.from(`2${String.fromCharCode(name.length)}${name}`.repeat(60));
  expect(printTree(await read(Buffer.concat([encode(CPU), unusedStrings])))).toMatch(/^main\.main 30000/);
});

test('negative values and cut files are pointed out', async () => {
  expect(
    noticesOf(
      await read(
        encode({
          ...CPU,
          values: [
            [1, 10],
            [-2, -20],
          ],
        }),
      ),
    ),
  ).toMatch(/Negative values/);
  expect(await refusalOf(encode(CPU).subarray(0, -3))).toMatch(/cut off/);
});
