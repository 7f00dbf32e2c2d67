import type { FunctionInfo, ProfileSummary } from '#shared/answers';
import { NO_STACK, NONE, type Profile, type Run } from '#shared/model';
import { describeFunction } from './describe';

export function summariseProfile(run: Run, profile: Profile): ProfileSummary {
  const { name, kind, unit, length, weight, thread } = profile;
  const threadWeights = new Float64Array(run.threads.length).fill(NaN);
  let totalWeight = 0;
  for (let sample = 0; sample < length; sample++) {
    totalWeight += weight[sample];
    if (thread && thread[sample] !== NONE)
      threadWeights[thread[sample]] = (threadWeights[thread[sample]] || 0) + weight[sample];
  }
  const threads = Array.from(threadWeights, (sum, index) => ({ thread: index, weight: sum }))
    .filter((entry) => !Number.isNaN(entry.weight))
    .sort((a, b) => Number(run.threads[b.thread].isMain) - Number(run.threads[a.thread].isMain) || b.weight - a.weight);
  return { name, kind, unit, totalWeight, sampleCount: length, hasTimes: profile.time !== null, threads };
}

/** The functions with the most self weight. This needs no call tree, only each sample's innermost frame. */
export function topSelf(run: Run, profile: Profile, count: number): { func: FunctionInfo; weight: number }[] {
  const weights = new Float64Array(run.functions.length);
  for (let sample = 0; sample < profile.length; sample++) {
    const stack = profile.stack[sample];
    weights[stack === NONE ? NO_STACK : run.frames.func[run.stacks.frame[stack]]] += profile.weight[sample];
  }
  return [...weights.keys()]
    .filter((func) => weights[func] !== 0)
    .sort((a, b) => weights[b] - weights[a])
    .slice(0, count)
    .map((func) => ({ func: describeFunction(run, func), weight: weights[func] }));
}
