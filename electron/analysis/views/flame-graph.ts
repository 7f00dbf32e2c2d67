import type { PathStep } from '#shared/answers';
import type { Chart, ChartQuery } from '#shared/profile-views';
import type { CallNode } from '../call-tree/call-node';
import type { CallTree } from '../call-tree/call-tree';
import { MAX_PATH_STEPS, toStep } from '../call-tree/page';
import { ChartBuilder } from './chart-builder';

const MIN_PIXELS = 1;

/** Heaviest to the left. Only boxes that are in the view and wide enough to see are made, or opened further. */
export function flameGraph(tree: CallTree, query: ChartQuery): Chart {
  const builder = new ChartBuilder(tree, query);
  const { view } = query;
  const pending = [{ node: tree.root, depth: 0, left: 0 }];
  for (const { node, depth, left } of pending) {
    let start = left;
    for (const child of node.hasChildren ? tree.childrenOf(node) : []) {
      const end = start + child.total / tree.root.total;
      if (end - start < builder.pixel * MIN_PIXELS || start >= view.end) break;
      if (end > view.start) {
        builder.add(child.func, depth, start, end, { id: child.id, total: child.total, self: child.self });
        pending.push({ node: child, depth: depth + 1, left: start });
      }
      start = end;
    }
  }
  return builder.chart;
}

/** The rows from the root to the box at that share of the total and that depth. */
export function flamePath(tree: CallTree, position: number, depth: number): PathStep[] {
  const path: CallNode[] = [];
  let remaining = position * tree.root.total;
  for (let node: CallNode | undefined = tree.root; node && path.length <= Math.min(depth, MAX_PATH_STEPS);) {
    node = tree.childrenOf(node).find(({ total }) => (remaining -= total) < 0);
    if (!node) break;
    remaining += node.total;
    path.push(node);
  }
  return path.map((node) => toStep(tree, node));
}
