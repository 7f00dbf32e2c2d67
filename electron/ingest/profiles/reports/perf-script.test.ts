import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';

const SCRIPT = `# captured on: some day
Web Worker 2 41/42 [001] 9000000.000000100:     250 cpu-clock:u:
\tffffffff81000010 vfs_read+0x10 ([kernel.kallsyms])
\t            9010 read+0x4 (/usr/lib/libc.so.6)
\t            1010 load(int, char) (/opt/shop (deleted))

shop 41/41 [000] 9000000.000000400:     500 cpu-clock:u:
\t            7000 [unknown] ([unknown])

shop 41/41 [000] 9000000.000000500:    1000 cycles:ppp:
\t            1020 main (/opt/shop)

shop 41/41 [000] 9000000.000000600: sched:sched_switch: prev_comm=shop prev_pid=41
\t            1020 main (/opt/shop)

`;

test('each event is a profile with its own unit', async () => {
  const run = await readFixture(SCRIPT);
  expect(run.profiles).toMatchObject([
    { name: 'cpu-clock:u', unit: 'ns', time: Float64Array.of(0, 300) },
    { name: 'cycles:ppp', unit: 'cycles' },
    { name: 'sched:sched_switch', unit: 'samples', kind: 'events' },
  ]);
  expect(printTree(run)).toBe(dedent`
    0x7000 500
    load(int, char) 250
      read 250
        vfs_read 250`);
  expect(printTree(run, { hideSystem: true })).not.toMatch(/read/);
  expect(run.threads).toMatchObject([
    { name: 'Web Worker 2', tid: 42, process: 'shop', isMain: false },
    { name: 'shop', tid: 41, isMain: true },
  ]);
  expect(run.notices).toEqual([]);
});

test('samples may lack call chains or times', async () => {
  const flat = await readFixture(
    '      dd 7 1.000001: 10 cycles:  1020 copy+0x1 (/bin/dd)\n      dd 7 1.000002: 20 cycles:  1030 sum (/bin/dd)\n',
  );
  expect([printTree(flat), flat.notices]).toEqual(['sum 20\ncopy 10', []]);
  const untimed = await readFixture('shop 7 cycles:\n\t1020 main (/opt/shop)\n\n');
  expect([printTree(untimed), untimed.extent]).toEqual(['main 1', null]);
});

test('damage is pointed out', async () => {
  expect(noticesOf(await read(SCRIPT.slice(0, SCRIPT.indexOf('\t            1010'))))).toMatch(/cut off/);
  const run = await read(SCRIPT.replace('shop 41/41 [000] 9000000.000000400', 'garbled'));
  expect(printTree(run)).toMatch(/^load/);
  expect(noticesOf(run)).toMatch(/first at line 7/);
  expect(await refusalOf('shop 7 1.000001: PERF_RECORD_COMM: shop:7/7\n')).toMatch(/no samples/);
});
