import type { FunctionInfo } from '#shared/answers';
import { NONE, type Run } from '#shared/model';
import type { FunctionRow, FunctionsPage, FunctionsQuery, Neighbour } from '#shared/profile-views';
import type { CallTree } from '../call-tree/call-tree';
import { plainTreeOf } from '../call-tree/tree-cache';
import { compareText, describeFunction, findFunction, libraryName } from '../describe';
import { windowStart } from '../range';
import { oncePer, RecentCache } from '../recent-cache';
import { neighbourWeights, selfWeights, talliesOf, totalWeights } from './function-totals';

const MAX_NEIGHBOURS = 200;

const recentFigures = oncePer((_: CallTree) => new RecentCache<{ self: Float64Array; total: Float64Array }>(2));
const recentOrders = oncePer((_: CallTree) => new RecentCache<number[]>(2));

export function functionsPage(run: Run, { lens, by, sort, window, selected }: FunctionsQuery): FunctionsPage {
  const tree = plainTreeOf(run, lens);
  const tally = talliesOf(run)[by];
  const { self, total } = recentFigures(tree).get(by, () => ({
    self: selfWeights(tree, tally),
    total: totalWeights(tree, tally),
  }));
  const describe = (key: number): FunctionInfo =>
    by === 'function' ? describeFunction(run, key) : describeLibrary(run, key - 1);
  const rowOf = (key: number): FunctionRow => ({ func: describe(key), total: total[key], self: self[key] });

  const keys = recentOrders(tree).get([by, sort], () => {
    const nameOf = (key: number): string =>
      by === 'function' ? run.functions.name[key] : (run.libraries[key - 1]?.name ?? '');
    const libraryOf = (key: number): string => (by === 'function' ? (libraryName(run, key) ?? '') : nameOf(key));
    const compare = {
      self: (a: number, b: number) => self[a] - self[b],
      total: (a: number, b: number) => total[a] - total[b],
      name: (a: number, b: number) => compareText(nameOf(a), nameOf(b)),
      library: (a: number, b: number) => compareText(libraryOf(a), libraryOf(b)),
    }[sort.column];
    const isWithinLimits = (weight: number): boolean =>
      weight >= (lens.minWeight ?? -Infinity) && weight <= (lens.maxWeight ?? Infinity);
    return [...total.keys()]
      .filter((key) => total[key] !== 0 && isWithinLimits(total[key]))
      .sort((a, b) => (sort.isDescending ? compare(b, a) : compare(a, b)) || total[b] - total[a]);
  });

  const chosen = !selected
    ? NONE
    : by === 'function'
      ? findFunction(run, selected)
      : run.libraries.findIndex(({ name }) => name === selected.library) + 1;
  const listed = (weights: Map<number, number>): Neighbour[] =>
    [...weights]
      .sort(([, a], [, b]) => b - a)
      .slice(0, MAX_NEIGHBOURS)
      .map(([key, weight]) => ({ func: describe(key), weight }));
  const neighbours = total[chosen] ? neighbourWeights(tree, tally, chosen) : null;

  const start = windowStart(window, keys.length);
  return {
    totalWeight: tree.root.total,
    rowCount: keys.length,
    start,
    rows: keys.slice(start, start + window.count).map(rowOf),
    selectedRow: keys.includes(chosen) ? keys.indexOf(chosen) : null,
    selected: neighbours && {
      ...rowOf(chosen),
      callers: listed(neighbours.caller),
      callees: listed(neighbours.callee),
    },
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
