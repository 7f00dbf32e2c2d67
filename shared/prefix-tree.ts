import { NONE } from './model';
import { grownLength } from './typed-arrays';

/**
 * Interns paths of integer keys: a node is a key under a parent node, and a parent precedes its children.
 *
 * Most nodes of a call tree are only children, added straight after their parents. Those are found by their place, and
 * only the rest go through the hash table. That keeps the table small and nearly every look-up in the cache.
 */
export class PrefixTree {
  length = 0;
  key: Int32Array;
  parent: Int32Array;
  /** Holds node + 1, so that a zero is empty. */
  private slots: Int32Array;
  private slotsInUse = 0;

  /** `slots` is a power of two of zeros. */
  constructor(
    { key, parent, slots }: Record<'key' | 'parent' | 'slots', Int32Array> = {
      key: new Int32Array(1024),
      parent: new Int32Array(1024),
      slots: new Int32Array(1024),
    },
  ) {
    this.key = key;
    this.parent = parent;
    this.slots = slots;
  }

  /** The node for `key` under `parent` (NONE for a root), added if it is new. */
  child(parent: number, key: number): number {
    const next = parent + 1;
    if (next === this.length) return this.append(parent, key);
    return this.key[next] === key && this.parent[next] === parent ? next : this.laterChild(parent, key);
  }

  /** The node for the keys from `from` up to `to` under `parent`. A key that has a 1 in `skipped` is left out. */
  descendant(parent: number, keys: Int32Array, from: number, to: number, skipped: Uint8Array): number {
    let node = parent;
    let next = from;
    // Nothing is below the newest node yet, so from there on nothing is looked up.
    for (; next < to && node + 1 !== this.length; next++)
      if (skipped[keys[next]] === 0) node = this.child(node, keys[next]);
    return next < to ? this.appendLine(keys, next, to, skipped) : node;
  }

  /** Every key is written, and a skipped one overwritten: a branch here would be mispredicted half of the time. */
  private appendLine(keys: Int32Array, from: number, to: number, skipped: Uint8Array): number {
    this.reserve(this.length + to - from);
    const { key, parent } = this;
    let { length } = this;
    for (let next = from; next < to; next++) {
      key[length] = keys[next];
      parent[length] = length - 1;
      length += 1 - skipped[keys[next]];
    }
    this.length = length;
    return length - 1;
  }

  private laterChild(parent: number, key: number): number {
    const slot = this.slotOf(parent, key);
    return this.slots[slot] !== 0 ? this.slots[slot] - 1 : this.fill(slot, this.append(parent, key));
  }

  /** For nodes that were not added by `child`: puts one under `parent`, unless an earlier call put its key there. */
  adopt(parent: number, node: number): number {
    const slot = this.slotOf(parent, this.key[node]);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.parent[node] = parent;
    return this.fill(slot, node);
  }

  private fill(slot: number, node: number): number {
    this.slots[slot] = node + 1;
    if (++this.slotsInUse * 2 > this.slots.length) this.growSlots();
    return node;
  }

  private slotOf(parent: number, key: number): number {
    const mask = this.slots.length - 1;
    const hash = Math.imul(parent, 0x9e3779b1) ^ Math.imul(key, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const node = this.slots[slot] - 1;
      if (node === NONE || (this.key[node] === key && this.parent[node] === parent)) return slot;
    }
  }

  private growSlots(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (const entry of old) {
      if (entry !== 0) this.slots[this.slotOf(this.parent[entry - 1], this.key[entry - 1])] = entry;
    }
  }

  private append(parent: number, key: number): number {
    this.reserve(this.length + 1);
    this.key[this.length] = key;
    this.parent[this.length] = parent;
    return this.length++;
  }

  private reserve(length: number): void {
    if (length <= this.key.length) return;
    const capacity = Math.max(length, grownLength(this.length));
    this.key = resized(this.key, capacity);
    this.parent = resized(this.parent, capacity);
  }
}

function resized(values: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(values);
  return larger;
}
