/** A slot holds a bucket + 1 (zero is empty) beside its key, so that a look-up touches one place in memory. */
const BUCKET = 0;
const STACK = 1;
const THREAD = 2;
const STATE = 3;
const SLOT_SIZE = 4;

/** Numbers the combinations of stack, thread and state in the order in which they are first seen. */
export class BucketTable {
  length = 0;
  private slots = new Int32Array(256 * SLOT_SIZE);

  bucketOf(stack: number, thread: number, state: number): number {
    const slot = this.slotOf(stack, thread, state);
    if (this.slots[slot + BUCKET] !== 0) return this.slots[slot + BUCKET] - 1;
    this.fill(slot, ++this.length, stack, thread, state);
    if (this.length * 2 * SLOT_SIZE > this.slots.length) this.grow();
    return this.length - 1;
  }

  columns(): Record<'stack' | 'thread' | 'state', Int32Array> {
    const { slots, length } = this;
    const [stack, thread, state] = [new Int32Array(length), new Int32Array(length), new Int32Array(length)];
    for (let slot = 0; slot < slots.length; slot += SLOT_SIZE) {
      const bucket = slots[slot + BUCKET] - 1;
      if (bucket < 0) continue;
      stack[bucket] = slots[slot + STACK];
      thread[bucket] = slots[slot + THREAD];
      state[bucket] = slots[slot + STATE];
    }
    return { stack, thread, state };
  }

  private slotOf(stack: number, thread: number, state: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(stack, 0x9e3779b1) ^ Math.imul(thread, 0x85ebca6b) ^ Math.imul(state, 0xc2b2ae35);
    for (let slot = ((hash ^ (hash >>> 15)) << 2) & mask; ; slot = (slot + SLOT_SIZE) & mask) {
      if (slots[slot + BUCKET] === 0) return slot;
      if (slots[slot + STACK] === stack && slots[slot + THREAD] === thread && slots[slot + STATE] === state)
        return slot;
    }
  }

  private fill(slot: number, entry: number, stack: number, thread: number, state: number): void {
    const { slots } = this;
    slots[slot + BUCKET] = entry;
    slots[slot + STACK] = stack;
    slots[slot + THREAD] = thread;
    slots[slot + STATE] = state;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += SLOT_SIZE) {
      if (old[from + BUCKET] === 0) continue;
      const stack = old[from + STACK];
      const thread = old[from + THREAD];
      const state = old[from + STATE];
      this.fill(this.slotOf(stack, thread, state), old[from + BUCKET], stack, thread, state);
    }
  }
}
