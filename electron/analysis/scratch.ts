/** For a large tree, getting fresh memory from the system takes longer than the pass that uses it. */
import { PrefixTree } from '#shared/prefix-tree';

/** A shape and its outline take about this many integers for each node. */
const SPARE_PER_NODE = 3.5;
/** A smaller array is cheap, and would keep all the spare memory alive. */
const MIN_SPARE_LENGTH = 1 << 14;
const STOCKED_AT_ONCE = 1 << 19;

let scratch = new Int32Array(0);
let spare = new Int32Array(0);
let largestTree = 0;
/** How much of the end of `spare` the system has yet to hand over. */
let unwritten = 0;

/** Integers of any value, valid until the next call. Passes share these for what they do not keep. */
export function scratchIntegers(length: number): Int32Array {
  if (scratch.length < length) scratch = new Int32Array(length);
  return scratch.subarray(0, length);
}

/** Zeros to keep, from the spare memory while it lasts. */
export function newIntegers(length: number): Int32Array {
  const isSpare = length >= MIN_SPARE_LENGTH && length <= spare.length;
  // Both cases run the same operations. On meeting a new one, V8 would discard the code of every pass that calls this.
  const taken = spare.subarray(0, isSpare ? length : 0);
  // An even step keeps the rest aligned for floats.
  spare = spare.subarray(taken.length + (taken.length % 2));
  return isSpare ? taken : new Int32Array(length);
}

export function newFloats(length: number): Float64Array {
  const { buffer, byteOffset } = newIntegers(2 * length);
  return new Float64Array(buffer, byteOffset, length);
}

/** A tree of at most `capacity` nodes, which forks about `forks` times. */
export function newTree(capacity: number, forks: number): PrefixTree {
  largestTree = Math.max(largestTree, capacity);
  const slots = newIntegers(2 ** Math.ceil(Math.log2(2 * forks + 2)));
  return new PrefixTree({ key: newIntegers(capacity + 1), parent: newIntegers(capacity + 1), slots });
}

/**
 * Gets a little of the memory for the next tree ahead of time, and says whether there is more to get.
 * Writing to it is what makes the system hand it over.
 */
export function stockSpareMemory(): boolean {
  const wanted = Math.ceil(largestTree * SPARE_PER_NODE);
  if (spare.length < wanted * 0.8) [spare, unwritten] = [new Int32Array(wanted), wanted];
  const from = Math.max(0, spare.length - unwritten);
  spare.fill(0, from, from + STOCKED_AT_ONCE);
  unwritten = Math.max(0, spare.length - from - STOCKED_AT_ONCE);
  return unwritten > 0;
}

export function releaseScratchArrays(): void {
  scratch = new Int32Array(0);
  spare = new Int32Array(0);
  largestTree = 0;
}
