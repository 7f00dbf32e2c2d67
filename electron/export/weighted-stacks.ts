import type { FunctionInfo } from '#shared/answers';
import type { FunctionIndex } from '#shared/model';
import type { CallTree } from '../analysis/call-tree/call-tree';
import { DROPPED, functionsAbove, type NodeIndex } from '../analysis/call-tree/shape';

/** A view as the interchange formats have it: distinct stacks, each with a weight. */
export interface WeightedStacks {
  functions: FunctionInfo[];
  /** Indices into `functions`, from the tree's root down. */
  stacks: number[][];
  weights: number[];
}

export function weightedStacks(tree: CallTree): WeightedStacks {
  const weightOfNode = new Map<NodeIndex, number>();
  tree.shape.nodeOfBucket.forEach((node, bucket) => {
    const weight = tree.bucketWeight[bucket];
    if (node !== DROPPED && weight !== 0) weightOfNode.set(node, (weightOfNode.get(node) ?? 0) + weight);
  });

  const functions: FunctionInfo[] = [];
  const indices = new Map<FunctionIndex, number>();
  const indexOf = (func: FunctionIndex): number => {
    const index = indices.get(func) ?? functions.push(tree.describe(func)) - 1;
    indices.set(func, index);
    return index;
  };
  const stacks = Array.from(weightOfNode.keys(), (node) =>
    tree.inRowOrder(functionsAbove(tree.shape, node)).map(indexOf),
  );
  return { functions, stacks, weights: [...weightOfNode.values()] };
}
