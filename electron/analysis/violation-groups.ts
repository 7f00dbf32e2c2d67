import type { ViolationDetail, ViolationGroup } from '#shared/answers';
import { parseFilter } from '#shared/filter';
import { threadLabel } from '#shared/labels';
import { NONE, type Run, type StackIndex, type TimeRange, type Violation } from '#shared/model';
import { describeStack } from './describe';
import { isInRange } from './range';
import { oncePer } from './recent-cache';

export interface GroupWithEvents extends ViolationGroup {
  events: Violation[];
}

type Blame = Pick<ViolationGroup, 'key' | 'caller'>;

/** One mistake is one API called from one function of the app, whatever the thread, address or offset. */
export const blameOf = oncePer((run: Run): Blame[] => {
  const callers = new Map<StackIndex, Blame['caller']>();
  return run.violations.map(({ kind, title, stack }) => {
    if (!callers.has(stack))
      callers.set(stack, describeStack(run, stack).find(({ origin }) => origin === 'app') ?? null);
    const caller = callers.get(stack) ?? null;
    return { key: JSON.stringify([kind, title, caller?.symbol, caller?.library]), caller };
  });
});

/** The most frequent first. */
export function groupViolations(run: Run, range: TimeRange | null = null, filter = ''): GroupWithEvents[] {
  const blames = blameOf(run);
  const passesFilter = violationFilter(run, filter);
  const groups = new Map<string, GroupWithEvents>();
  for (const [index, violation] of run.violations.entries()) {
    const { kind, title, time } = violation;
    if (!isInRange(time, range) || !passesFilter(violation)) continue;
    const blame = blames[index];
    const group = groups.get(blame.key) ?? { ...blame, kind, title, count: 0, firstTime: time, events: [] };
    groups.set(blame.key, group);
    group.count = group.events.push(violation);
  }
  return [...groups.values()].sort((a, b) => b.count - a.count);
}

function violationFilter(run: Run, filter: string): (violation: Violation) => boolean {
  const { terms } = parseFilter(filter);
  if (terms.length === 0) return () => true;
  return ({ title, stack }) => {
    const frames = describeStack(run, stack);
    return terms.every((term) => {
      const isFound = term.matches(title, null) || frames.some(({ name, library }) => term.matches(name, library));
      return isFound !== term.isExcluded;
    });
  };
}

export function describeViolation(run: Run, { stack, thread, ...facts }: Violation): ViolationDetail {
  return {
    ...facts,
    thread: thread === NONE ? null : threadLabel(run.threads[thread]),
    frames: describeStack(run, stack),
  };
}
