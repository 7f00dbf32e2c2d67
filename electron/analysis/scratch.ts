/** For a large tree, getting fresh memory from the system takes longer than the pass that uses it. */

/** A shape takes an integer for each node, and with its weights about this many for each chain. */
const SPARE_PER_CHAIN = 9;
/** Each new stock brings a garbage collection nearer, so one lasts for more than a shape. */
const SHAPES_PER_STOCK = 2.1;
/** A smaller array is cheap, and would keep all the spare memory alive. */
const MIN_SPARE_LENGTH = 1 << 14;
const STOCKED_AT_ONCE = 1 << 19;

let scratch = new Int32Array(0);
let spare = new Int32Array(0);
let workspace = new Int32Array(0);
let workspaceInUse = 0;
let largestShape = 0;
/** How much of the end of `spare` the system has yet to hand over. */
let unwritten = 0;

/** Integers of any value, valid until the next call. Passes share these for what they do not keep. */
export function scratchIntegers(length: number): Int32Array {
  if (scratch.length < length) scratch = new Int32Array(length);
  return scratch.subarray(0, length);
}

/** Zeros for work that needs several arrays at once. They are valid until the workspace is cleared. */
export function workIntegers(length: number): Int32Array {
  const taken = workspace.subarray(workspaceInUse, (workspaceInUse += length));
  return taken.length === length ? taken : new Int32Array(length);
}

/** Also makes room for as much as the work before needed. */
export function clearWorkspace(): void {
  if (workspaceInUse > workspace.length) workspace = new Int32Array(Math.ceil(workspaceInUse * 1.5));
  else workspace.fill(0, 0, workspaceInUse);
  workspaceInUse = 0;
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

/** Has enough memory kept spare for another shape of this size. */
export function expectShapes(nodeCount: number, chainCount: number): void {
  largestShape = Math.max(largestShape, nodeCount + chainCount * SPARE_PER_CHAIN);
}

/**
 * Gets a little of the memory for the next tree ahead of time, and says whether there is more to get.
 * Writing to it is what makes the system hand it over.
 */
export function stockSpareMemory(): boolean {
  if (spare.length < largestShape) {
    spare = new Int32Array(Math.ceil(largestShape * SHAPES_PER_STOCK));
    unwritten = spare.length;
  }
  const from = Math.max(0, spare.length - unwritten);
  spare.fill(0, from, from + STOCKED_AT_ONCE);
  unwritten = Math.max(0, spare.length - from - STOCKED_AT_ONCE);
  return unwritten > 0;
}

export function releaseScratchArrays(): void {
  scratch = new Int32Array(0);
  spare = new Int32Array(0);
  workspace = new Int32Array(0);
  [workspaceInUse, largestShape] = [0, 0];
}
