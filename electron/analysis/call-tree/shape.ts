import { NO_STACK, NONE, type FunctionIndex, type Run } from '#shared/model';
import type { PrefixTree } from '#shared/prefix-tree';
import { newIntegers, newTree, scratchArrays } from '../scratch';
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
  const [zeros, nodeOfStack] = scratchArrays(2, stacks.length + 3);
  const tree = newTree(stacks.length + 1, buckets.length, zeros);
  for (let stack = 0; stack < stacks.length; stack++) {
    const parent = stacks.parent[stack];
    nodeOfStack[stack] = tree.child(parent === NONE ? NONE : nodeOfStack[parent], frames.func[stacks.frame[stack]]);
  }
  const nodeOfBucket = buckets.stack.map((stack) => (stack === NONE ? tree.child(NONE, NO_STACK) : nodeOfStack[stack]));
  return depthFirst(shapeOf(tree, nodeOfBucket));
}

/** Numbers the nodes so that each subtree is one stretch. A later pass then finds each parent still in the cache. */
function depthFirst({ length, func, parent, nodeOfBucket }: Shape): Shape {
  // `next` is by node + 1, and holds the number of its next child.
  const [size, moved, next] = scratchArrays(3, length + 3);
  for (let node = length - 1; node >= 0; node--) {
    size[node]++;
    if (parent[node] !== NONE) size[parent[node]] += size[node];
  }
  const ordered = { length, func: new Int32Array(length), parent: new Int32Array(length) };
  for (let node = 0; node < length; node++) {
    const place = (moved[node] = next[parent[node] + 1]);
    next[parent[node] + 1] += size[node];
    next[node + 1] = place + 1;
    ordered.func[place] = func[node];
    ordered.parent[place] = parent[node] === NONE ? NONE : moved[parent[node]];
  }
  return { ...ordered, nodeOfBucket: nodeOfBucket.map((node) => moved[node]) };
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
  const [zeros, moved] = scratchArrays(2, shape.length + 3);
  const tree = newTree(shape.length + 1, shape.nodeOfBucket.length, zeros);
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
  // `rewrite` without the call for each node, as this is the stage that is asked for most.
  const { length, func, parent } = shape;
  const [zeros, moved] = scratchArrays(2, length + 3);
  const tree = newTree(length + 1, shape.nodeOfBucket.length, zeros);
  for (let node = 0; node < length; node++) {
    const above = parent[node] === NONE ? NONE : moved[parent[node]];
    moved[node] = removed[func[node]] ? above : tree.child(above, func[node]);
  }
  return movedShape(shape, tree, moved, emptied);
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
  const through = new Uint8Array(scratchArrays(1, (length >> 2) + 1)[0].buffer, 0, length);
  for (let node = 0; node < length; node++) {
    through[node] = functions[func[node]] || (parent[node] === NONE ? 0 : through[parent[node]]);
  }
  return through;
}

/** The functions from `node` outwards. */
export function functionsAbove({ func, parent }: Shape, node: NodeIndex): FunctionIndex[] {
  const functions: FunctionIndex[] = [];
  for (let current = node; current !== NONE; current = parent[current]) functions.push(func[current]);
  return functions;
}
