import type { FunctionInfo } from '#shared/answers';
import { NONE, type FunctionIndex } from '#shared/model';
import type { Box, Chart, ChartQuery } from '#shared/profile-views';
import type { CallTree } from '../call-tree/call-tree';
import { soughtFunctions } from '../call-tree/stages';

/** Stands for a function in a box that joins several calls. */
export const CROWD: FunctionIndex = NONE;
const CROWD_NAME = '(many short calls: zoom in)';

/** Collects the boxes of the levels that are on screen, and describes each function once. */
export class ChartBuilder {
  readonly chart: Chart;
  /** The width of a pixel, in the units of the view. */
  readonly pixel: number;
  private readonly indices = new Map<FunctionIndex, number>();
  private readonly isSought: Uint8Array;

  constructor(
    private readonly tree: CallTree,
    private readonly query: ChartQuery,
  ) {
    this.chart = { boxes: [], functions: [], levelCount: 0, totalWeight: tree.root.total };
    this.pixel = (query.view.end - query.view.start) / query.width;
    this.isSought = soughtFunctions(tree.run, query.lens.filter);
  }

  add(func: FunctionIndex, depth: number, start: number, end: number, row: Box['row'] = null): void {
    const { chart, query } = this;
    chart.levelCount = Math.max(chart.levelCount, depth + 1);
    if (depth < query.window.start || depth >= query.window.start + query.window.count) return;
    const index =
      this.indices.get(func) ??
      chart.functions.push({ ...this.describe(func), isMatch: this.isSought[func] === 1 }) - 1;
    this.indices.set(func, index);
    chart.boxes.push({ start, end, depth, func: index, row });
  }

  private describe(func: FunctionIndex): FunctionInfo {
    if (func !== CROWD) return this.tree.describe(func);
    return { name: CROWD_NAME, symbol: CROWD_NAME, library: null, origin: 'app', role: 'placeholder' };
  }
}
