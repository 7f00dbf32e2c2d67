import { tableXml } from '../../testing/xctrace-fixtures';

/** Three intervals of 100 ms on two CPUs. Cycles per instruction are 1, 2 and 4, and then CPU1 has no cache count. */
export const PERF_PER_CPU = [
  ['0.100000000', 100, 300, 200, 200, 1, 2],
  ['0.200000000', 200, 200, 100, 100, 3, 4],
  ['0.300000000', 100, 100, 50, 0, 5, '<not counted>'],
]
  .flatMap(([time, ...counts]) =>
    counts.map(
      (count, at) =>
        `     ${time},CPU${at % 2},${count},,${['cycles', 'instructions', 'cache-misses'][at >> 1]},100000000,100.00,,\n`,
    ),
  )
  .join('');

const thread = (name: string, tid: number): string =>
  `<thread fmt="${name} (0x${tid}) (Shop, pid: 7)"><tid>${tid}</tid><process fmt="Shop (7)"><pid>7</pid></process></thread>`;
const [MAIN, LOADER] = [thread('Main Thread', 1), thread('Loader', 2)];
const core = (cpu: number | null): string =>
  cpu === null ? '<sentinel/>' : `<core fmt="CPU ${cpu} (P Core)">${cpu}</core>`;
const text = (type: string, value: string): string => `<${type} fmt="${value}">${value}</${type}>`;
const ms = (type: string, value: number): string => `<${type}>${value * 1e6}</${type}>`;
const stack = (name: string): string => `<backtrace><frame name="${name}"/><frame name="main"/></backtrace>`;

const STATES: [start: number, duration: number, thread: string, state: string, cpu: number | null][] = [
  [0, 30, MAIN, 'Running', 1],
  [0, 30, LOADER, 'Runnable', null],
  [30, 50, MAIN, 'Blocked', 1],
  [30, 70, LOADER, 'Running', 1],
  [80, 20, MAIN, 'Running', 0],
];

export const THREAD_STATES = tableXml(
  'thread-state',
  'start:start-time thread:thread state:thread-state duration:duration core:core',
  STATES.map(
    ([start, duration, owner, state, cpu]) =>
      ms('start-time', start) + owner + text('thread-state', state) + ms('duration', duration) + core(cpu),
  ),
);

export const CONTEXT_SWITCHES = tableXml(
  'context-switch',
  'time:event-time thread:thread event:sched-event cpu:core',
  STATES.map(
    ([start, , owner, state, cpu]) => ms('event-time', start) + owner + text('sched-event', state) + core(cpu),
  ),
);

const CALLS: [start: number, thread: string, call: string, onCore: number, waiting: number, caller: string][] = [
  [5, MAIN, 'read', 1, 2, 'loadPrices'],
  [30, MAIN, 'psynch_cvwait', 1, 49, 'awaitImages'],
  [40, LOADER, 'read', 2, 8, 'loadImage'],
];

export const SYSTEM_CALLS = tableXml(
  'syscall',
  'start:start-time duration:duration thread:thread call:syscall cputime:duration-on-core waittime:duration-waiting stack:backtrace',
  CALLS.map(
    ([start, owner, call, onCore, waiting, caller]) =>
      ms('start-time', start) +
      ms('duration', onCore + waiting) +
      owner +
      text('syscall', call) +
      ms('duration-on-core', onCore) +
      ms('duration-waiting', waiting) +
      stack(caller),
  ),
);

const SAMPLES: [cpu: number, func: string, counts: string][] = [
  [0, 'draw', '100 50'],
  [2, 'sort', '900 100'],
  [0, 'draw', '200 250'],
];

export const COUNTER_SAMPLES = tableXml(
  'counters-profile',
  'time:sample-time thread:thread core:core stack:backtrace weight:weight counters-array:pmc-events',
  SAMPLES.map(
    ([cpu, func, counts], at) =>
      ms('sample-time', at) + MAIN + core(cpu) + stack(func) + ms('weight', 1) + text('pmc-events', counts),
  ),
);

export const COUNTER_CONTENTS = `<?xml version="1.0"?><trace-toc><run number="1"><data>
<table schema="counters-profile" pmc-events="&quot;FIXED_CYCLES&quot; &quot;INST_ALL&quot;"/></data></run></trace-toc>`;
