import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';

const TRACES = `JAVA PROFILE 1.0.1, created Mon Jan  1 00:00:00 2024

TRACE           is explained here
THREAD START (obj=5, id = 200001, name="main", group="main")
TRACE 1: (thread=200001)
\tjava.util.HashMap.put(HashMap.java:Unknown line)
\tshop.Cart.add(Cart.java:12)
TRACE 2: (thread=200001)
\tshop.Cart.add(Cart.java:14)
`;

const SAMPLES = `${TRACES}CPU SAMPLES BEGIN (total = 10) Mon Jan  1 00:00:01 2024
rank   self  accum   count trace method
   1 60.00% 60.00%       6     1 java.util.HashMap.put
   2 30.00% 90.00%       3     2 shop.Cart.add
CPU SAMPLES END
`;

test('reads samples, and accounts for the rows that hprof left out', async () => {
  const run = await readFixture(SAMPLES);
  expect(printTree(run)).toBe(dedent`
    shop.Cart.add 9
      java.util.HashMap.put 6
    (no stack) 1`);
  expect(printTree(run, { hideSystem: true })).not.toMatch(/HashMap/);
  expect(run.threads).toMatchObject([{ name: 'main', isMain: true }]);
});

test('times and calls are separate profiles', async () => {
  const run = await readFixture(`${TRACES}CPU TIME (ms) BEGIN (total = 200) Mon Jan  1 00:00:01 2024
   1 75.00% 75.00%     900     1 java.util.HashMap.put
   2 25.00% 100.00%      2     2 shop.Cart.add
CPU TIME (ms) END
`);
  expect(run.profiles).toMatchObject([
    { unit: 'ns', weight: Float64Array.of(150e6, 50e6) },
    { unit: 'count', weight: Float64Array.of(900, 2) },
  ]);
});

test('a site has a live and a freed part', async () => {
  const run = await readFixture(`${TRACES}SITES BEGIN (ordered by live bytes) Mon Jan  1 00:00:01 2024
   1 100.00% 100.00%    64    2    96    3     1 byte[]
SITES END
`);
  expect(run.profiles[0]).toMatchObject({ weight: Float64Array.of(64, 32), blockCount: Float64Array.of(2, 1) });
  expect(Array.from(run.profiles[0].state ?? [], (state) => run.strings[state])).toEqual(['Live', 'Freed']);
});

test('files that are cut off, empty or binary are pointed out', async () => {
  expect(noticesOf(await read(SAMPLES.slice(0, SAMPLES.indexOf('   2 30'))))).toMatch(/cut off/);
  expect(await refusalOf(TRACES)).toMatch(/no CPU samples/);
  expect(await refusalOf('JAVA PROFILE 1.0.2\0\0\0\0\x08\0\0\x01\x02')).toMatch(/binary hprof/);
});
