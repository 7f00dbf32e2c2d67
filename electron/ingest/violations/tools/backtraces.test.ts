import { expect, test } from 'vitest';
import { checkerReport, consolePrefix } from '../../../testing/console-fixtures';
import { read, readFixture } from '../../../testing/read-fixture';
import { eventsOf } from '../../../testing/violation-events';

const STOP_NOTICE = '* thread #2, stop reason = signal SIGABRT\n    frame #0: 0x10 Shop`pay at pay.c:2\n';
const LLDB = `  thread #1, queue = 'main'
    frame #0: 0x30 libsystem_kernel.dylib\`mach_msg_trap + 8
* thread #2, name = 'till', stop reason = signal SIGABRT
  * frame #0: 0x10 Shop\`pay(note="meet at a.c:1", f=(Shop\`g at g.c:3)) at pay.c:2:7 [opt]
    frame #1: 0x20 Shop\`Till.add(_:) + 12
`;

test('each lldb command is one event that blames the selected thread, and a stop notice is none', async () => {
  const event = {
    title: 'Backtrace at SIGABRT',
    stackTitle: 'Thread 2 (till)',
    frames: ['pay pay.c:2', 'Till.add(_:)'],
    others: { 'Thread 1 (main)': ['(mach_msg_trap)'] },
  };
  expect(eventsOf(await readFixture(`${STOP_NOTICE}(lldb) bt all\n${LLDB}${LLDB}`))).toMatchObject([event, event]);
});

test('gdb blames the thread that stopped, and joins wrapped frames', async () => {
  const run = await readFixture(`Thread 2 "till" received signal SIGSEGV, Segmentation fault.
Thread 2 (Thread 0x7f (LWP 5) "till"):
#0  pay (cents=1,
    note=0x0)
    at pay.c:2
#1  0x20 in ?? ()

Thread 1 (Thread 0x7e (LWP 4)):
#0  0x30 in poll () from /lib/libc.so.6
`);
  expect(eventsOf(run)).toMatchObject([
    { title: 'Backtrace at SIGSEGV', frames: ['pay pay.c:2', '(???)'], others: { 'Thread 1': ['(poll)'] } },
  ]);
});

test('a copy from the Debug navigator can skip frames and say where its block was enqueued', async () => {
  const run = await readFixture(`Thread 4 Queue : till (serial)
#0\t0x10 in closure #1 in Till.look(at:) at /My Shop/Till.swift:5
#7\t0x20 in start_wqthread ()
Enqueued from main (Thread 1) Queue : main (serial)
#0\t0x30 in Till.open() ()
`);
  expect(eventsOf(run)).toMatchObject([
    {
      queue: 'till',
      frames: ['closure #1 in Till.look(at:) /My Shop/Till.swift:5', '(start_wqthread)'],
      others: { 'Enqueued from main (Thread 1)': ['Till.open()'] },
    },
  ]);
});

const SYMBOLS = ['0   Shop   0x10 -[Till pay] + 4', '1   Shop   0x20 main + 8'];

test.each([`paying (\n\t${SYMBOLS.join('\n\t')}\n)`, `paying: ${SYMBOLS.join('\n')}`, `["${SYMBOLS.join('", "')}"]`])(
  'callStackSymbols is read from %j',
  async (log) => {
    expect(eventsOf(await readFixture(log))).toMatchObject([{ kind: 'backtrace', frames: ['-[Till pay]', 'main'] }]);
  },
);

test.each([
  ['one frame', SYMBOLS[0]],
  ['the frames of another report', checkerReport('-[UIView frame]', ['Shop pay'])],
  ['the tail of a stack', '5   Shop   0x10 pay + 4\n6   Shop   0x20 main + 8'],
  ['the stack of an exception', `0   CoreFoundation   0x10 __exceptionPreprocess + 4\n${SYMBOLS[1]}`],
  ['a Dart stack', '#0      pay (package:shop/pay.dart:3:5)\n#1      main (package:shop/main.dart:1:1)'],
  ['a numbered list', '#1 pay the bill ()\n#2 go home ()'],
])('%s is no backtrace', async (_, text) => {
  const { violations } = await read(`${consolePrefix(1)} hello\n${text}`);
  expect(violations.filter(({ kind }) => kind === 'backtrace')).toEqual([]);
});

test('huge lines inside open reports are passed quickly', async () => {
  const openings = ['ERROR: AddressSanitizer: x', "STACK OF 1 INSTANCE OF 'a':", 'thread #1', SYMBOLS[0]];
  const lines = ['#1 0x1 in ', 'frame #1: 0x1 a`', 'Call stack: ', '0   a '].map(
    (start) => start + ' ( at 0 + 1 "'.repeat(1e5),
  );
  const run = await read(openings.flatMap((opening) => [opening, ...lines]).join('\n'));
  expect(run.violations.length).toBeGreaterThan(0);
});
