/** Thread states as Instruments colours them, but for red, and then the kinds of page fault. */
const COLOURS = new Map([
  ['Running', '--box-1'],
  ['Runnable', '--box-match'],
  ['Preempted', '--span-hitch'],
  ['Interrupted', '--box-3'],
  ['Uninterruptible', '--box-6'],
  ['Suspended', '--box-2'],
  ['Blocked', '--box-system'],
  ['Wait', '--box-system'],
  ['Idle', '--stripe'],
  ['Terminating', '--box-kernel'],
  ['Terminated', '--box-kernel'],
  ['Unknown', '--box-kernel'],
  ['Zero Fill', '--box-2'],
  ['Copy On Write', '--box-3'],
  ['Page Cache Hit', '--box-4'],
  ['File Backed Page In', '--span-hitch'],
  ['Decompress Memory', '--box-6'],
]);

/** The theme's variable for a thread state or a kind of fault. */
export const stateColour = (state: string): string => COLOURS.get(state) ?? '--box-1';
