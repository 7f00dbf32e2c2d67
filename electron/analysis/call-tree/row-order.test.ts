import { expect, test } from 'vitest';
import { lensOf } from '../../testing/print-tree';
import { runFromText } from '../../testing/run-from-text';
import { callTreeOf } from './tree-cache';

test.each([20, 6000])('%i rows come heaviest first, and by name among equals', (count) => {
  const rows = Array.from({ length: count }, (_, index) => ({
    name: `f${(index * 7) % count}`,
    total: 1 + (index % 3),
  }));
  const tree = callTreeOf(runFromText(rows.map(({ name, total }) => `${name} ${total}`).join('\n')), lensOf({}));
  expect(tree.childrenOf(tree.root).map(({ func, total }) => ({ name: tree.describe(func).name, total }))).toEqual(
    rows.sort((a, b) => b.total - a.total || (a.name < b.name ? -1 : 1)),
  );
});
