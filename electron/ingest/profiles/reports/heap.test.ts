import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';

const HEADING = `   COUNT      BYTES       AVG   CLASS_NAME                                        TYPE    BINARY
   =====      =====       ===   ==========                                        ====    ======`;

const REPORT = `Process:         Shop [41]
Zone DefaultMallocZone_0x1000: 10 nodes (640 bytes)

${HEADING}
      10        640      64.0   Basket                                            Swift   Shop

All zones: 1,035 nodes (23K)

${HEADING}
   1,000     16,000      16.0   CFString (Storage)                                C       CoreFoundation
      24         5K     200.0   non-object
      10        640      64.0   Basket                                            Swift   Shop
       1         32      32.0   Basket.items (malloc)                                     Shop
`;

test('each class is a stack of one frame, and no zone is counted twice', async () => {
  const run = await readFixture(REPORT);
  expect(printTree(run)).toBe(dedent`
    CFString (Storage) 16000
    non-object 4800
    Basket 640
    Basket.items (malloc) 32`);
  expect(run.profiles[0]).toMatchObject({
    kind: 'memory',
    unit: 'bytes',
    blockCount: Float64Array.of(1000, 24, 10, 1),
  });
  expect(run.libraries.map(({ name }) => name)).toEqual(['CoreFoundation', 'Shop']);
  expect(run.notices).toEqual([]);
});

test('a table that is cut off or missing is pointed out', async () => {
  expect(noticesOf(await read(REPORT.slice(0, REPORT.indexOf('      24'))))).toMatch(/1,000 of 1,035/);
  expect(await refusalOf('All zones: 9 nodes malloced - Sizes: 32[9]\n')).toMatch(/no table of classes/);
});
