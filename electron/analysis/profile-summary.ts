import type { FunctionInfo, ProfileSummary } from '#shared/answers';
import { NO_STACK, NONE, type Profile, type Run, type ThreadIndex } from '#shared/model';
import { bucketsOf, weighBuckets } from './call-tree/buckets';
import { describeFunction } from './describe';
import { idleBuckets } from './idle';

export function summariseProfile(run: Run, profile: Profile): ProfileSummary {
  const { name, kind, unit, length, time, state, category } = profile;
  const buckets = bucketsOf(profile);
  const isIdle = idleBuckets(run, profile);
  const byThread = new Map<ThreadIndex, ProfileSummary['threads'][number]>();
  let totalWeight = 0;
  weighBuckets(profile, null).forEach((weight, bucket) => {
    totalWeight += weight;
    const thread = buckets.thread[bucket];
    if (thread === NONE) return;
    const entry = byThread.get(thread) ?? { thread, weight: 0, busyWeight: 0 };
    byThread.set(thread, entry);
    entry.weight += weight;
    if (!isIdle[bucket]) entry.busyWeight += weight;
  });
  const mainness = (thread: ThreadIndex): number => Number(run.threads[thread].isMain);
  const threads = [...byThread.values()].sort(
    (a, b) => mainness(b.thread) - mainness(a.thread) || b.busyWeight - a.busyWeight,
  );
  return {
    name,
    kind,
    unit,
    totalWeight,
    sampleCount: length,
    hasTimes: time !== null,
    hasStates: state !== null,
    hasIdle: isIdle.includes(1),
    hasBlocks: category !== null,
    threads,
  };
}

/** The functions with the most self weight. This needs no call tree, only each sample's innermost frame. */
export function topSelf(run: Run, profile: Profile, count: number): { func: FunctionInfo; weight: number }[] {
  const weights = new Float64Array(run.functions.length);
  for (let sample = 0; sample < profile.length; sample++) {
    const stack = profile.stack[sample];
    weights[stack === NONE ? NO_STACK : run.frames.func[run.stacks.frame[stack]]] += profile.weight[sample];
  }
  // Among equals, a name that is heavy in another library comes first, so that its rows are not parted by the cut.
  const { name } = run.functions;
  const weightOfName = new Map<string, number>();
  weights.forEach((weight, func) => weightOfName.set(name[func], (weightOfName.get(name[func]) ?? 0) + weight));
  const namesakeWeight = (func: number): number => weightOfName.get(name[func]) ?? 0;
  return [...weights.keys()]
    .filter((func) => weights[func] !== 0)
    .sort((a, b) => weights[b] - weights[a] || namesakeWeight(b) - namesakeWeight(a))
    .slice(0, count)
    .map((func) => ({ func: describeFunction(run, func), weight: weights[func] }));
}
