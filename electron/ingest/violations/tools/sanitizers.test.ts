import { expect, test } from 'vitest';
import { noticesOf, read, readFixture } from '../../../testing/read-fixture';
import { eventsOf } from '../../../testing/violation-events';

const USE_AFTER_FREE = `==7==ERROR: AddressSanitizer: heap-use-after-free on address 0x6020 at pc 0x1 bp 0x2 sp 0x3
READ of size 8 at 0x6020 thread T2
    #0 0x11 in Till::sum(int, char) const /src/My Shop/till.cc:9:3
    #1 0x12  (/opt/Shop (beta)/shop:arm64+0x100000020)

0x6020 is located 0 bytes inside of 8-byte region [0x6020,0x6028)
freed by thread T0 here:
    #0 0x21 in free (/opt/shop+0x40) (BuildId: ab12)
    #1 0x22 in -[Till close] Till.m:4

SUMMARY: AddressSanitizer: heap-use-after-free till.cc:9:3 in Till::sum
`;

test('AddressSanitizer blames the access and keeps where the block was freed', async () => {
  const run = await readFixture(USE_AFTER_FREE);
  expect(eventsOf(run)).toMatchObject([
    {
      title: 'heap-use-after-free',
      stackTitle: 'Read of size 8 by thread T2',
      frames: ['Till::sum(int, char) const /src/My Shop/till.cc:9', 'shop + 32'],
      others: { 'Freed by thread T0': ['(free)', '-[Till close] Till.m:4'] },
    },
  ]);
  expect(noticesOf(run)).toBe('');
});

test('a report that is interrupted and cut keeps its frames', async () => {
  const log = USE_AFTER_FREE.replace('    #1 0x12', 'chatter\n    #1 0x12').split('ll close')[0];
  const run = await read(`${log}\n${USE_AFTER_FREE}`);
  expect(eventsOf(run).map(({ frames }) => frames.length)).toEqual([2, 2]);
  expect(eventsOf(run)[0].others['Freed by thread T0']).toEqual(['(free)', '-[Ti…']);
  expect(noticesOf(run)).toContain('cut short');
});

test.each([
  ['SEGV on unknown address 0x0 (pc 0x1 bp 0x2 sp 0x3 T0)', 'SEGV'],
  ['attempting free on address which was not malloc()-ed: 0x10 in thread T0', 'bad-free'],
  ['negative-size-param: (size=-1)', 'negative-size-param'],
  ['alloc-dealloc-mismatch (malloc vs operator delete) on 0x10', 'alloc-dealloc-mismatch'],
])('the title of "%s" is %s', async (headline, title) => {
  expect(eventsOf(await read(`==1==ERROR: AddressSanitizer: ${headline}`))).toMatchObject([{ title }]);
});

const RACE = `WARNING: ThreadSanitizer: data race (pid=3)
  Read of size 1 at 0x7b00 by thread T1 (mutexes: write M4):
    #0 closure #1 in Till.open() Till.swift:8 (Shop:arm64+0x100000010)

  Previous write of size 1 at 0x7b00 by main thread:
    #0 Till.isOpen.setter <compiler-generated> (Shop:arm64+0x100000020)

  Thread T1 (tid=9, running) created by main thread at:
    #0 pthread_create <null>:5 (shop+0x30)

SUMMARY: ThreadSanitizer: data race Till.swift:8
`;

test('ThreadSanitizer keeps both sides of a race', async () => {
  expect(eventsOf(await readFixture(RACE))).toMatchObject([
    {
      title: 'data race',
      frames: ['closure #1 in Till.open() Till.swift:8'],
      others: {
        'Previous write of size 1 by main thread': ['Till.isOpen.setter'],
        'Thread T1 created by main thread': ['(pthread_create)'],
      },
    },
  ]);
});

test('the other side is not blamed when the first stack is lost', async () => {
  const log = RACE.replace(/#0 closure.*/, '[failed to restore the stack]');
  expect(eventsOf(await read(log))).toMatchObject([{ frames: [] }]);
});

test.each([
  ["signed integer overflow: 9 * 9 cannot be represented in type 'int'", 'signed integer overflow'],
  ["load of misaligned address 0x11 for type 'int', which requires 4 byte alignment", 'load of misaligned address'],
  ["member access within null pointer of type 'Till'", 'member access within null pointer'],
  ["index -1 out of bounds for type 'char[2]'", 'index out of bounds'],
])('undefined behaviour "%s" has a title without values', async (message, title) => {
  const line = `/src/till.c:4:2: runtime error: ${message}\n`;
  expect(eventsOf(await read(`${line}${line}    #0 0x1 in sum /src/till.c:4:2`))).toMatchObject([
    { title: `${title} in till.c`, message, frames: [] },
    { title, frames: ['sum /src/till.c:4'] },
  ]);
});

test('the runtime errors of other languages are not undefined behaviour', async () => {
  const run = await read('panic: runtime error: index out of range\nmain.go:12: runtime error: nil map\n');
  expect(run.violations).toEqual([]);
});

test('LeakSanitizer gives an event for each entry', async () => {
  const entry = (kind: string) => `${kind} leak of 40 byte(s) in 2 object(s) allocated from:\n #0 0x1 in add a.c:2\n\n`;
  const run = await readFixture(`${entry('Direct')}${entry('Indirect')}SUMMARY: AddressSanitizer: 80 byte(s) leaked`);
  expect(eventsOf(run)).toMatchObject([
    { kind: 'leak', title: 'Direct leak', facts: { Bytes: '40', Instances: '2' }, frames: ['add a.c:2'] },
    { kind: 'leak', title: 'Indirect leak' },
  ]);
  expect(noticesOf(run)).toBe('');
});
