import type { FunctionIndex, Run } from '#shared/model';
import { compareText } from '../describe';
import { oncePer } from '../recent-cache';
import { sortedBy } from '../sorted-by';
import type { CallNode } from './call-node';

/** Ranking all names costs more than the rest of a first tree, and pays only for a list of this many rows. */
const MIN_RANKED_ROWS = 5000;

export const compareNames = ({ functions: { name } }: Run, a: FunctionIndex, b: FunctionIndex): number =>
  compareText(name[a], name[b]) || a - b;

const nameRanksOf = oncePer((run: Run): Int32Array => {
  const ranks = new Int32Array(run.functions.length);
  const byName = [...ranks.keys()].sort((a, b) => compareNames(run, a, b));
  for (const [rank, func] of byName.entries()) ranks[func] = rank;
  return ranks;
});

/** It may sort `rows` in place. */
export function heaviestThenByName(run: Run, rows: CallNode[]): CallNode[] {
  if (rows.length < MIN_RANKED_ROWS) return rows.sort((a, b) => b.total - a.total || compareNames(run, a.func, b.func));
  const ranks = nameRanksOf(run);
  return sortedBy(
    rows,
    ({ total }) => -total,
    ({ func }) => ranks[func],
  );
}
