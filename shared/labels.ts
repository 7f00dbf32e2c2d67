import type { Thread, ViolationKind } from './model';

export const VIOLATION_KIND_NAMES: Record<ViolationKind, string> = {
  'main-thread-checker': 'Main Thread Checker',
};

/** Names a thread as Instruments does: its name, then its id in hex. */
export function threadLabel({ name, tid }: Pick<Thread, 'name' | 'tid'>): string {
  const title = name || 'Thread';
  return tid === null ? title : `${title} 0x${tid.toString(16)}`;
}
