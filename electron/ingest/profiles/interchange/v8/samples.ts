import { NONE, type ThreadIndex } from '#shared/model';
import type { ProfileBuilder } from '../../../run/profile-builder';
import { ascendingOrder } from '../../../run/row-order';
import type { RunBuilder } from '../../../run/run-builder';
import { isList, listOf, numberOf, type JsonObject } from '../json-values';
import { ScriptLibraries } from '../script-libraries';
import { readCallNodes, type CallNodes } from './call-nodes';
import type { ScannedNodes } from './node-scanner';

/** One thread's samples. Times are in microseconds, and NaN where the file has none. */
export interface V8Recording {
  nodes: readonly unknown[];
  /** The nodes that come before `nodes`. */
  scanned?: ScannedNodes;
  samples: ArrayLike<unknown>;
  times: Float64Array;
  start: number;
  end: number;
}

/** A list that was scanned is a typed array. */
const itemsOf = (list: unknown): ArrayLike<unknown> => (list instanceof Int32Array ? list : listOf(list));

export function recordingOf(profile: JsonObject): V8Recording {
  const samples = itemsOf(profile.samples);
  const nodes = isList(profile.nodes) ? profile.nodes : [profile.head];
  if (isList(profile.timestamps)) {
    const times = Float64Array.from(profile.timestamps, numberOf);
    // The legacy start and end are in seconds, which some writers round down.
    const end = times[samples.length] ?? numberOf(profile.endTime) * 1e6;
    return { nodes, samples, times: times.subarray(0, samples.length), start: times[0] ?? NaN, end };
  }
  const start = numberOf(profile.startTime) || 0;
  let time = start;
  const deltas = itemsOf(profile.timeDeltas);
  const times = new Float64Array(deltas.length);
  for (let sample = 0; sample < times.length; sample++) times[sample] = time += numberOf(deltas[sample]);
  return { nodes, samples, times, start, end: numberOf(profile.endTime) };
}

export function earliestTime({ start, times }: V8Recording): number {
  let earliest = start;
  for (let sample = 0; sample < times.length; sample++) if (times[sample] < earliest) earliest = times[sample];
  return earliest;
}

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
  add({ nodes, scanned, samples, times, end }: V8Recording, thread: ThreadIndex, zero: number): void {
    const callNodes = readCallNodes(nodes, this.scripts, this.run, scanned);
    const [idle, running] = [this.run.strings.index('Idle'), this.run.strings.index('Running')];
    if (samples.length === 0) {
      for (let row = 0; row < callNodes.length; row++) {
        const hitCount = callNodes.hitCountOf(row);
        if (hitCount > 0)
          this.counted.add(callNodes.stack[row], hitCount, thread, NaN, callNodes.isIdle[row] ? idle : running);
      }
      return;
    }

    const isTimed = times.length === samples.length && !times.includes(NaN);
    if (!isTimed)
      this.run.notices.warn('The samples do not each have a valid time, so they are counted instead of timed.');
    const { stack, isIdle } = this.nodesOf(samples, callNodes);
    if (!isTimed) {
      for (let sample = 0; sample < stack.length; sample++)
        this.counted.add(stack[sample], 1, thread, NaN, isIdle[sample] ? idle : running);
      return;
    }

    // Deltas can be negative. In time order, each sample lasts until the next.
    const order = ascendingOrder(times);
    const sampleAt = (rank: number): number => (order ? order[rank] : rank);
    const last = times.length - 1;
    const [firstTime, lastTime] = [times[sampleAt(0)], times[sampleAt(last)]];
    const stop = end >= lastTime ? end : lastTime + (lastTime - firstTime) / Math.max(last, 1);
    const toNs = (time: number): number => Math.round((time - zero) * 1e3);
    this.timed.reserve(samples.length);
    for (let rank = 0, time = toNs(firstTime); rank <= last; rank++) {
      const sample = sampleAt(rank);
      const next = toNs(rank < last ? times[sampleAt(rank + 1)] : stop);
      this.timed.add(stack[sample], next - time, thread, time, isIdle[sample] ? idle : running);
      time = next;
    }
  }

  /** Samples point all over the nodes. In short loops of their own, the waits for memory overlap. */
  private nodesOf(samples: ArrayLike<unknown>, callNodes: CallNodes): Pick<CallNodes, 'stack' | 'isIdle'> {
    const stack = new Int32Array(samples.length);
    const isIdle = new Uint8Array(samples.length);
    for (let sample = 0; sample < stack.length; sample++) stack[sample] = callNodes.rowOf(samples[sample]);
    if (stack.includes(NONE)) {
      for (const row of stack)
        if (row === NONE)
          this.run.notices.warn('Some samples name a call node that is not in the file, so they have no stack.');
    }
    for (let sample = 0; sample < stack.length; sample++) {
      const row = stack[sample];
      if (row === NONE) continue;
      stack[sample] = callNodes.stack[row];
      isIdle[sample] = callNodes.isIdle[row];
    }
    return { stack, isIdle };
  }
}
