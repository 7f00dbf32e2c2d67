import { NONE, type FunctionIndex, type Run } from '#shared/model';
import type { PrefixTree } from '#shared/prefix-tree';
import { newIntegers, newTree, scratchIntegers } from '../scratch';
import { chainsOf, type ChainIndex } from './chains';
import { DROPPED, shapeOf, type FunctionSet, type NodeIndex, type Shape } from './shape';

/** Carries the frames of one chain over into a new tree. Those that it is not told to skip are kept. */
export class ChainCopier {
  chain: ChainIndex = 0;
  caller: ChainIndex = 0;
  /** The chain's nodes that are neither copied nor skipped yet. */
  first: NodeIndex = 0;
  end: NodeIndex = 0;
  /** The node of the new tree that the next frame goes under, or NONE. DROPPED leaves out all that is below. */
  place: NodeIndex = NONE;

  constructor(
    readonly tree: PrefixTree,
    private readonly func: Int32Array,
    private readonly removed: FunctionSet,
  ) {}

  copyUpTo(node: NodeIndex): void {
    this.place = this.tree.descendant(this.place, this.func, this.first, node, this.removed);
    this.first = node;
  }

  skipUpTo(node: NodeIndex): void {
    this.first = node;
  }

  leaveOut(node: NodeIndex): void {
    this.copyUpTo(node);
    this.skipUpTo(node + 1);
  }
}

interface Rewriting {
  /** Frames of these functions are taken out, and their self weight falls to the nearest caller that remains. */
  removed?: FunctionSet;
  /** The placeholder for a stack that is left with no frame. Without one, the stack is dropped. */
  emptied?: FunctionIndex;
  /** Sees each chain before it is copied, callers first. */
  edit?: (copier: ChainCopier) => void;
}

/** Makes a new shape of an old one. It goes by chains, as most of their frames can be copied without a look-up. */
export function rewrite(run: Run, shape: Shape, rewriting: Rewriting): Shape {
  const { removed = new Uint8Array(run.functions.length), emptied = DROPPED, edit } = rewriting;
  const tree = newTree(shape.length + 1, shape.nodeOfBucket.length);
  const placeOfChain = copyChains(shape, new ChainCopier(tree, shape.func, removed), edit);
  return shapeOf(tree, movedBuckets(shape, placeOfChain, tree, emptied));
}

/** By chain, where its last frame went. It is scratch memory. */
function copyChains(shape: Shape, copier: ChainCopier, edit: Rewriting['edit']): Int32Array {
  const { lastNode, parent } = chainsOf(shape);
  const placeOfChain = scratchIntegers(lastNode.length);
  placeOfChain[0] = NONE;
  for (let chain = 1; chain < lastNode.length; chain++) {
    copier.chain = chain;
    copier.caller = parent[chain];
    copier.first = lastNode[chain - 1] + 1;
    copier.end = lastNode[chain] + 1;
    copier.place = placeOfChain[copier.caller];
    if (copier.place !== DROPPED) edit?.(copier);
    if (copier.place !== DROPPED) copier.copyUpTo(copier.end);
    placeOfChain[chain] = copier.place;
  }
  return placeOfChain;
}

function movedBuckets(shape: Shape, placeOfChain: Int32Array, tree: PrefixTree, emptied: FunctionIndex): Int32Array {
  const { chainOfBucket } = chainsOf(shape);
  const nodeOfBucket = newIntegers(chainOfBucket.length);
  for (let bucket = 0; bucket < nodeOfBucket.length; bucket++) {
    const place = shape.nodeOfBucket[bucket] === DROPPED ? DROPPED : placeOfChain[chainOfBucket[bucket]];
    nodeOfBucket[bucket] = place !== NONE ? place : emptied === DROPPED ? DROPPED : tree.child(NONE, emptied);
  }
  return nodeOfBucket;
}
