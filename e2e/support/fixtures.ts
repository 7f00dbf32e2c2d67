import { checkerReport, consolePrefix, RULE } from '../../electron/testing/console-fixtures';
import { tableXml, timeProfileXml, type SyntheticSample } from '../../samples/xctrace-writer';

const app = (name: string, line: number) => ({
  name,
  path: '/Apps/Shop.app/Shop',
  source: { file: '/build/Shop/Sources/Cart.swift', line },
});
const system = (name: string) => ({ name, path: '/usr/lib/libsys.dylib' });

const MAIN = { name: 'Main Thread', tid: 100 };
const WORKER = { name: 'Worker', tid: 200 };

/** Two seconds: the main thread loads for `loadMs` and draws for 400 ms from 1 s; a worker runs for the last 200 ms. */
export function shopProfile(loadMs = 1000): string {
  const stretches = [
    { from: 0, ms: loadMs, thread: MAIN, stack: [app('main', 1), app('load', 2), system('inflate')] },
    { from: 1000, ms: 400, thread: MAIN, stack: [app('main', 1), app('draw', 3), app('draw', 4)] },
    { from: 1800, ms: 200, thread: WORKER, stack: [system('worker')] },
  ];
  const samples = stretches.flatMap(({ from, ms, thread, stack }) =>
    Array.from({ length: ms }, (_, step): SyntheticSample => ({ time: (from + step) * 1e6, thread, stack })),
  );
  return [...timeProfileXml({ name: 'Shop', pid: 100 }, samples)].join('');
}

const reported = (api: string, caller: string, seconds: number): string => {
  const report = checkerReport(api, [`Shop ${caller}`]);
  return `${RULE}\n${report}\n${consolePrefix(seconds)} [reports] ${report}\n`;
};

export const SHOP_LOG = [
  `${consolePrefix(0)} launched\n`,
  reported('-[UILabel setText:]', 'showTotal()', 0.5),
  reported('-[UIView layer]', 'animate()', 1.2),
  reported('-[UILabel setText:]', 'showTotal()', 1.9),
].join('');

const hang = (startMs: number, ms: number, type: string): string =>
  `<start-time>${startMs * 1e6}</start-time><duration>${ms * 1e6}</duration><hang-type>${type}</hang-type><thread fmt="Main Thread"><tid>100</tid><process fmt="Shop (100)"><pid>100</pid></process></thread>`;

export const SHOP_HANGS = tableXml(
  'potential-hangs',
  'start:start-time duration:duration hang-type:hang-type thread:thread',
  [hang(1050, 300, 'Microhang'), hang(200, 600, 'Hang')],
);

export const SHOP_CONTENTS =
  '<trace-toc><run number="1"><info><target><device model="iPhone 17"/><process name="Shop"/></target></info></run></trace-toc>';

const details = (...rows: string[]): string =>
  `<trace-query-result><node xpath='//run[1]/tracks[1]/track[1]'>${rows.join('')}</node></trace-query-result>`;

export const SHOP_ALLOCATIONS = details(
  ...[
    ['Image', 2048, true],
    ['Image', 4096, false],
    ['String', 32, true],
    ['String', 32, true],
  ].map(
    ([category, size, live], second) =>
      `<row category="${category}" size="${size}" live="${live}" timestamp="00:0${second}.000.000" responsible-caller="make${category}()"/>`,
  ),
);

export const SHOP_LEAKS = details(
  ...[
    ['Timer', 48, 'start()'],
    ['Node', 64, 'link()'],
    ['Timer', 48, 'start()'],
  ].map(
    ([type, size, frame]) => `<row leaked-object="${type}" size="${size}" count="1" responsible-frame="${frame}"/>`,
  ),
);
