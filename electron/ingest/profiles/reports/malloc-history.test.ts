import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';

const TITLE = 'malloc_history Report Version:  2.0\nProcess:         Shop [41]\n----\n\n';

test('reads calls, with or without modules', async () => {
  const run = await readFixture(dedent`
    3 calls for 300 bytes: 0x10 (Shop) main | 0x20 (Shop Kit (GPU)) operator|(A, B) a.cpp:3 | 0x30 (libsystem_malloc.dylib) malloc
    1 call for 16 bytes: thread_a0 |start | malloc |`);
  expect(printTree(run)).toBe(dedent`
    main 300
      operator|(A, B) 300
        malloc 300
    start 16
      malloc 16`);
  expect(run.profiles[0].blockCount).toEqual(Float64Array.of(3, 1));
  expect(run.threads).toMatchObject([{ tid: 0xa0 }]);
  expect(noticesOf(run)).toMatch(/cut off/);
});

test('pairs each FREE with its ALLOC, and keeps regions apart', async () => {
  const run = await readFixture(`${TITLE}VM_ALLOC 0x100-0x4ff [size=1024]: main | mmap
ALLOC 0x100-0x13f [size=64]: main | load
----
FREE  0x100: main | free
ALLOC 0x100-0x11f [size=32]: main | draw
`);
  const [{ weight, state, category }, regions] = run.profiles;
  const rows = Array.from(weight, (bytes, row) => [
    bytes,
    run.strings[state?.[row] ?? 0],
    run.strings[category?.[row] ?? 0],
  ]);
  expect(rows).toEqual([
    [64, 'Freed', 'Malloc 64 Bytes'],
    [32, 'Live', 'Malloc 32 Bytes'],
  ]);
  expect(regions.weight).toEqual(Float64Array.of(1024));
  expect(run.notices).toEqual([]);
});

test('reads a call tree, either way up', async () => {
  const graph = (rows: string): string => `${TITLE}Call graph:\n    3 (1.50K) << TOTAL >>\n${rows}\n\nBinary Images:\n`;
  const upright = graph(`      3 (1.50K) main  (in Shop) + 4  [0x10]
      + 1 (1.00K) load  (in Shop) + 4  [0x20]
      + 2 (512 bytes) draw  (in Shop) + 4  [0x30]`);
  const inverted = graph(`      1 (1.00K) load  (in Shop) + 4  [0x20]
      + 1 (1.00K) main  (in Shop) + 4  [0x10]
      2 (512 bytes) draw  (in Shop) + 4  [0x30]
        2 (512 bytes) main  (in Shop) + 4  [0x10]`);
  for (const text of [upright, inverted])
    expect(printTree(await readFixture(text))).toBe('main 1536\n  load 1024\n  draw 512');
  expect(noticesOf(await read(inverted))).toMatch(/inverted/);
});

test('a report without allocations names the next step', async () => {
  expect(await refusalOf(TITLE)).toMatch(/MallocStackLogging/);
});
