import { DEFAULT_LENS, DEFAULT_OPTIONS, type Lens } from '#shared/lens';
import type { Run } from '#shared/model';
import { outlineOf } from './call-tree/outline';
import { callTreeOf } from './call-tree/tree-cache';
import { talliesOf, totalWeights } from './views/function-totals';
import { findings } from './views/overview';

/** Steps that fill the caches behind what people ask of a run first. No answer depends on their having run. */
export function headStartSteps(run: Run): (() => unknown)[] {
  if (run.profiles.length === 0) return [];
  const appOnly: Lens = { ...DEFAULT_LENS, options: { ...DEFAULT_OPTIONS, hideSystem: true } };
  return [
    () => callTreeOf(run, appOnly),
    () => outlineOf(callTreeOf(run, appOnly).shape),
    () => totalWeights(callTreeOf(run, DEFAULT_LENS), talliesOf(run).function),
    () => findings(run, DEFAULT_LENS),
  ];
}
