import { expect, test } from 'vitest';
import { noticesOf, read, readFixture } from '../../../testing/read-fixture';
import { eventsOf } from '../../../testing/violation-events';

const CYCLE = `      3 (96 bytes) ROOT CYCLE: <Cart 0x10> [32]
         2 (64 bytes) ROOT CYCLE: <Box<Till> 0x20> [32]
            cart --> CYCLE BACK TO <Cart 0x10> [32]
            1 (32 bytes) name --> <CFString 0x30> [32]
`;
const GROUP = `STACK OF 2 INSTANCES OF 'ROOT CYCLE: <Cart>':
2   dyld                    0x100 start + 4
1   org.example.Shop        0x200 Cart.init() + 8  Cart+Make.swift:3
0   libsystem_malloc.dylib  0x300 _malloc_zone_malloc + 12
====
    6 (192 bytes) << TOTAL >>
${CYCLE}      ----
${CYCLE}`;

test('the trees under one stack are one leak, with the innermost frame first', async () => {
  expect(eventsOf(await readFixture(GROUP))).toMatchObject([
    {
      title: 'Cart',
      message: 'Retain cycle: Cart, Box<Till>',
      facts: { Bytes: '192', Instances: '2', Blocks: '6' },
      frames: ['(_malloc_zone_malloc)', 'Cart.init() Cart+Make.swift:3', '(start)'],
    },
  ]);
});

test('a cut stack keeps its outer frames, with a notice', async () => {
  const run = await read(GROUP.split('0   lib')[0]);
  expect(eventsOf(run)[0].frames).toHaveLength(2);
  expect(noticesOf(run)).toContain('cut short');
});

test.each([
  ['with', (text: string) => text],
  ['without', (text: string) => text.replace(/^ +/gm, '')],
])('each root is a leak where there are no stacks, %s indentation', async (_, paste) => {
  const run = await read(paste(`${CYCLE}${CYCLE}      1 (1.50K) ROOT LEAK: 0x40 [1536]  "a --> b"\n`));
  expect(eventsOf(run)).toMatchObject([
    { title: 'Cart', facts: { Bytes: '96' } },
    { title: 'Cart' },
    { title: 'malloc block', message: '', facts: { Bytes: '1536' } },
  ]);
});

test('the old form has its stack on one line', async () => {
  const run = await readFixture(`Leak: 0x10  size=48  zone: Default_0x1   Cart  ObjC  Shop
\tCall stack: [thread 0x7]: | 0x1 (dyld) start | 0x2 (Shop) -[Till add:to:] Till.m:6 | calloc
`);
  expect(eventsOf(run)).toMatchObject([
    { title: 'Cart', facts: { Bytes: '48' }, frames: ['(calloc)', '-[Till add:to:] Till.m:6', '(start)'] },
  ]);
});
