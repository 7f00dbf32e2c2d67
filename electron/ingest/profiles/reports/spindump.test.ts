import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../testing/read-fixture';

const STACKSHOTS = `Data Source:      Stackshots
Command:          Shop
Steps:            10 (10ms sampling interval)

Heaviest stack for the main thread of the target process:
  10  main + 4 (Shop + 16) [0x1010]

Process:          Shop [41]

  Thread 0x1a    DispatchQueue "com.apple.main-thread"(1)    10 samples (1-10)    priority 31 (base 31)
  10  main + 4 (main.swift:7,3 in Shop + 16) [0x1010]
    6   read + 8 (Surface + 32) [0x9020]
     *4   wait_for_disk + 0 (Surface + 64) [0xffffff8000000040]
     *2   ??? (kernel + 80) [0xffffff8000001050] (runnable)
    3   ??? (Shop Kit (GPU) + 48) [0x2030] (running)
    1   ??? [0x7000] (suspended)

  Binary Images:
           0x9000 -             0x9fff  com.example.Surface 1.0 (1) <00000000-0000-0000-0000-000000000001>  /Applications/Shop.app/Surface
   *0xffffff8000000000 - 0xffffff8000000fff  com.apple.Surface (1) <00000000-0000-0000-0000-000000000002>  /System/Library/Extensions/Surface.kext/Surface

   12  3 0xffffff80 a table of something else
`;

const RESOURCE = `{"app_name":"Shop","bug_type":"202"}
Data Source:      Microstackshots

Powerstats for:   Shop [41]
Primary state:    3 samples Frontmost App
  3  main + 4 (Shop + 16) [0x1010]
    2  ??? (<00000000-0000-0000-0000-000000000003> + 8) [0x3008]
      1  <User mode>

  Binary Images:
`;

test('reads threads, kernel frames and states', async () => {
  const run = await readFixture(STACKSHOTS);
  expect(printTree(run)).toBe(dedent`
    main 10
      read 6
        wait_for_disk 4
        kernel + 80 2
      Shop Kit (GPU) + 48 3
      0x7000 1`);
  expect(Array.from(run.profiles[0].state ?? [], (state) => run.strings[state])).toEqual([
    'Blocked',
    'Runnable',
    'Running',
    'Suspended',
  ]);
  expect(printTree(run, { hideSystem: true })).toMatch(/read 6\n {2}Shop/);
  expect(run.threads).toMatchObject([{ tid: 0x1a, process: 'Shop', pid: 41, isMain: true }]);
  expect(run.strings[run.frames.file[0]]).toBe('main.swift');
  expect([run.extent, run.notices]).toEqual([null, []]);
});

test('a resource report has running samples, and notes that are not frames', async () => {
  const run = await readFixture(RESOURCE);
  expect(printTree(run)).toBe('main 3\n  <00000000-0000-0000-0000-000000000003> + 8 2');
  expect(run.strings).toEqual(expect.not.arrayContaining(['Blocked']));
});

test('a report that is cut off says so', async () => {
  expect(noticesOf(await read(STACKSHOTS.slice(0, STACKSHOTS.indexOf('    3   ???'))))).toMatch(/cut off/);
  expect(await refusalOf(STACKSHOTS.slice(0, STACKSHOTS.indexOf('Process:')))).toMatch(/no stacks/);
});
