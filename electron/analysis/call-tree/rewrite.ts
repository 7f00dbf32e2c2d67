import { NONE, type FunctionIndex } from '#shared/model';
import { newIntegers } from '../scratch';
import { chainsInUse, chainsOf, type ChainIndex } from './chains';
import { CopiedTree, GraftedTree, type NewTree } from './new-trees';
import { asThinned, DROPPED, shapeOf, type FunctionSet, type NodeIndex, type Shape } from './shape';

/** Carries the frames of one chain over into a new tree. Those that it is not told to skip are kept. */
export class ChainCursor {
  chain: ChainIndex = 0;
  caller: ChainIndex = 0;
  /** The chain's nodes that are neither kept nor skipped yet. */
  first: NodeIndex = 0;
  end: NodeIndex = 0;
  /** The node of the new tree that the next frame goes under, or NONE. DROPPED leaves out all that is below. */
  place: NodeIndex = NONE;

  constructor(private readonly tree: NewTree) {}

  keepUpTo(node: NodeIndex): void {
    this.place = this.tree.keep(this.place, this.first, node);
    this.first = node;
  }

  skipUpTo(node: NodeIndex): void {
    this.first = node;
  }

  /** Its self weight falls to the nearest caller that is kept. */
  leaveOut(node: NodeIndex): void {
    this.keepUpTo(node);
    this.skipUpTo(node + 1);
  }

  /** Keeps a frame that was left out after all, for the frames that come next. */
  bringBack(node: NodeIndex): void {
    this.place = this.tree.keep(this.place, node, node + 1);
  }
}

/** Sees each chain before it is carried over, in the order of the nodes. */
type Edit = (cursor: ChainCursor) => void;

/** Makes a new shape of an old one. A stack that is left with no frame is dropped. */
export function rewrite(shape: Shape, edit: Edit): Shape {
  const tree = new GraftedTree(shape);
  return movedShape(shape, tree, placeChains(shape, tree, edit), DROPPED);
}

/** A stack that is left with no frame becomes the placeholder `emptied`. */
export function withoutFunctions(shape: Shape, removed: FunctionSet, emptied: FunctionIndex): Shape {
  const tree = new CopiedTree(shape, removed);
  const isInUse = chainsInUse(shape);
  // A focus leaves most nodes behind, and these are not copied.
  const places = placeChains(shape, tree, (cursor) => {
    if (!isInUse[cursor.chain]) cursor.place = DROPPED;
  });
  return asThinned(movedShape(shape, tree, places, emptied), shape, removed);
}

/** By chain, where its last frame went. */
function placeChains(shape: Shape, tree: NewTree, edit: Edit): Int32Array {
  const cursor = new ChainCursor(tree);
  const { lastNode, parent } = chainsOf(shape);
  const placeOfChain = newIntegers(lastNode.length);
  placeOfChain[0] = NONE;
  for (let chain = 1; chain < lastNode.length; chain++) {
    cursor.chain = chain;
    cursor.caller = parent[chain];
    cursor.first = lastNode[chain - 1] + 1;
    cursor.end = lastNode[chain] + 1;
    cursor.place = placeOfChain[cursor.caller];
    if (cursor.place !== DROPPED) edit(cursor);
    if (cursor.place !== DROPPED) cursor.keepUpTo(cursor.end);
    placeOfChain[chain] = cursor.place;
  }
  return placeOfChain;
}

function movedShape(shape: Shape, { nodes, grafts }: NewTree, placeOfChain: Int32Array, emptied: FunctionIndex): Shape {
  const { chainOfBucket } = chainsOf(shape);
  const nodeOfBucket = newIntegers(chainOfBucket.length);
  for (let bucket = 0; bucket < nodeOfBucket.length; bucket++) {
    const place = shape.nodeOfBucket[bucket] === DROPPED ? DROPPED : placeOfChain[chainOfBucket[bucket]];
    nodeOfBucket[bucket] = place !== NONE ? place : emptied === DROPPED ? DROPPED : nodes.child(NONE, emptied);
  }
  return shapeOf(nodes, nodeOfBucket, grafts);
}
