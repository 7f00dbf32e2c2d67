import { NONE } from '#shared/model';
import { lowerBound } from '../range';
import { oncePer } from '../recent-cache';
import { newFloats, newIntegers, scratchArrays } from '../scratch';
import type { BucketIndex } from './buckets';
import { DROPPED, type FunctionSet, type NodeIndex, type Shape } from './shape';

/**
 * Nodes that follow one another, each the only child of the one before and none but the last with a bucket, all weigh
 * the same. Most nodes are inside such a chain. Chains count from 1, and chain 0 is the whole tree.
 */
export type ChainIndex = number;

/**
 * A shape's buckets lined up so that those below any chain are side by side: first its callees', then its own.
 * A chain's weight is then the difference of two running sums, and a new range never visits the nodes.
 */
interface Outline {
  /** Each bucket's place in the line, or DROPPED. */
  placeOfBucket: Int32Array;
  bucketAt: Int32Array;
  chainOfBucket: Int32Array;
  /** The rest are by chain. A chain's nodes run from after the last node of the chain before it. */
  lastNode: Int32Array;
  parent: Int32Array;
  start: Int32Array;
  ownStart: Int32Array;
  end: Int32Array;
  /** Chains without a bucket below them are not linked. A zero ends the links. */
  firstChild: Int32Array;
  nextSibling: Int32Array;
}

type Chains = Pick<Outline, 'lastNode' | 'parent' | 'chainOfBucket'>;

function chainsOf({ length, parent, nodeOfBucket }: Shape): Chains {
  // By node + 1: first a mark on each node that ends a chain, and then the number of that chain.
  const [ends] = scratchArrays(1, length + 1);
  const lastNode = numberChains(ends, markEnds(ends, length, parent, nodeOfBucket));
  const parentChain = newIntegers(lastNode.length);
  for (let chain = 1; chain < lastNode.length; chain++) parentChain[chain] = ends[parent[lastNode[chain - 1] + 1] + 1];
  const chainOfBucket = newIntegers(nodeOfBucket.length);
  for (let bucket = 0; bucket < nodeOfBucket.length; bucket++)
    chainOfBucket[bucket] = nodeOfBucket[bucket] === DROPPED ? DROPPED : ends[nodeOfBucket[bucket] + 1];
  return { lastNode, parent: parentChain, chainOfBucket };
}

/** Returns how many marks there are at most. */
function markEnds(ends: Int32Array, length: number, parent: Int32Array, nodeOfBucket: Int32Array): number {
  let count = nodeOfBucket.length + 1;
  ends[length] = 1;
  for (const node of nodeOfBucket) if (node !== DROPPED) ends[node + 1] = 1;
  for (let node = 0; node < length; node++) {
    if (parent[node] === node - 1) continue;
    ends[node] = ends[parent[node] + 1] = 1;
    count += 2;
  }
  ends[0] = 0;
  return count;
}

function numberChains(ends: Int32Array, atMost: number): Int32Array {
  const lastNode = newIntegers(atMost + 1).fill(NONE, 0, 1);
  let count = 0;
  for (let node = 0; node < ends.length - 1; node++) {
    if (ends[node + 1] === 0) continue;
    ends[node + 1] = ++count;
    lastNode[count] = node;
  }
  return lastNode.subarray(0, count + 1);
}

export const outlineOf = (shape: Shape): Outline => outlineOfWhole(shape.whole ?? shape);

const outlineOfWhole = oncePer((shape: Shape): Outline => lineUp(chainsOf(shape)));

function lineUp({ lastNode, parent, chainOfBucket }: Chains): Outline {
  const [count] = scratchArrays(1, parent.length);
  const [start, ownStart, end, firstChild, nextSibling] = Array.from({ length: 5 }, () => newIntegers(parent.length));
  for (const chain of chainOfBucket) if (chain !== DROPPED) count[chain]++;
  for (let chain = parent.length - 1; chain > 0; chain--) {
    if (count[chain] === 0) continue;
    count[parent[chain]] += count[chain];
    nextSibling[chain] = firstChild[parent[chain]];
    firstChild[parent[chain]] = chain;
  }
  // `ownStart` and then `end` move along the line as the places are handed out.
  for (let chain = 1; chain < parent.length; chain++) {
    start[chain] = ownStart[chain] = ownStart[parent[chain]];
    ownStart[parent[chain]] += count[chain];
  }
  end.set(ownStart);
  const placeOfBucket = newIntegers(chainOfBucket.length).fill(DROPPED);
  const bucketAt = newIntegers(chainOfBucket.length);
  for (let bucket = 0; bucket < chainOfBucket.length; bucket++) {
    if (chainOfBucket[bucket] !== DROPPED) bucketAt[(placeOfBucket[bucket] = end[chainOfBucket[bucket]]++)] = bucket;
  }
  return { placeOfBucket, bucketAt, chainOfBucket, lastNode, parent, start, ownStart, end, firstChild, nextSibling };
}

/** The weight of any node of a shape, in one range. */
export class NodeWeights {
  private readonly outline: Outline;
  /** The weight of the buckets before a place in the line. */
  private readonly before: (place: number) => number;

  /** Counts all the buckets that the shape keeps, or those of them that are `among`. */
  constructor(
    private readonly shape: Shape,
    bucketWeight: Float64Array,
    among?: BucketIndex[],
  ) {
    this.outline = outlineOf(shape);
    this.before = among ? sumsAmong(shape, bucketWeight, among) : sumsOfAll(shape, bucketWeight);
  }

  total(node: NodeIndex): number {
    return this.chainTotal(this.chainOf(node));
  }

  self(node: NodeIndex): number {
    const { lastNode, ownStart, end } = this.outline;
    const chain = this.chainOf(node);
    return node === lastNode[chain] ? this.before(end[chain]) - this.before(ownStart[chain]) : 0;
  }

  /** The callees that have weight, or the roots for NONE. */
  children(node: NodeIndex): NodeIndex[] {
    const { lastNode, firstChild, nextSibling } = this.outline;
    const chain = this.chainOf(node);
    if (node !== lastNode[chain]) return [node + 1];
    const children: NodeIndex[] = [];
    for (let child = firstChild[chain]; child !== 0; child = nextSibling[child]) {
      if (this.chainTotal(child) !== 0) children.push(lastNode[child - 1] + 1);
    }
    return children;
  }

  /** Visits the nodes `[first, end)` of each chain that has weight. */
  forEachChain(visit: (first: NodeIndex, end: NodeIndex, total: number) => void): void {
    const { lastNode } = this.outline;
    for (let chain = 1; chain < lastNode.length; chain++) {
      const total = this.chainTotal(chain);
      if (total !== 0) visit(lastNode[chain - 1] + 1, lastNode[chain] + 1, total);
    }
  }

  /** The heaviest node of one of the functions, or NONE. A subtree that is lighter than the best so far is not entered. */
  heaviestOf(wanted: FunctionSet): NodeIndex {
    const { lastNode, firstChild, nextSibling } = this.outline;
    let best = { node: NONE, total: 0 };
    const pending = [firstChild[0]];
    for (let chain = pending.pop(); chain !== undefined; chain = pending.pop()) {
      if (chain === 0) continue;
      pending.push(nextSibling[chain]);
      const total = this.chainTotal(chain);
      for (let node = lastNode[chain - 1] + 1; node <= lastNode[chain] && total > best.total; node++)
        if (wanted[this.shape.func[node]]) best = { node, total };
      if (total > best.total) pending.push(firstChild[chain]);
    }
    return best.node;
  }

  private chainOf(node: NodeIndex): ChainIndex {
    return lowerBound(this.outline.lastNode, node);
  }

  private chainTotal(chain: ChainIndex): number {
    return this.before(this.outline.end[chain]) - this.before(this.outline.start[chain]);
  }
}

function sumsOfAll(shape: Shape, bucketWeight: Float64Array): (place: number) => number {
  const [{ nodeOfBucket }, { placeOfBucket }] = [shape, outlineOf(shape)];
  const before = newFloats(placeOfBucket.length + 1);
  for (let bucket = 0; bucket < placeOfBucket.length; bucket++) {
    if (nodeOfBucket[bucket] !== DROPPED) before[placeOfBucket[bucket] + 1] = bucketWeight[bucket];
  }
  for (let place = 1; place < before.length; place++) before[place] += before[place - 1];
  return (place) => before[place];
}

/** Costs only as much as there are buckets among them, as a profile can have thousands of threads. */
function sumsAmong(shape: Shape, bucketWeight: Float64Array, among: BucketIndex[]): (place: number) => number {
  const { placeOfBucket, bucketAt } = outlineOf(shape);
  const kept = among.filter((bucket) => shape.nodeOfBucket[bucket] !== DROPPED);
  const places = new Int32Array(kept.map((bucket) => placeOfBucket[bucket])).sort();
  const before = new Float64Array(places.length + 1);
  for (let index = 0; index < places.length; index++)
    before[index + 1] = before[index] + bucketWeight[bucketAt[places[index]]];
  return (place) => before[lowerBound(places, place)];
}
