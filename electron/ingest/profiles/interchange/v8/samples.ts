import { NONE, type ThreadIndex } from '#shared/model';
import type { ProfileBuilder } from '../../../run/profile-builder';
import { ascendingOrder } from '../../../run/row-order';
import type { RunBuilder } from '../../../run/run-builder';
import { isList, listOf, numberOf, type JsonObject } from '../json-values';
import { ScriptLibraries } from '../script-libraries';
import { readCallNodes, type CallNode } from './call-nodes';

/** One thread's samples. Times are in microseconds, and NaN where the file has none. */
export interface V8Recording {
  nodes: readonly unknown[];
  samples: readonly unknown[];
  times: Float64Array;
  start: number;
  end: number;
}

export function recordingOf(profile: JsonObject): V8Recording {
  const samples = listOf(profile.samples);
  const nodes = isList(profile.nodes) ? profile.nodes : [profile.head];
  if (isList(profile.timestamps)) {
    const times = Float64Array.from(profile.timestamps, numberOf);
    // The legacy start and end are in seconds, which some writers round down.
    const end = times[samples.length] ?? numberOf(profile.endTime) * 1e6;
    return { nodes, samples, times: times.subarray(0, samples.length), start: times[0] ?? NaN, end };
  }
  const start = numberOf(profile.startTime) || 0;
  let time = start;
  const deltas = listOf(profile.timeDeltas);
  const times = new Float64Array(deltas.length).map((_, sample) => (time += numberOf(deltas[sample])));
  return { nodes, samples, times, start, end: numberOf(profile.endTime) };
}

export const earliestTime = ({ start, times }: V8Recording): number =>
  times.reduce((earliest, time) => (time < earliest ? time : earliest), start);

/** Writes recordings as the threads of one profile. Those without times are counted in a profile of their own. */
export class V8Samples {
  private readonly scripts: ScriptLibraries;
  private readonly timed: ProfileBuilder;
  private readonly counted: ProfileBuilder;

  constructor(private readonly run: RunBuilder) {
    this.scripts = new ScriptLibraries(run.code);
    this.timed = run.profile({ name: 'JavaScript', kind: 'cpu', unit: 'ns' });
    this.counted = run.profile({ name: 'JavaScript Samples', kind: 'cpu', unit: 'samples' });
  }

  /** `zero` is the start of the run on the recording's clock. */
  add({ nodes, samples, times, end }: V8Recording, thread: ThreadIndex, zero: number): void {
    const { notices, strings } = this.run;
    const callNodes = readCallNodes(nodes, this.scripts, this.run);
    const [idle, running] = [strings.index('Idle'), strings.index('Running')];
    const addTo = (profile: ProfileBuilder, node: CallNode | undefined, weight: number, time = NaN): void => {
      if (!node) notices.warn('Some samples name a call node that is not in the file, so they have no stack.');
      profile.add(node?.stack ?? NONE, weight, thread, time, node?.isIdle ? idle : running);
    };

    if (samples.length === 0) {
      for (const node of callNodes.values()) if (node.hitCount > 0) addTo(this.counted, node, node.hitCount);
      return;
    }
    if (times.length !== samples.length || times.some(Number.isNaN)) {
      notices.warn('The samples do not each have a valid time, so they are counted instead of timed.');
      for (const id of samples) addTo(this.counted, callNodes.get(id), 1);
      return;
    }

    // Deltas can be negative. In time order, each sample lasts until the next.
    const order = ascendingOrder(times);
    const sampleAt = (rank: number): number => (order ? order[rank] : rank);
    const last = times.length - 1;
    const [firstTime, lastTime] = [times[sampleAt(0)], times[sampleAt(last)]];
    const stop = end >= lastTime ? end : lastTime + (lastTime - firstTime) / Math.max(last, 1);
    const toNs = (time: number): number => Math.round((time - zero) * 1e3);
    for (let rank = 0; rank <= last; rank++) {
      const time = toNs(times[sampleAt(rank)]);
      const next = toNs(rank < last ? times[sampleAt(rank + 1)] : stop);
      addTo(this.timed, callNodes.get(samples[sampleAt(rank)]), next - time, time);
    }
  }
}
