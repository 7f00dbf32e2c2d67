import { NONE, type Profile, type Run, type ThreadIndex } from '#shared/model';
import type { Box, Chart, ChartQuery } from '#shared/profile-views';
import { bucketsOf } from '../call-tree/buckets';
import { DROPPED, type NodeIndex, type Shape } from '../call-tree/shape';
import { plainTreeOf } from '../call-tree/tree-cache';
import { isInRange, lowerBound } from '../range';
import { oncePer, RecentCache } from '../recent-cache';
import { lastsItsWeight } from '../timeline/profile-tracks';
import { ChartBuilder } from './chart-builder';

interface ThreadSamples {
  sample: Int32Array;
  time: Float64Array;
  /** The usual time from one sample to the next, which is how long one lasts unless its weight says. */
  interval: number;
}

const recentThreads = oncePer((_: Profile) => new RecentCache<ThreadSamples>(2));

function samplesOfThread({ length, thread, time }: Profile, wanted: ThreadIndex | null): ThreadSamples {
  const matching = new Int32Array(length);
  let count = 0;
  for (let sample = 0; sample < length; sample++)
    if (!thread || wanted === null || thread[sample] === wanted) matching[count++] = sample;
  const sample = matching.slice(0, count);
  const times = new Float64Array(count).map((_, index) => time?.[sample[index]] ?? NaN);
  const gaps = times
    .slice(1, 2001)
    .map((later, index) => later - times[index])
    .filter((gap) => gap > 0)
    .sort();
  return { sample, time: times, interval: gaps[gaps.length >> 1] ?? 1 };
}

/** One thread's stacks over time. Where many samples share a pixel, the first of them stands for it. */
export function stackChart(run: Run, query: ChartQuery & { thread: ThreadIndex | null }): Chart {
  const { lens, view, thread } = query;
  // The range only picks the samples here, so a drag need not weigh the tree again.
  const tree = plainTreeOf(run, { ...lens, range: null });
  const { profile, shape } = tree;
  const builder = new ChartBuilder(tree, query);
  if (!profile.time) return builder.chart;
  const { sample, time, interval } = recentThreads(profile).get(thread, () => samplesOfThread(profile, thread));
  const { ofSample } = bucketsOf(profile);
  const stacker = new Stacker(shape, builder);

  for (let index = Math.max(0, lowerBound(time, view.start) - 1); time[index] < view.end;) {
    const node = shape.nodeOfBucket[ofSample[sample[index]]];
    if (node === DROPPED || !isInRange(time[index], lens.range)) {
      stacker.interrupt();
      index++;
      continue;
    }
    const start = time[index];
    const next = Math.max(index + 1, lowerBound(time, start + builder.pixel));
    const duration = lastsItsWeight(profile) ? profile.weight[sample[next - 1]] : interval;
    const end = Math.min(time[next - 1] + duration, time[next] ?? Infinity);
    // Timers jitter, so a gap of less than half a sample is no gap.
    stacker.add(node, start, end, Math.max(builder.pixel, Math.min(duration, interval) / 2));
    index = next;
  }
  return builder.chart;
}

/** Lengthens the boxes that a stack shares with the one before it, and starts new ones for the rest. */
class Stacker {
  private readonly nodes: NodeIndex[] = [];
  private readonly boxes: (Box | null)[] = [];
  private readonly depthOfOpen = new Map<NodeIndex, number>();
  private end = -Infinity;

  constructor(
    private readonly shape: Shape,
    private readonly builder: ChartBuilder,
  ) {}

  interrupt(): void {
    this.end = -Infinity;
  }

  add(leaf: NodeIndex, start: number, end: number, tolerance: number): void {
    if (start - this.end > tolerance) this.closeFrom(0);
    const fresh: NodeIndex[] = [];
    let node = leaf;
    for (; node !== NONE && !this.depthOfOpen.has(node); node = this.shape.parent[node]) fresh.push(node);
    this.closeFrom((this.depthOfOpen.get(node) ?? -1) + 1);

    for (const box of this.boxes) if (box) box.end = end;
    for (const opened of fresh.reverse()) {
      this.depthOfOpen.set(opened, this.nodes.length);
      this.boxes.push(this.builder.add(this.shape.func[opened], this.nodes.length, start, end));
      this.nodes.push(opened);
    }
    this.end = end;
  }

  private closeFrom(depth: number): void {
    for (const node of this.nodes.splice(depth)) this.depthOfOpen.delete(node);
    this.boxes.length = this.nodes.length;
  }
}
