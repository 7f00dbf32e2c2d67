import type { PathStep, TreePage } from '#shared/answers';
import { parseFilter } from '#shared/filter';
import { NONE } from '#shared/model';
import type { TreePageQuery, TreeQuery } from '#shared/queries';
import { windowStart } from '../range';
import type { CallNode, CallTree } from './call-tree';
import { heaviestBelow, walk, type VisitedRow } from './walk';

/** Endless recursion is an ordinary input, and nobody reads further than this. */
export const MAX_PATH_STEPS = 2000;

export const toStep = (tree: CallTree, { id, func, total }: CallNode): PathStep => ({
  id,
  func: tree.describe(func),
  total,
});

/** The rows that are not inside a closed row, from top to bottom. */
export function openRows(tree: CallTree, { expanded }: TreeQuery): VisitedRow[] {
  const isOpen = new Set(expanded);
  return [...walk(tree.childrenOf(tree.root), ({ node }) => (isOpen.has(node.id) ? tree.childrenOf(node) : []))];
}

export function treePage(tree: CallTree, query: TreePageQuery): TreePage {
  const rows = openRows(tree, query);
  const selectedRow = rows.findIndex(({ node }) => node.id === query.selected);
  const start = windowStart(query.window, rows.length);
  const sought = parseFilter(query.lens.filter).terms.filter(({ isExcluded }) => !isExcluded);

  const ancestry: CallNode[] = [];
  for (let row = selectedRow; row !== NONE; row = rows[row].parentRow) ancestry.push(rows[row].node);
  const heaviest = heaviestBelow(tree, ancestry.at(0) ?? tree.root, MAX_PATH_STEPS + 1);
  const heaviestStack = [...ancestry.reverse(), ...heaviest];

  return {
    totalWeight: tree.root.total,
    sampleCount: tree.sampleCount,
    rowCount: rows.length,
    start,
    rows: rows.slice(start, start + query.window.count).map(({ node, depth, parentRow }, index) => {
      const step = toStep(tree, node);
      const { name, symbol, library } = step.func;
      return {
        ...step,
        self: node.self,
        depth,
        parentRow,
        hasChildren: node.hasChildren,
        isExpanded: rows.at(start + index + 1)?.depth === depth + 1,
        isMatch: sought.some((term) => term.matches(name, library) || term.matches(symbol, null)),
      };
    }),
    selectedRow: selectedRow === NONE ? null : selectedRow,
    heaviestStack: heaviestStack.slice(0, MAX_PATH_STEPS).map((node) => toStep(tree, node)),
    isHeaviestStackCut: heaviestStack.length > MAX_PATH_STEPS,
  };
}
