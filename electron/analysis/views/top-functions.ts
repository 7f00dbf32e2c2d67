import type { FunctionInfo } from '#shared/answers';
import { NONE, type Run } from '#shared/model';
import type { FunctionRow, FunctionsPage, FunctionsQuery, Neighbour } from '#shared/profile-views';
import type { CallTree } from '../call-tree/call-tree';
import { plainTreeOf } from '../call-tree/tree-cache';
import { compareText, describeFunction, findFunction, libraryName } from '../describe';
import { windowStart } from '../range';
import { oncePer, RecentCache } from '../recent-cache';
import { sortedBy } from '../sorted-by';
import { heaviestKeys, keysWhere, neighbourWeights, selfWeights, talliesOf, totalWeights } from './function-totals';

const MAX_NEIGHBOURS = 200;

// Scrolling asks for these again and again.
const recentOrders = oncePer((_: CallTree) => new RecentCache<number[]>(2));
const recentSelections = oncePer((_: CallTree) => new RecentCache<FunctionsPage['selected']>(1));

export function functionsPage(run: Run, { lens, by, sort, window, selected }: FunctionsQuery): FunctionsPage {
  const tree = plainTreeOf(run, lens);
  const tally = talliesOf(run)[by];
  const [self, total] = [selfWeights(tree, tally), totalWeights(tree, tally)];
  const describe = (key: number): FunctionInfo =>
    by === 'function' ? describeFunction(run, key) : describeLibrary(run, key - 1);
  const rowOf = (key: number): FunctionRow => ({ func: describe(key), total: total[key], self: self[key] });

  const keys = recentOrders(tree).get([by, sort], () => {
    const isWithinLimits = (weight: number): boolean =>
      weight >= (lens.minWeight ?? -Infinity) && weight <= (lens.maxWeight ?? Infinity);
    const shown = keysWhere(tally.keyCount, (key) => total[key] !== 0 && isWithinLimits(total[key]));
    const [sign, heaviestFirst] = [sort.isDescending ? -1 : 1, (key: number): number => -total[key]];
    if (sort.column === 'self' || sort.column === 'total') {
      const weights = { self, total }[sort.column];
      return sortedBy(shown, (key) => sign * weights[key], heaviestFirst);
    }
    const textOf = (key: number): string =>
      (by === 'library'
        ? run.libraries[key - 1]?.name
        : sort.column === 'name'
          ? run.functions.name[key]
          : libraryName(run, key)) ?? '';
    return sortedBy(shown, heaviestFirst).sort((a, b) => sign * compareText(textOf(a), textOf(b)));
  });

  const chosen = !selected
    ? NONE
    : by === 'function'
      ? findFunction(run, selected)
      : run.libraries.findIndex(({ name }) => name === selected.library) + 1;
  const listed = (weights: Float64Array): Neighbour[] =>
    heaviestKeys(weights)
      .slice(0, MAX_NEIGHBOURS)
      .map((key) => ({ func: describe(key), weight: weights[key] }));
  const describeChosen = (): FunctionsPage['selected'] => {
    const { caller, callee } = neighbourWeights(tree, tally, chosen);
    return { ...rowOf(chosen), callers: listed(caller), callees: listed(callee) };
  };

  const start = windowStart(window, keys.length);
  return {
    totalWeight: tree.root.total,
    rowCount: keys.length,
    start,
    rows: keys.slice(start, start + window.count).map(rowOf),
    selectedRow: keys.includes(chosen) ? keys.indexOf(chosen) : null,
    selected: total[chosen] ? recentSelections(tree).get([by, chosen], describeChosen) : null,
  };
}

/** A library is as much system code as the first of its functions. */
function describeLibrary({ libraries, functions }: Run, library: number): FunctionInfo {
  if (library === NONE) return { name: '(no library)', symbol: '', library: null, origin: 'app', role: 'placeholder' };
  const { name } = libraries[library];
  return {
    name,
    symbol: '',
    library: name,
    origin: functions.origin[functions.library.indexOf(library)],
    role: 'library',
  };
}
