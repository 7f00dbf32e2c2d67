import { DEFAULT_LENS, DEFAULT_OPTIONS, type Lens, type TreeOptions } from '#shared/lens';
import type { Run } from '#shared/model';
import { outlineOf } from './call-tree/outline';
import { callTreeOf } from './call-tree/tree-cache';
import { heaviestBelow } from './call-tree/walk';
import { talliesOf, totalWeights } from './views/function-totals';
import { findings } from './views/overview';

const withOptions = (options: Partial<TreeOptions>): Lens => ({
  ...DEFAULT_LENS,
  options: { ...DEFAULT_OPTIONS, ...options },
});

/** Steps that fill the caches behind what people ask of a run first. No answer depends on their having run. */
export function headStartSteps(run: Run): (() => unknown)[] {
  if (run.profiles.length === 0) return [];
  const appOnly = withOptions({ hideSystem: true });
  const openTop = (lens: Lens): unknown => heaviestBelow(callTreeOf(run, lens), callTreeOf(run, lens).root, 2);
  return [
    () => callTreeOf(run, appOnly),
    () => outlineOf(callTreeOf(run, appOnly).shape),
    () => totalWeights(callTreeOf(run, DEFAULT_LENS), talliesOf(run).function),
    () => findings(run, DEFAULT_LENS),
    () => openTop(withOptions({ invert: true })),
    () => openTop(withOptions({ byThread: true })),
  ];
}
