import { NONE, type Profile, type Run, type StackIndex } from '#shared/model';
import { bucketsOf } from './call-tree/buckets';

const WAITING_STATE = /^(?:Blocked|Idle|Waiting|Suspended|Uninterruptible|Terminated)$/;

/** Where a thread sleeps. Calls such as `read` can be either work or waiting, and are left out. */
const WAITING_FUNCTION = new RegExp(
  `^(?:${[
    /mach_msg2?(?:_overwrite)?_trap|mach_wait_until|semaphore_\w*wait\w*_trap|swtch_pri|thread_switch/,
    /_*(?:psynch_(?:cvwait|mutexwait|rw_\w+lock)|workq_kernreturn|semwait_signal\w*|ulock_wait2?|sigsuspend\w*|sigwait)/,
    /_*(?:kevent(?:64|_id|_qos)?|p?select\S*|p?poll|accept|wait4|epoll_p?wait|futex_wait\w*|nanosleep)/,
    /\(idle\)|machine_idle|cpu_idle|native_safe_halt|intel_idle|runtime\.(?:gopark|futex|usleep)/,
  ]
    .map(({ source }) => source)
    .join('|')})$`,
);

/** The innermost function outside the kernel, if the stack has one. */
function userFunctionOf({ stacks, frames, functions }: Run, stack: StackIndex): number {
  let current = stack;
  while (stacks.parent[current] !== NONE && functions.origin[frames.func[stacks.frame[current]]] === 'kernel') {
    current = stacks.parent[current];
  }
  return frames.func[stacks.frame[current]];
}

const known = new WeakMap<Profile, Uint8Array>();

/** A 1 for each bucket whose thread was waiting: by its state if the format has one, and else by where it stood. */
export function idleBuckets(run: Run, profile: Profile): Uint8Array {
  const { length, stack, state } = bucketsOf(profile);
  const waits: (boolean | undefined)[] = Array.from(run.functions.symbol, () => undefined);
  const isIdle = (bucket: number): boolean => {
    if (state[bucket] !== NONE) return WAITING_STATE.test(run.strings[state[bucket]]);
    if (stack[bucket] === NONE) return false;
    const func = userFunctionOf(run, stack[bucket]);
    return (waits[func] ??= WAITING_FUNCTION.test(run.functions.symbol[func]));
  };
  const idle =
    known.get(profile) ?? new Uint8Array(length).map((_, bucket) => Number(profile.kind === 'cpu' && isIdle(bucket)));
  known.set(profile, idle);
  return idle;
}
