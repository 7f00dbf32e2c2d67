/** Finding the nodes of some functions. One long search is far quicker than one for each chain. */
import { NONE } from '#shared/model';
import { chainsOf, type ChainIndex } from './chains';
import { DROPPED, type FunctionSet, type NodeIndex, type Shape } from './shape';

/** Gives the first node from `from` on that it looks for, or else the shape's length or more. */
export type Seeker = (from: NodeIndex) => NodeIndex;

export function seekerOf(shape: Shape, functions: FunctionSet): Seeker {
  const only = functions.indexOf(1);
  if (only === NONE) return () => shape.length;
  if (functions.includes(1, only + 1)) return (from) => nextOfAny(shape, functions, from);
  return (from) => {
    const node = shape.func.indexOf(only, from);
    return node === NONE ? shape.length : node;
  };
}

function nextOfAny({ func, length }: Shape, functions: FunctionSet, from: NodeIndex): NodeIndex {
  let node = from;
  while (node < length && functions[func[node]] === 0) node++;
  return node;
}

/** Visits each chain that holds one of the functions, with the outermost such node in it. */
export function forEachChainWith(
  shape: Shape,
  functions: FunctionSet,
  visit: (chain: ChainIndex, node: NodeIndex) => void,
): void {
  const { lastNode } = chainsOf(shape);
  const seek = seekerOf(shape, functions);
  for (let chain = 0, node = seek(0); node < shape.length; node = seek(lastNode[chain] + 1)) {
    while (lastNode[chain] < node) chain++;
    visit(chain, node);
  }
}

/** A 1 for each bucket whose stack holds one of the functions. */
export function bucketsThrough(shape: Shape, functions: FunctionSet): Uint8Array {
  const { parent, chainOfBucket } = chainsOf(shape);
  const isThrough = new Uint8Array(parent.length);
  forEachChainWith(shape, functions, (chain) => (isThrough[chain] = 1));
  handDown(isThrough, parent);
  return marksOfBuckets(shape, chainOfBucket, isThrough);
}

function handDown(marks: Uint8Array, parent: Int32Array): void {
  for (let chain = 1; chain < marks.length; chain++) marks[chain] |= marks[parent[chain]];
}

function marksOfBuckets({ nodeOfBucket }: Shape, chainOfBucket: Int32Array, marksOfChains: Uint8Array): Uint8Array {
  const marks = new Uint8Array(chainOfBucket.length);
  for (let bucket = 0; bucket < marks.length; bucket++)
    if (nodeOfBucket[bucket] !== DROPPED) marks[bucket] = marksOfChains[chainOfBucket[bucket]];
  return marks;
}
