import { isOfIntervals, NONE, type Profile, type TimeRange } from '#shared/model';
import { samplesIn } from '../range';
import { oncePer, RecentCache } from '../recent-cache';
import { newFloats } from '../scratch';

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
  const ofSample = new Int32Array(profile.length);
  const [stacks, threads, states, earlier]: number[][] = [[], [], [], []];
  // The buckets of one stack are chained through `earlier`. This holds the latest + 1, by stack + 1.
  const latest = new Int32Array(profile.stack.reduce((highest, stack) => Math.max(highest, stack), 0) + 2);
  for (let sample = 0; sample < profile.length; sample++) {
    const stack = profile.stack[sample];
    const thread = profile.thread ? profile.thread[sample] : NONE;
    const state = profile.state ? profile.state[sample] : NONE;
    let bucket = latest[stack + 1] - 1;
    while (bucket !== NONE && (threads[bucket] !== thread || states[bucket] !== state)) bucket = earlier[bucket];
    if (bucket === NONE) {
      bucket = stacks.push(stack) - 1;
      threads.push(thread);
      states.push(state);
      earlier.push(latest[stack + 1] - 1);
      latest[stack + 1] = bucket + 1;
    }
    ofSample[sample] = bucket;
  }
  return {
    length: stacks.length,
    ofSample,
    stack: Int32Array.from(stacks),
    thread: Int32Array.from(threads),
    state: Int32Array.from(states),
  };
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
