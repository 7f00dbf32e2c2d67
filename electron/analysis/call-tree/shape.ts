import { NO_STACK, NONE, type FunctionIndex, type Run } from '#shared/model';
import type { PrefixTree } from '#shared/prefix-tree';
import { oncePer } from '../recent-cache';
import { newIntegers, newTree, scratchIntegers } from '../scratch';
import type { BucketIndex, Buckets } from './buckets';

export type NodeIndex = number;

export interface Grafts {
  /** Where the other shape's chains end. */
  lastNode: Int32Array;
  /** The nodes that have a new parent. */
  moved: NodeIndex[];
}

/** Says that each stack holds the functions that it holds in another shape, but for some. */
export interface Thinning {
  from: Shape;
  removed: FunctionSet;
}

interface Nodes {
  length: number;
  func: Int32Array;
  parent: Int32Array;
  /** Set where these are the nodes of another shape. */
  grafts?: Grafts;
}

/**
 * A tree of call paths without weights, and where each bucket of a profile ends in it. It depends on the options but
 * not on the range. A parent precedes its children, so one forward pass visits callers first.
 */
export class Shape implements Nodes {
  readonly length: number;
  readonly func: Int32Array;
  readonly parent: Int32Array;
  readonly grafts: Grafts | undefined;
  /** This shape, or another from which it only leaves out buckets. The two share all that depends on the nodes alone. */
  readonly whole: Shape;
  thinning: Thinning | null = null;

  constructor(
    { length, func, parent, grafts }: Nodes,
    readonly nodeOfBucket: Int32Array,
    whole?: Shape,
  ) {
    this.length = length;
    this.func = func;
    this.parent = parent;
    this.grafts = grafts;
    this.whole = whole ?? this;
  }
}

/** In `nodeOfBucket`: the bucket's samples are left out. */
export const DROPPED = -2;

export function shapeOf(tree: PrefixTree, nodeOfBucket: Int32Array, grafts?: Grafts): Shape {
  return new Shape({ length: tree.length, func: tree.key, parent: tree.parent, grafts }, nodeOfBucket);
}

/** Notes that `shape` only takes the `removed` functions, and repeats of others, out of the stacks of `before`. */
export function asThinned(shape: Shape, before: Shape, removed: FunctionSet): Shape {
  // Going back to the first keeps the shapes in between from staying alive.
  const earlier = before.whole.thinning;
  shape.thinning = earlier
    ? { from: earlier.from, removed: removed.map((isRemoved, func) => isRemoved | earlier.removed[func]) }
    : { from: before.whole, removed };
  return shape;
}

/** Merges the frames of each function. */
export function functionShape({ stacks, frames, functions }: Run, buckets: Buckets): Shape {
  // Where each function has one frame there is nothing to merge, and the stacks serve as they are.
  if (areDistinct(frames.func, functions.length) && !buckets.stack.includes(NONE)) {
    const func = lookedUp(stacks.frame, frames.func);
    return new Shape({ length: stacks.length, func, parent: stacks.parent }, buckets.stack);
  }
  const nodeOfStack = scratchIntegers(stacks.length);
  const tree = newTree(stacks.length + 1, buckets.length);
  for (let stack = 0; stack < stacks.length; stack++) {
    const parent = stacks.parent[stack];
    nodeOfStack[stack] = tree.child(parent === NONE ? NONE : nodeOfStack[parent], frames.func[stacks.frame[stack]]);
  }
  const nodeOfBucket = buckets.stack.map((stack) => (stack === NONE ? tree.child(NONE, NO_STACK) : nodeOfStack[stack]));
  return shapeOf(tree, nodeOfBucket);
}

function areDistinct(indices: Int32Array, limit: number): boolean {
  const isSeen = new Uint8Array(limit);
  return indices.every((index) => isSeen[index]++ === 0);
}

function lookedUp(indices: Int32Array, table: Int32Array): Int32Array {
  const values = new Int32Array(indices.length);
  for (let place = 0; place < values.length; place++) values[place] = table[indices[place]];
  return values;
}

/** Leaves out whole buckets. The nodes stay as they are. */
export function keepBuckets(shape: Shape, isKept: (bucket: BucketIndex) => boolean): Shape {
  const nodeOfBucket = newIntegers(shape.nodeOfBucket.length);
  for (let bucket = 0; bucket < nodeOfBucket.length; bucket++) {
    const node = shape.nodeOfBucket[bucket];
    nodeOfBucket[bucket] = node !== DROPPED && isKept(bucket) ? node : DROPPED;
  }
  return new Shape(shape, nodeOfBucket, shape.whole);
}

/** A 1 for each function that is in the set. */
export type FunctionSet = Uint8Array;

export function functionsWhere(run: Run, test: (func: FunctionIndex) => boolean): FunctionSet {
  const set = new Uint8Array(run.functions.length);
  for (let func = 0; func < set.length; func++) set[func] = Number(test(func));
  return set;
}

const runningInWhole = oncePer(({ func, nodeOfBucket }: Shape): Int32Array => {
  const running = newIntegers(nodeOfBucket.length);
  for (let bucket = 0; bucket < running.length; bucket++)
    if (nodeOfBucket[bucket] !== DROPPED) running[bucket] = func[nodeOfBucket[bucket]];
  return running;
});

/** By bucket, the innermost function. Kept, because looking it up among the nodes misses the cache every time. */
export const runningFunctions = (shape: Shape): Int32Array => runningInWhole(shape.whole);

/** The functions from `node` outwards. */
export function functionsAbove({ func, parent }: Shape, node: NodeIndex): FunctionIndex[] {
  const functions: FunctionIndex[] = [];
  for (let current = node; current !== NONE; current = parent[current]) functions.push(func[current]);
  return functions;
}
