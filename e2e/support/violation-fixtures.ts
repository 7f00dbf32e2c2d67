const frames = (...lines: string[]): string =>
  lines.map((line, depth) => `\t${depth}   ${line.replace(' ', `   0x000000010000${1000 + depth} `)} + 8`).join('\n');

export const MIXED_LOG = `*** Terminating app due to uncaught exception 'NSInvalidArgumentException', reason: '-[Cart pay:]: unrecognized selector sent to instance 0x600000c1'
*** First throw call stack:
(
${frames(
  'CoreFoundation __exceptionPreprocess',
  'Shop -[Cart checkOut]',
  ...Array.from({ length: 4 }, () => 'Shop -[Cart retry]'),
  'UIKitCore -[UIControl send]',
  'UIKitCore -[UIApplication run]',
  'UIKitCore UIApplicationMain',
  'Shop main',
)}
)
==================
WARNING: ThreadSanitizer: data race (pid=100)
  Write of size 4 at 0x000100008000 by thread T1:
    #0 add_item cart.c:10 (Shop:arm64+0x100003e00)

  Previous read of size 4 at 0x000100008000 by main thread:
    #0 count_items cart.c:20 (Shop:arm64+0x100003f00)

SUMMARY: ThreadSanitizer: data race cart.c:10 in add_item
==================
Unable to simultaneously satisfy constraints.
(
    "<NSLayoutConstraint:0x6001 UILabel:0x7001.width == 60   (active)>",
    "<NSLayoutConstraint:0x6002 UILabel:0x7001.width == 80   (active)>"
)

Will attempt to recover by breaking constraint
<NSLayoutConstraint:0x6002 UILabel:0x7001.width == 80   (active)>
`;

export const crashReport = (version: string): string =>
  [
    { bug_type: '309', app_name: 'Shop', app_version: version, os_version: 'iPhone OS 18.0 (22A1)' },
    {
      procName: 'Shop',
      exception: { type: 'EXC_BREAKPOINT', signal: 'SIGTRAP' },
      faultingThread: 0,
      threads: [{ id: 1, triggered: true, frames: [{ imageIndex: 0, imageOffset: 64, symbol: 'pay()' }] }],
      usedImages: [{ base: 4096, size: 4096, name: 'Shop', path: '/Apps/Shop.app/Shop' }],
    },
  ]
    .map((part) => JSON.stringify(part))
    .join('\n');
