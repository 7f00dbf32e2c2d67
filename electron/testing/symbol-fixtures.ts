/** Reports of Larkpad's `dwarf4` build without names. Each has one stack: 0x648, called from just before 0x5e8. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fixtureBytes, type FixtureName } from '../symbols/mach-o/fixtures';

export const UUID = '4C4C44B1-5555-3144-A1A7-053242A1F614';
export const OTHER_UUID = '4C4C4480-5555-3144-A1D9-64D45EE36D5B';

/** Innermost first. The first two are inlined. */
export const NAMED_STACK = [
  'mix_byte checksum.h:8',
  'checksum checksum.h:15',
  'save_note notes.c:8',
  'count_words main.c:10',
];

export function writeDsym(folder: string, fixture: FixtureName = 'dwarf4'): string {
  const dsym = join(folder, 'Larkpad.app.dSYM');
  mkdirSync(join(dsym, 'Contents/Resources/DWARF'), { recursive: true });
  writeFileSync(join(dsym, 'Contents/Resources/DWARF/Larkpad'), fixtureBytes(fixture));
  return dsym;
}

const IMAGES = `
Binary Images:
       0x104000000 -        0x104003fff +dev.example.Larkpad (1.0 - 1) <${UUID}> /Apps/Larkpad.app/Larkpad
`;
const BINARY = `<binary id="9" name="Larkpad" UUID="${UUID}" load-addr="0x104000000" path="/Apps/Larkpad.app/Larkpad"/>`;
const metricKitFrame = (offset: number) => ({
  binaryName: 'Larkpad',
  binaryUUID: UUID,
  offsetIntoBinaryTextSegment: offset,
  address: 0x104000000 + offset,
  sampleCount: 1,
});

export const UNNAMED = {
  crash: `Process:        Larkpad [7]
Exception Type: EXC_BAD_ACCESS (SIGSEGV)

Thread 0 Crashed:
0   Larkpad   0x0000000104000648 0x104000000 + 1608
1   Larkpad   0x00000001040005e8 0x104000000 + 1512
${IMAGES}`,

  ips: `{"bug_type":"309"}\n${JSON.stringify({
    procName: 'Larkpad',
    faultingThread: 0,
    threads: [{ frames: [0x648, 0x5e8].map((imageOffset) => ({ imageIndex: 0, imageOffset })) }],
    usedImages: [{ base: 0x104000000, name: 'Larkpad', uuid: UUID.toLowerCase() }],
  })}`,

  metricKit: JSON.stringify({
    crashDiagnostics: [
      {
        diagnosticMetaData: { exceptionType: 1, signal: 11 },
        callStackTree: {
          callStackPerThread: true,
          callStacks: [
            {
              threadAttributed: true,
              callStackRootFrames: [{ ...metricKitFrame(0x648), subFrames: [metricKitFrame(0x5e8)] }],
            },
          ],
        },
      },
    ],
  }),

  sample: `Analysis of sampling Larkpad (pid 7) every 1 millisecond
Process:         Larkpad [7]

Call graph:
    5 Thread_70   DispatchQueue_1: com.apple.main-thread  (serial)
      5 ???  (in Larkpad)  load address 0x104000000 + 0x5e8  [0x1040005e8]
        5 ???  (in Larkpad)  load address 0x104000000 + 0x648  [0x104000648]
${IMAGES}`,

  spindump: `Date/Time:        2026-03-09 10:00:00.000 +0100
Report Version:   35
Data Source:      Stackshots
Steps:            5 (10ms sampling interval)

Process:          Larkpad [7]

  Thread 0x46    DispatchQueue "com.apple.main-thread"(1)    5 samples (1-5)
  5  ??? (Larkpad + 1512) [0x1040005e8]
    5  ??? (Larkpad + 1608) [0x104000648] (running)
${IMAGES}`,

  leaks: `Process 7: 1 leak for 16 total leaked bytes.

STACK OF 1 INSTANCE OF 'ROOT LEAK: <malloc in save_note>':
1   dev.example.Larkpad      0x1040005e8 0x104000000 + 1512
0   dev.example.Larkpad      0x104000648 0x104000000 + 1608
====
    1 (16 bytes) ROOT LEAK: 0x600000000010 [16]
${IMAGES}`,

  // samply has taken 1 off the return address itself.
  samply: JSON.stringify({
    meta: { preprocessedProfileVersion: 49, interval: 1 },
    libs: [{ name: 'Larkpad', path: '/Apps/Larkpad', breakpadId: `${UUID.replaceAll('-', '')}0` }],
    threads: [
      {
        stringArray: ['0x5e4', '0x648'],
        resourceTable: { lib: [0] },
        funcTable: { name: [0, 1], resource: [0, 0] },
        frameTable: { func: [0, 1], address: [0x5e4, 0x648] },
        stackTable: { frame: [0, 1], prefix: [null, 0] },
        samples: { stack: [1], time: [0] },
      },
    ],
  }),

  instruments: `<?xml version="1.0"?><trace-query-result><node><schema name="time-profile">
<col><mnemonic>time</mnemonic><name>Time</name><engineering-type>sample-time</engineering-type></col>
<col><mnemonic>weight</mnemonic><name>Weight</name><engineering-type>weight</engineering-type></col>
<col><mnemonic>stack</mnemonic><name>Backtrace</name><engineering-type>backtrace</engineering-type></col></schema>
<row><sample-time id="1">0</sample-time><weight id="2">1000000</weight><backtrace id="3">
<frame id="4" name="0x104000649" addr="0x104000649">${BINARY}</frame>
<frame id="5" name="0x1040005e8" addr="0x1040005e8"><binary ref="9"/></frame>
</backtrace></row></node></trace-query-result>`,
};
