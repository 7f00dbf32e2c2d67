import type { Series, TimelinePage, TrackFigures, ViolationMark } from '#shared/answers';
import { NONE, type Profile, type Run, type TimeRange } from '#shared/model';
import type { FunctionRef, TimelineQuery, TrackFiguresQuery } from '#shared/queries';
import { bucketsOf, weighBuckets } from './call-tree/buckets';
import { functionsWhere, pathsThrough } from './call-tree/shape';
import { baseShapeOf } from './call-tree/tree-cache';
import { findFunction } from './describe';
import { isInRange, samplesIn } from './range';
import { oncePer } from './recent-cache';
import { blameOf } from './violation-groups';

const PIXELS_PER_BIN = 2;
const PIXELS_PER_MARK = 8;

export function timelinePage(run: Run, query: TimelineQuery): TimelinePage {
  const profile = query.profile === null ? undefined : run.profiles.at(query.profile);
  const tracks = profile?.time ? profileTracks(run, profile, profile.time, query) : { total: null, threads: [] };
  return { ...tracks, marks: violationMarks(run, query) };
}

export function trackFigures(run: Run, { profile: index, range }: TrackFiguresQuery): TrackFigures {
  const threadWeights = new Float64Array(run.threads.length);
  const profile = index === null ? undefined : run.profiles.at(index);
  let totalWeight = 0;
  if (profile) {
    const { thread } = bucketsOf(profile);
    weighBuckets(profile, range).weight.forEach((weight, bucket) => {
      totalWeight += weight;
      if (thread[bucket] !== NONE) threadWeights[thread[bucket]] += weight;
    });
  }
  const violationCount = run.violations.filter(({ time }) => isInRange(time, range)).length;
  return { totalWeight, threadWeights: Array.from(threadWeights), violationCount };
}

/** A sample of CPU time stands for the stretch that follows it; any other sample is a point. */
const lastsItsWeight = ({ unit, kind }: Profile): boolean => unit === 'ns' && kind === 'cpu';

const longestSample = oncePer((profile: Profile) =>
  lastsItsWeight(profile) ? profile.weight.reduce((longest, weight) => Math.max(longest, weight), 0) : 0,
);

function profileTracks(
  run: Run,
  profile: Profile,
  time: Float64Array,
  { view, width, threads, highlight }: TimelineQuery,
): Pick<TimelinePage, 'total' | 'threads'> {
  const binCount = Math.max(1, Math.floor(width / PIXELS_PER_BIN));
  const isHighlighted = highlight && samplesThrough(run, profile, highlight);
  const newTrack = (): Track => new Track(view, binCount, isHighlighted !== null);
  const total = newTrack();
  const trackOfThread: (Track | undefined)[] = Array.from(run.threads, () => undefined);
  const threadTracks = threads.map((thread) => ({ thread, track: (trackOfThread[thread] = newTrack()) }));

  const lasts = lastsItsWeight(profile);
  const { weight, thread } = profile;
  const [first, end] = samplesIn(profile, { start: view.start - longestSample(profile), end: view.end });
  for (let sample = first; sample < end; sample++) {
    const duration = lasts ? weight[sample] : 0;
    const isLit = isHighlighted !== null && isHighlighted(sample);
    total.add(time[sample], duration, weight[sample], isLit);
    if (thread && thread[sample] !== NONE)
      trackOfThread[thread[sample]]?.add(time[sample], duration, weight[sample], isLit);
  }

  const scale = (profile.unit === 'ns' ? 1 : 1e9) / ((view.end - view.start) / binCount);
  return {
    total: total.series(scale),
    threads: threadTracks.map((entry) => ({ thread: entry.thread, ...entry.track.series(scale) })),
  };
}

function samplesThrough(run: Run, profile: Profile, ref: FunctionRef): ((sample: number) => boolean) | null {
  const shape = baseShapeOf(run, profile);
  const wanted = findFunction(run, ref);
  if (wanted === NONE) return null;
  const through = pathsThrough(
    shape,
    functionsWhere(run, (func) => func === wanted),
  );
  const isBucketThrough = Uint8Array.from(shape.nodeOfBucket, (node) => through[node]);
  const { ofSample } = bucketsOf(profile);
  return (sample) => isBucketThrough[ofSample[sample]] === 1;
}

/** Sums weights into equal bins of time. */
class Track {
  private readonly values: Float64Array;
  private readonly highlighted: Float64Array | null;
  private readonly binsPerNanosecond: number;

  constructor(
    private readonly view: TimeRange,
    binCount: number,
    hasHighlight: boolean,
  ) {
    this.values = new Float64Array(binCount);
    this.highlighted = hasHighlight ? new Float64Array(binCount) : null;
    this.binsPerNanosecond = binCount / (view.end - view.start);
  }

  /** Shares the weight among the bins that the sample overlaps, so a steady load is flat at any zoom. */
  add(time: number, duration: number, weight: number, isHighlighted: boolean): void {
    const from = (time - this.view.start) * this.binsPerNanosecond;
    const to = from + duration * this.binsPerNanosecond;
    const lastBin = Math.min(Math.floor(to), this.values.length - 1);
    for (let bin = Math.max(Math.floor(from), 0); bin <= lastBin; bin++) {
      const share = to > from ? (weight * (Math.min(to, bin + 1) - Math.max(from, bin))) / (to - from) : weight;
      this.values[bin] += share;
      if (isHighlighted && this.highlighted) this.highlighted[bin] += share;
    }
  }

  series(scale: number): Series {
    // Rounded, because the browser host sends these as text.
    const scaled = (bins: Float64Array): number[] => Array.from(bins, (value) => Math.round(value * scale * 1e3) / 1e3);
    return { values: scaled(this.values), highlighted: this.highlighted && scaled(this.highlighted) };
  }
}

function violationMarks(run: Run, { view, width }: TimelineQuery): ViolationMark[] {
  const blames = blameOf(run);
  const marks = new Map<number, ViolationMark>();
  for (const [index, { time, title }] of run.violations.entries()) {
    if (time === null || time < view.start || time >= view.end) continue;
    const spot = Math.floor((((time - view.start) / (view.end - view.start)) * width) / PIXELS_PER_MARK);
    const mark = marks.get(spot) ?? { time, title, group: blames[index].key, count: 0 };
    marks.set(spot, mark);
    mark.count++;
  }
  return [...marks.values()];
}
