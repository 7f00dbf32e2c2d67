/** Two call trees as one, matched by call path. Like them, it makes a row only when its parent is opened. */
import { sumOf } from '#shared/collections';
import type { ChangePage, ChangeRow, CompareProtocol } from '#shared/compare-views';
import { NONE } from '#shared/model';
import type { Chart, ChartQuery } from '#shared/profile-views';
import type { PathId } from '#shared/queries';
import type { CallNode } from '../call-tree/call-node';
import { MAX_PATH_STEPS } from '../call-tree/page';
import { extendPathId } from '../call-tree/path-id';
import { windowStart } from '../range';
import { oncePer } from '../recent-cache';
import { mapBoth, type Both, type Pair } from './pair';

interface MergedNode {
  key: number;
  /** Several on one side, where they differ only in what a build renumbers. */
  nodes: Both<CallNode[]>;
  total: Both<number>;
  children?: MergedNode[];
}

interface PlacedNode {
  node: MergedNode;
  id: PathId;
  depth: number;
}

const treeOf = oncePer((pair: Pair) => {
  const { trees } = pair;
  const node: MergedNode = {
    key: NONE,
    nodes: mapBoth(trees, ({ root }) => [root]),
    total: mapBoth(trees, ({ root }) => root.total),
  };
  return { trees, top: { node, id: trees[1].root.id, depth: -1 } };
});

const differenceOf = (pair: Pair, { total }: MergedNode): number => pair.difference(total[0], total[1]);
/** Both sides together, on the comparison's scale. */
const breadthOf = (pair: Pair, { total }: MergedNode): number => pair.difference(-total[0], total[1]);
const hasChildren = ({ nodes }: MergedNode): boolean => nodes.some((side) => side.some((node) => node.hasChildren));

/** The largest change first. */
function childrenOf(pair: Pair, parent: MergedNode): MergedNode[] {
  if (parent.children) return parent.children;
  const byKey = new Map<number, MergedNode>();
  for (const [side, tree] of treeOf(pair).trees.entries()) {
    for (const child of parent.nodes[side].flatMap((node) => (node.hasChildren ? tree.childrenOf(node) : []))) {
      const key = pair.matching.keyOfRow(tree, side, child.func);
      let merged = byKey.get(key);
      if (!merged) byKey.set(key, (merged = { key, nodes: [[], []], total: [0, 0] }));
      merged.nodes[side].push(child);
      merged.total[side] += child.total;
    }
  }
  const sizeOf = (node: MergedNode): number => Math.abs(differenceOf(pair, node));
  return (parent.children = [...byKey.values()].sort((a, b) => sizeOf(b) - sizeOf(a) || b.total[1] - a.total[1]));
}

const heaviestFirst = (pair: Pair, parent: MergedNode): MergedNode[] =>
  [...childrenOf(pair, parent)].sort((a, b) => breadthOf(pair, b) - breadthOf(pair, a));

/** Its id is that of the same row in the later run's own tree, so the two share their selection and open rows. */
const placedUnder = (pair: Pair, { id, depth }: PlacedNode, node: MergedNode): PlacedNode => ({
  node,
  id: extendPathId(id, pair.matching.hashOf(node.key)),
  depth: depth + 1,
});

function rowOf(pair: Pair, { node, id, depth }: PlacedNode): ChangeRow {
  const [before, after] = mapBoth(node.nodes, (side) => sumOf(side, ({ self }) => self));
  const changes = { total: pair.change(...node.total), self: pair.change(before, after) };
  return { id, depth, func: pair.matching.describe(node.key), hasChildren: hasChildren(node), ...changes };
}

type TreeQuery = Pick<CompareProtocol['changedTree'][0], 'expanded' | 'order' | 'window' | 'selected'>;

export function changedTree(pair: Pair, { expanded, order, window, selected }: TreeQuery): ChangePage {
  const isOpen = new Set(expanded);
  const rows: PlacedNode[] = [];
  const pending = [treeOf(pair).top];
  for (let row = pending.pop(); row; row = pending.pop()) {
    if (row.depth >= 0) rows.push(row);
    if (row.depth >= 0 && !isOpen.has(row.id)) continue;
    const children = (order === 'change' ? childrenOf : heaviestFirst)(pair, row.node);
    for (let index = children.length - 1; index >= 0; index--) pending.push(placedUnder(pair, row, children[index]));
  }
  const start = windowStart(window, rows.length);
  const selectedRow = rows.findIndex(({ id }) => id === selected);
  return {
    unit: pair.unit,
    whole: pair.whole,
    rowCount: rows.length,
    start,
    rows: rows.slice(start, start + window.count).map((row) => rowOf(pair, row)),
    selectedRow: selectedRow < 0 ? null : selectedRow,
  };
}

/** Goes down for as long as one callee holds a good part of its caller's change. */
export function largestChange(pair: Pair): ChangeRow[] {
  const path: PlacedNode[] = [];
  for (let row = treeOf(pair).top; path.length < MAX_PATH_STEPS; path.push(row)) {
    const next = childrenOf(pair, row.node).at(0);
    if (!next || (row.depth >= 0 && Math.abs(differenceOf(pair, next)) * 3 < Math.abs(differenceOf(pair, row.node))))
      break;
    row = placedUnder(pair, row, next);
  }
  return path.map((row) => rowOf(pair, row));
}

/** A box is as wide as both sides together, so that what has disappeared still has one. */
export function changeFlameGraph(
  pair: Pair,
  { view, width, window }: Pick<ChartQuery, 'view' | 'width' | 'window'>,
): Chart {
  const { top } = treeOf(pair);
  const chart: Chart = { boxes: [], functions: [], levelCount: 0, totalWeight: breadthOf(pair, top.node) };
  const indices = new Map<number, number>();
  const pending = [{ row: top, left: 0 }];
  for (const { row: parent, left } of pending) {
    let start = left;
    for (const node of heaviestFirst(pair, parent.node)) {
      const end = start + breadthOf(pair, node) / chart.totalWeight;
      if (end - start < (view.end - view.start) / width || start >= view.end) break;
      const row = placedUnder(pair, parent, node);
      if (end > view.start) {
        chart.levelCount = Math.max(chart.levelCount, row.depth + 1);
        pending.push({ row, left: start });
      }
      if (end > view.start && row.depth >= window.start && row.depth < window.start + window.count) {
        const func =
          indices.get(node.key) ?? chart.functions.push({ ...pair.matching.describe(node.key), isMatch: false }) - 1;
        indices.set(node.key, func);
        chart.boxes.push({
          start,
          end,
          depth: row.depth,
          func,
          row: null,
          change: { id: row.id, ...pair.change(...node.total) },
        });
      }
      start = end;
    }
  }
  return chart;
}
