import { DEFAULT_LENS, DEFAULT_OPTIONS, type Lens, type TreeOptions } from '#shared/lens';
import type { Run } from '#shared/model';
import { HEAVIEST_FIRST } from '#shared/queries';
import { outlineOf } from './call-tree/outline';
import { treePage } from './call-tree/page';
import { callTreeOf } from './call-tree/tree-cache';
import { describeFunction, identitiesOf } from './describe';
import { flameGraph } from './views/flame-graph';
import { findings } from './views/overview';
import { stackChart } from './views/stack-chart';
import { functionsPage } from './views/top-functions';

const withOptions = (options: Partial<TreeOptions>): Lens => ({
  ...DEFAULT_LENS,
  options: { ...DEFAULT_OPTIONS, ...options },
});

/**
 * Steps that fill the caches behind what people ask of a run first, and get V8 to compile the code that answers.
 * No answer depends on their having run.
 */
export function headStartSteps(run: Run): (() => unknown)[] {
  if (run.profiles.length === 0) return [];
  const appOnly = withOptions({ hideSystem: true });
  const query = { run: 0, lens: DEFAULT_LENS, window: { start: 0, count: 48 }, sort: HEAVIEST_FIRST, selected: null };
  const chart = { ...query, width: 1000, view: { start: 0, end: 1 } };
  const openTop = (lens: Lens): unknown => treePage(callTreeOf(run, lens), { ...query, lens, expanded: [] });
  return [
    () => openTop(DEFAULT_LENS),
    () => callTreeOf(run, appOnly),
    () => outlineOf(callTreeOf(run, appOnly).shape),
    () => openTop(withOptions({ invert: true })),
    () => functionsPage(run, { ...query, by: 'function' }),
    () => functionsPage(run, { ...query, by: 'function', selected: describeFunction(run, run.frames.func[0] ?? 0) }),
    () => findings(run, DEFAULT_LENS),
    () => openTop(withOptions({ invert: true, hideSystem: true })),
    () => openTop(withOptions({ byThread: true })),
    () => flameGraph(callTreeOf(run, DEFAULT_LENS), chart),
    () => run.extent && stackChart(run, { ...chart, view: run.extent, thread: 0 }),
    () => identitiesOf(run),
  ];
}
