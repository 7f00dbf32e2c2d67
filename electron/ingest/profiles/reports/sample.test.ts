import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';

const REPORT = `$ sample Shop 1
Analysis of sampling Shop (pid 41) every 1 millisecond
OS Version:      macOS 14.1 (23B74)

Call graph:
    9 Thread_70   DispatchQueue_1: com.apple.main-thread  (serial)
    + 9 main  (in Shop) + 20  [0x1010]  main.swift:7
    +   4 draw(in:)  (in Shop) + 4,8,...  [0x1020,0x1024,...]
    +   ! 3 read  (in libio.dylib) + 8  [0x9000]
    +   2 draw(in:)  (in Shop) + 12  [0x1028]
    +   1 ???  (in Shop Kit (GPU))  load address 0x2000 + 0x30  [0x2030]
    5 Thread_71: Loader
      5 ???  (in <unknown binary>)  [0x7000]

Total number in stack (recursive counted multiple, when >=5):
        6       draw(in:)  (in Shop) + 4  [0x1020]

Binary Images:
    0x1000 -     0x1fff +com.example.shop (1.0 - 1) <00000000-0000-0000-0000-000000000001> /Applications/Shop.app/Shop
    0x9000 -     0x9fff  libio.dylib (1) <00000000-0000-0000-0000-000000000002> /usr/lib/libio.dylib
`;

test('reads the call graph and not the summaries', async () => {
  const run = await readFixture(REPORT);
  expect(printTree(run)).toBe(dedent`
    main 9
      draw(in:) 6
        read 3
      Shop Kit (GPU) + 0x30 1
    0x7000 5`);
  expect(noticesOf(run)).toMatch(/^[^\n]*not CPU time\.$/);
  expect(run.extent).toBeNull();
});

test('keeps threads, libraries, places and the environment', async () => {
  const run = await read(REPORT);
  expect(run.threads).toMatchObject([
    { name: 'com.apple.main-thread', tid: 70, pid: 41, isMain: true },
    { name: 'Loader', isMain: false },
  ]);
  expect(run.libraries[0]).toEqual({
    name: 'Shop',
    path: '/Applications/Shop.app/Shop',
    uuid: '00000000-0000-0000-0000-000000000001',
  });
  expect(printTree(run, { hideSystem: true })).not.toMatch(/read/);
  expect([run.strings[run.frames.file[0]], run.frames.line[0]]).toEqual(['main.swift', 7]);
  expect(run.environment).toEqual({ process: 'Shop', os: 'macOS 14.1 (23B74)' });
});

test('a thread that served two queues is listed for each', async () => {
  const run = await read(REPORT.replace('Thread_71: Loader', 'Thread_70   DispatchQueue_9: disk  (serial)'));
  expect(run.threads[1]).toMatchObject({ name: 'disk (thread 70)', isMain: true });
});

test('damage is pointed out', async () => {
  expect(noticesOf(await read(REPORT.slice(0, REPORT.indexOf('    5 Thread'))))).toMatch(/cut off/);
  expect(noticesOf(await read(REPORT.replace('! 3 read', '! three read')))).toMatch(/At line 9/);
  expect(await refusalOf(REPORT.slice(0, REPORT.indexOf('Call graph')))).toMatch(/no call graph/);
});
