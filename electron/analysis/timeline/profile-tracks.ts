import type { Series, TimelinePage } from '#shared/answers';
import type { FunctionRef } from '#shared/lens';
import { NONE, type Profile, type Run } from '#shared/model';
import type { TimelineQuery } from '#shared/queries';
import { bucketsOf } from '../call-tree/buckets';
import { functionsWhere, pathsThrough, type Shape } from '../call-tree/shape';
import { baseShapeOf } from '../call-tree/tree-cache';
import { findFunction } from '../describe';
import { idleBuckets } from '../idle';
import { samplesIn } from '../range';
import { oncePer, RecentCache } from '../recent-cache';

/** A sample of CPU time stands for the stretch that follows it; any other sample is a point. */
export const lastsItsWeight = ({ unit, kind }: Profile): boolean => unit === 'ns' && kind === 'cpu';

const longestSample = oncePer((profile: Profile) =>
  lastsItsWeight(profile) ? profile.weight.reduce((longest, weight) => Math.max(longest, weight), 0) : 0,
);

/** The graphs show work, so samples of waiting threads are left out. */
export function profileTracks(
  run: Run,
  profile: Profile,
  time: Float64Array,
  binCount: number,
  { view, threadSets, highlight }: TimelineQuery,
): Pick<TimelinePage, 'total' | 'threadSets'> {
  const { ofSample, thread } = bucketsOf(profile);
  const isIdle = idleBuckets(run, profile);
  const isLit = highlight && bucketsThrough(run, profile, highlight);
  const newTrack = (): Track => new Track(binCount, isLit !== null);

  // A sample is added once, to its thread if that is drawn and to `others` if not. The rest are sums of those.
  const others = newTrack();
  const drawn = new Map([...new Set(threadSets.flat())].map((index) => [index, newTrack()]));
  const trackOfBucket = Array.from(thread, (index) => drawn.get(index) ?? others);

  const binsPerNanosecond = binCount / (view.end - view.start);
  const binsPerWeight = lastsItsWeight(profile) ? binsPerNanosecond : 0;
  const { weight } = profile;
  const [first, end] = samplesIn(profile, { start: view.start - longestSample(profile), end: view.end });
  for (let sample = first; sample < end; sample++) {
    const bucket = ofSample[sample];
    if (isIdle[bucket]) continue;
    const from = (time[sample] - view.start) * binsPerNanosecond;
    trackOfBucket[bucket].add(
      from,
      from + weight[sample] * binsPerWeight,
      weight[sample],
      isLit !== null && isLit[bucket] === 1,
    );
  }

  const scale = (profile.unit === 'ns' ? 1 : 1e9) * binsPerNanosecond;
  const sum = (tracks: Track[]): Series =>
    tracks.reduce((total, track) => total.absorb(track), newTrack()).series(scale);
  return {
    total: sum([others, ...drawn.values()]),
    threadSets: threadSets.map((threads) => sum(threads.flatMap((index) => drawn.get(index) ?? []))),
  };
}

const recentHighlights = oncePer((_: Shape) => new RecentCache<Uint8Array>(2));

/** Null when the run has no such function. */
function bucketsThrough(run: Run, profile: Profile, ref: FunctionRef): Uint8Array | null {
  const wanted = findFunction(run, ref);
  if (wanted === NONE) return null;
  const shape = baseShapeOf(run, profile);
  return recentHighlights(shape).get(wanted, () => {
    const through = pathsThrough(
      shape,
      functionsWhere(run, (func) => func === wanted),
    );
    return new Uint8Array(shape.nodeOfBucket.map((node) => through[node]));
  });
}

/** Sums weights into equal bins of time. */
class Track {
  private readonly values: Float64Array;
  private readonly highlighted: Float64Array | null;

  constructor(binCount: number, hasHighlight: boolean) {
    this.values = new Float64Array(binCount);
    this.highlighted = hasHighlight ? new Float64Array(binCount) : null;
  }

  /** Shares the weight among the bins that the sample overlaps, so a steady load is flat at any zoom. */
  add(from: number, to: number, weight: number, isHighlighted: boolean): void {
    const lastBin = Math.min(Math.floor(to), this.values.length - 1);
    for (let bin = Math.max(Math.floor(from), 0); bin <= lastBin; bin++) {
      const isInside = from >= bin && to <= bin + 1;
      const share = isInside ? weight : (weight * (Math.min(to, bin + 1) - Math.max(from, bin))) / (to - from);
      this.values[bin] += share;
      if (isHighlighted && this.highlighted) this.highlighted[bin] += share;
    }
  }

  absorb({ values, highlighted }: Track): this {
    for (let bin = 0; bin < values.length; bin++) {
      this.values[bin] += values[bin];
      if (this.highlighted && highlighted) this.highlighted[bin] += highlighted[bin];
    }
    return this;
  }

  series(scale: number): Series {
    // Rounded, because the browser host sends these as text.
    const scaled = (bins: Float64Array): number[] => Array.from(bins, (value) => Math.round(value * scale * 1e3) / 1e3);
    return { values: scaled(this.values), highlighted: this.highlighted && scaled(this.highlighted) };
  }
}
