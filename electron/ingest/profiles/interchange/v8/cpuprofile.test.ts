import dedent from 'dedent';
import { expect, test } from 'vitest';
import { printTree } from '../../../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../../../testing/read-fixture';

const node = (id: number, functionName: string, url = '', children: number[] = []): object => ({
  id,
  callFrame: { functionName, url, lineNumber: url ? id : -1, columnNumber: url ? 0 : -1 },
  children,
});
const NODES = [
  node(1, '(root)', '', [2, 6]),
  node(2, 'load', 'node:internal/modules', [3]),
  node(3, '', 'file:///shop/app.js', [4, 5]),
  node(4, 'parse', 'file:///shop/cart/util.js'),
  node(5, 'parse', 'file:///shop/user/util.js'),
  node(6, '(idle)'),
];
const file = (extra: object): string => JSON.stringify({ nodes: NODES, startTime: 100, endTime: 120, ...extra });

test('a sample lasts until the next in time, and functions are told apart by file', async () => {
  const run = await readFixture(file({ samples: [4, 6, 5], timeDeltas: [2, 10, -4] }));
  expect(printTree(run)).toBe(dedent`
    load 10000
      (anonymous app.js:4:1) 10000
        parse 6000
        parse 4000
    (idle) 8000`);
  expect(printTree(run, { hideSystem: true })).toMatch(/^\(anonymous/);
  const [{ time, state }] = run.profiles;
  expect(time).toEqual(Float64Array.of(2000, 8000, 12_000));
  expect(Array.from(state ?? [], (index) => run.strings[index])).toEqual(['Running', 'Running', 'Idle']);
});

test('the legacy form nests its nodes, and may have only hit counts', async () => {
  const draw = { id: 2, functionName: 'draw', url: 'app.js', lineNumber: 7, hitCount: 2 };
  const head = { id: 1, functionName: '(root)', children: [draw] };
  const timed = JSON.stringify({ head, startTime: 5, endTime: 5, samples: [2, 2], timestamps: [5e6 + 1, 5e6 + 4] });
  expect(printTree(await readFixture(timed))).toBe('draw 6000');
  const counted = await read(JSON.stringify({ head }));
  expect([printTree(counted), counted.profiles[0].unit, counted.extent]).toEqual(['draw 2', 'samples', null]);
});

test('damage is pointed out', async () => {
  expect(noticesOf(await read(file({ samples: [4, 99], timeDeltas: [1, 1] })))).toMatch(/not in the file/);
  expect(noticesOf(await read(file({ samples: [4, 5], timeDeltas: [1, null] })))).toMatch(/counted instead/);
  const nodes = [node(1, 'a', '', [2]), node(2, 'b', '', [1])];
  expect(await refusalOf(file({ nodes, samples: [1], timeDeltas: [1] }))).toMatch(/its own caller/);
});
