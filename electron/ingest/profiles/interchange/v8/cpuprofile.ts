import type { RunBuilder } from '../../../run/run-builder';
import { listOf, objectOf, type JsonObject } from '../json-values';
import type { ProfileScanner } from './profile-scanner';
import { earliestTime, recordingOf, V8Samples } from './samples';

/** A sampling heap profile has a `head` too, but it is weighed by `selfSize`. */
export function isCpuProfile({ nodes, head }: JsonObject): boolean {
  const root = objectOf(listOf(nodes)[0] ?? head);
  return ('callFrame' in root || 'functionName' in root) && !('selfSize' in root);
}

/** V8's `.cpuprofile`, which holds one thread and does not name it. */
export function addCpuProfile(parsed: JsonObject, run: RunBuilder, scanner?: ProfileScanner): void {
  const { profile, scanned } = scanner?.restore(parsed) ?? { profile: parsed };
  const recording = { ...recordingOf(profile), scanned };
  new V8Samples(run).add(recording, run.thread({ name: 'JavaScript' }), earliestTime(recording));
}
