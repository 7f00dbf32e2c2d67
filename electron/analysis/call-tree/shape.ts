import { NO_STACK, NONE, type FunctionIndex, type Run } from '#shared/model';
import type { PrefixTree } from '#shared/prefix-tree';
import { oncePer } from '../recent-cache';
import { newIntegers, newTree, scratchIntegers } from '../scratch';
import type { BucketIndex, Buckets } from './buckets';

export type NodeIndex = number;

/**
 * A tree of call paths without weights, and where each bucket of a profile ends in it. It depends on the options but
 * not on the range. A parent precedes its children, so one forward pass visits callers first.
 */
export interface Shape {
  length: number;
  func: Int32Array;
  parent: Int32Array;
  nodeOfBucket: Int32Array;
  /** Set where this is another shape with some buckets left out. The two share all that depends only on the nodes. */
  whole?: Shape;
}

/** In `nodeOfBucket`: the bucket's samples are left out. */
export const DROPPED = -2;

function shapeOf(tree: PrefixTree, nodeOfBucket: Int32Array): Shape {
  return { length: tree.length, func: tree.key, parent: tree.parent, nodeOfBucket };
}

/** Merges the frames of each function. */
export function functionShape({ stacks, frames }: Run, buckets: Buckets): Shape {
  // Where each function has one frame there is nothing to merge, and the stacks serve as they are.
  if (new Set(frames.func).size === frames.length && !buckets.stack.includes(NONE)) {
    const func = new Int32Array(stacks.length);
    for (let stack = 0; stack < func.length; stack++) func[stack] = frames.func[stacks.frame[stack]];
    return { length: stacks.length, func, parent: stacks.parent, nodeOfBucket: buckets.stack };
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

/**
 * Makes a new shape by saying where each node goes. `place` is given the place of the node's parent (NONE at a root)
 * and returns a node of `tree`, the parent's own place to leave the frame out, or DROPPED.
 * A stack that is left with no frame becomes the placeholder `emptied`, or is dropped if that is DROPPED.
 */
export function rewrite(
  shape: Shape,
  emptied: FunctionIndex,
  place: (tree: PrefixTree, above: NodeIndex, func: FunctionIndex, node: NodeIndex) => NodeIndex,
): Shape {
  const { func, parent } = shape;
  const moved = scratchIntegers(shape.length);
  const tree = newTree(shape.length + 1, shape.nodeOfBucket.length);
  for (let node = 0; node < shape.length; node++) {
    const above = parent[node] === NONE ? NONE : moved[parent[node]];
    moved[node] = above === DROPPED ? DROPPED : place(tree, above, func[node], node);
  }
  return movedShape(shape, tree, moved, emptied);
}

function movedShape(shape: Shape, tree: PrefixTree, moved: Int32Array, emptied: FunctionIndex): Shape {
  const nodeOfBucket = newIntegers(shape.nodeOfBucket.length);
  for (let bucket = 0; bucket < nodeOfBucket.length; bucket++) {
    const before = shape.nodeOfBucket[bucket];
    const after = before === DROPPED ? DROPPED : moved[before];
    nodeOfBucket[bucket] = after !== NONE ? after : emptied === DROPPED ? DROPPED : tree.child(NONE, emptied);
  }
  return shapeOf(tree, nodeOfBucket);
}

/** The self weight of a frame that is taken out falls to its nearest remaining caller. */
export function withoutFrames(shape: Shape, removed: FunctionSet, emptied: FunctionIndex): Shape {
  return withoutNodes(shape, removed, false, emptied);
}

/** a → b → b → b → c becomes a → b → c. */
export function withoutRepeats(shape: Shape, functionCount: number): Shape {
  return withoutNodes(shape, new Uint8Array(functionCount), true, DROPPED);
}

/** `rewrite` without the call for each node, for the stages that are asked for most. */
function withoutNodes(shape: Shape, removed: FunctionSet, removesRepeats: boolean, emptied: FunctionIndex): Shape {
  const moved = scratchIntegers(shape.length);
  const tree = newTree(shape.length + 1, shape.nodeOfBucket.length);
  for (let next = 0; next < shape.length;) next = moveLine(shape, next, removed, removesRepeats, tree, moved);
  return movedShape(shape, tree, moved, emptied);
}

/** Moves `first`, and the nodes after it for as long as each is the child of the one before. Returns the next node. */
function moveLine(
  { length, func, parent }: Shape,
  first: NodeIndex,
  removed: FunctionSet,
  removesRepeats: boolean,
  tree: PrefixTree,
  moved: Int32Array,
): NodeIndex {
  let above = parent[first] === NONE ? NONE : moved[parent[first]];
  let node = first;
  do {
    const isRepeat = removesRepeats && above !== NONE && tree.key[above] === func[node];
    if (removed[func[node]] === 0 && !isRepeat) above = tree.child(above, func[node]);
    moved[node++] = above;
  } while (node < length && parent[node] === node - 1);
  return node;
}

/** Leaves out whole buckets. The nodes stay as they are. */
export function keepBuckets(shape: Shape, isKept: (bucket: BucketIndex, node: NodeIndex) => boolean): Shape {
  const nodeOfBucket = newIntegers(shape.nodeOfBucket.length);
  for (let bucket = 0; bucket < nodeOfBucket.length; bucket++) {
    const node = shape.nodeOfBucket[bucket];
    nodeOfBucket[bucket] = node !== DROPPED && isKept(bucket, node) ? node : DROPPED;
  }
  return { ...shape, nodeOfBucket, whole: shape.whole ?? shape };
}

/** A 1 for each function that is in the set. */
export type FunctionSet = Uint8Array;

export function functionsWhere(run: Run, test: (func: FunctionIndex) => boolean): FunctionSet {
  const set = new Uint8Array(run.functions.length);
  for (let func = 0; func < set.length; func++) set[func] = Number(test(func));
  return set;
}

/** A 1 for each node whose path holds one of the functions. It is scratch memory. */
export function pathsThrough({ length, func, parent }: Shape, functions: FunctionSet): Uint8Array {
  const through = new Uint8Array(scratchIntegers((length >> 2) + 1).buffer, 0, length);
  for (let node = 0, isThrough = 0; node < length; node++) {
    if (parent[node] !== node - 1) isThrough = parent[node] === NONE ? 0 : through[parent[node]];
    through[node] = isThrough |= functions[func[node]];
  }
  return through;
}

const runningInWhole = oncePer(({ func, nodeOfBucket }: Shape): Int32Array => {
  const running = newIntegers(nodeOfBucket.length);
  for (let bucket = 0; bucket < running.length; bucket++)
    if (nodeOfBucket[bucket] !== DROPPED) running[bucket] = func[nodeOfBucket[bucket]];
  return running;
});

/** By bucket, the innermost function. Kept, because looking it up among the nodes misses the cache every time. */
export const runningFunctions = (shape: Shape): Int32Array => runningInWhole(shape.whole ?? shape);

/** The functions from `node` outwards. */
export function functionsAbove({ func, parent }: Shape, node: NodeIndex): FunctionIndex[] {
  const functions: FunctionIndex[] = [];
  for (let current = node; current !== NONE; current = parent[current]) functions.push(func[current]);
  return functions;
}
