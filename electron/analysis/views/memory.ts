import { parseFilter } from '#shared/filter';
import type { Lens } from '#shared/lens';
import { NONE, type Run } from '#shared/model';
import type { CategoryRow, MemoryPage } from '#shared/profile-views';
import { bucketsOf } from '../call-tree/buckets';
import type { CallTree } from '../call-tree/call-tree';
import { bucketsThrough } from '../call-tree/search';
import { matchesOf } from '../call-tree/stages';
import { plainTreeOf } from '../call-tree/tree-cache';
import { describeStack, MAX_SHOWN_FRAMES } from '../describe';
import { keptSamples } from './samples';

const MAX_LEAK_GROUPS = 500;

/** Statistics by category, and leaks by identical backtrace. A leaked block is a live one. */
export function memoryPage(run: Run, lens: Lens): MemoryPage {
  const tree = plainTreeOf(run, { ...lens, filter: '' });
  const { weight, stack, state, category, blockCount } = tree.profile;
  if (!category || !blockCount || !state) return { categories: [], leaks: [], leakGroupCount: 0 };
  const categories = new Map<number, CategoryRow>();
  const leaks = new Map<number, { stack: number; bytes: number; count: number; categories: Set<string> }>();

  for (const block of filteredBlocks(tree, category, lens.filter)) {
    const name = run.strings[category[block]];
    let row = categories.get(category[block]);
    if (!row)
      categories.set(
        category[block],
        (row = { category: name, liveBytes: 0, liveCount: 0, transientBytes: 0, transientCount: 0 }),
      );
    const life = run.strings[state[block]];
    if (life === 'Freed') {
      row.transientBytes += weight[block];
      row.transientCount += blockCount[block];
      continue;
    }
    row.liveBytes += weight[block];
    row.liveCount += blockCount[block];
    if (life !== 'Leaked') continue;

    // Leaks without a backtrace have nothing in common but their type.
    const key = stack[block] === NONE ? -1 - category[block] : stack[block];
    const group = leaks.get(key) ?? { stack: stack[block], bytes: 0, count: 0, categories: new Set() };
    leaks.set(key, group);
    group.bytes += weight[block];
    group.count += blockCount[block];
    group.categories.add(name);
  }

  const largest = [...leaks.values()].sort((a, b) => b.bytes - a.bytes).slice(0, MAX_LEAK_GROUPS);
  return {
    categories: [...categories.values()],
    leaks: largest.map((group) => ({
      bytes: group.bytes,
      count: group.count,
      categories: [...group.categories],
      frames: describeStack(run, group.stack, MAX_SHOWN_FRAMES),
    })),
    leakGroupCount: leaks.size,
  };
}

/** Here a term is found in a block's category as well as in its stack. */
function filteredBlocks(tree: CallTree, category: Int32Array, filter: string): Int32Array {
  const { run, profile, shape } = tree;
  const { ofSample } = bucketsOf(profile);
  return parseFilter(filter).terms.reduce((blocks, term, index) => {
    const isInStack = bucketsThrough(shape, matchesOf(run, filter)[index]);
    const isInCategory: (boolean | undefined)[] = [];
    const isFound = (block: number): boolean =>
      isInStack[ofSample[block]] === 1 ||
      (isInCategory[category[block]] ??= term.matches(run.strings[category[block]], null));
    return blocks.filter((block) => isFound(block) !== term.isExcluded);
  }, keptSamples(tree));
}
