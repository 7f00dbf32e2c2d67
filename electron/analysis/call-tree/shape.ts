import { NO_STACK, NONE, type FunctionIndex, type Run } from '#shared/model';
import { PrefixTree } from '#shared/prefix-tree';

export type NodeIndex = number;

/** A tree of call paths without weights. A parent precedes its children, so one forward pass visits callers first. */
export interface Nodes {
  length: number;
  func: Int32Array;
  parent: Int32Array;
}

/** The call paths of all of a run's stacks. It depends on the options but not on the range. */
export interface Shape extends Nodes {
  /** Indexed by stack + 1, so that a sample without a stack needs no special case. */
  nodeOfStack: Int32Array;
}

/** In `nodeOfStack`: the stack's samples are left out. */
export const DROPPED = -2;

export const nodesOf = (tree: PrefixTree): Nodes => ({ length: tree.length, func: tree.key, parent: tree.parent });

/** Merges the frames of each function. */
export function functionShape({ stacks, frames }: Run): Shape {
  const tree = new PrefixTree(stacks.length + 1);
  const nodeOfStack = new Int32Array(stacks.length + 1);
  nodeOfStack[0] = NONE;
  for (let stack = 0; stack < stacks.length; stack++) {
    nodeOfStack[stack + 1] = tree.child(nodeOfStack[stacks.parent[stack] + 1], frames.func[stacks.frame[stack]]);
  }
  nodeOfStack[0] = tree.child(NONE, NO_STACK);
  return { ...nodesOf(tree), nodeOfStack };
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
  const tree = new PrefixTree(shape.length + 1);
  const moved = new Int32Array(shape.length);
  for (let node = 0; node < shape.length; node++) {
    const above = parent[node] === NONE ? NONE : moved[parent[node]];
    moved[node] = above === DROPPED ? DROPPED : place(tree, above, func[node], node);
  }

  const emptiedNode = emptied === DROPPED ? DROPPED : tree.child(NONE, emptied);
  const nodeOfStack = new Int32Array(shape.nodeOfStack.length);
  for (let stack = 0; stack < nodeOfStack.length; stack++) {
    const before = shape.nodeOfStack[stack];
    const after = before === DROPPED ? DROPPED : moved[before];
    nodeOfStack[stack] = after === NONE ? emptiedNode : after;
  }
  return { ...nodesOf(tree), nodeOfStack };
}

/** A 1 for each function that is in the set. */
export type FunctionSet = Uint8Array;

export function functionsWhere(run: Run, test: (func: FunctionIndex) => boolean): FunctionSet {
  const set = new Uint8Array(run.functions.length);
  for (let func = 0; func < set.length; func++) set[func] = Number(test(func));
  return set;
}

/** A 1 for each node whose path holds one of the functions. */
export function pathsThrough({ length, func, parent }: Nodes, functions: FunctionSet): Uint8Array {
  const through = new Uint8Array(length);
  for (let node = 0; node < length; node++) {
    through[node] = functions[func[node]] || (parent[node] === NONE ? 0 : through[parent[node]]);
  }
  return through;
}
