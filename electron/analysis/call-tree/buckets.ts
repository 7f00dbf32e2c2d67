import { isOfIntervals, NONE, type Profile, type TimeRange } from '#shared/model';
import { samplesIn } from '../range';
import { oncePer, RecentCache } from '../recent-cache';
import { newFloats } from '../scratch';
import { BucketTable } from './bucket-table';

export type BucketIndex = number;

/**
 * A bucket holds the samples that are alike in stack, thread and state. There are far fewer buckets than samples,
 * and nothing but the range ever looks at a single sample.
 */
export interface Buckets {
  length: number;
  ofSample: Int32Array;
  stack: Int32Array;
  thread: Int32Array;
  state: Int32Array;
}

export const bucketsOf = oncePer((profile: Profile): Buckets => {
  const { length, stack, thread, state } = profile;
  const table = new BucketTable();
  const ofSample = new Int32Array(length);
  for (let sample = 0; sample < length; sample++) {
    ofSample[sample] = table.bucketOf(stack[sample], thread ? thread[sample] : NONE, state ? state[sample] : NONE);
  }
  return { length: table.length, ofSample, ...table.columns() };
});

const recentWeights = oncePer((_: Profile) => new RecentCache<Float64Array>(6));

/** All that a new range costs: two binary searches and one pass over its samples. */
export function weighBuckets(profile: Profile, range: TimeRange | null): Float64Array {
  return recentWeights(profile).get(range, () =>
    range && profile.time && isOfIntervals(profile)
      ? sumOverlaps(bucketsOf(profile), profile.weight, profile.time, range)
      : sumSamples(bucketsOf(profile), profile.weight, ...samplesIn(profile, range)),
  );
}

function sumSamples(
  { length, ofSample }: Buckets,
  sampleWeight: Float64Array,
  first: number,
  end: number,
): Float64Array {
  const weight = newFloats(length);
  for (let sample = first; sample < end; sample++) weight[ofSample[sample]] += sampleWeight[sample];
  return weight;
}

function sumOverlaps(
  { length, ofSample }: Buckets,
  duration: Float64Array,
  time: Float64Array,
  range: TimeRange,
): Float64Array {
  const weight = newFloats(length);
  for (let sample = 0; time[sample] < range.end; sample++) {
    const overlap = Math.min(time[sample] + duration[sample], range.end) - Math.max(time[sample], range.start);
    if (overlap > 0) weight[ofSample[sample]] += overlap;
  }
  return weight;
}
