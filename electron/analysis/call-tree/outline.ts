import { NONE } from '#shared/model';
import { lowerBound } from '../range';
import { oncePer } from '../recent-cache';
import { scratchArrays } from '../scratch';
import { DROPPED, type NodeIndex, type Shape } from './shape';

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

function chainsOf({
  length,
  parent,
  nodeOfBucket,
}: Shape): Pick<Outline, 'lastNode' | 'parent'> & { ofBucket: Int32Array } {
  // By node + 1: first a mark on each node that ends a chain, and then the number of that chain.
  const [ends, lastNodes] = scratchArrays(2, length + 1);
  ends[length] = 1;
  for (const node of nodeOfBucket) if (node !== DROPPED) ends[node + 1] = 1;
  for (let node = 0; node < length; node++) if (parent[node] !== node - 1) ends[node] = ends[parent[node] + 1] = 1;

  let count = 0;
  ends[0] = 0;
  for (let node = 0; node < length; node++) {
    if (ends[node + 1] === 0) continue;
    ends[node + 1] = ++count;
    lastNodes[count] = node;
  }
  const lastNode = lastNodes.slice(0, count + 1).fill(NONE, 0, 1);
  const parentChain = new Int32Array(count + 1);
  for (let chain = 1; chain <= count; chain++) parentChain[chain] = ends[parent[lastNode[chain - 1] + 1] + 1];
  return {
    lastNode,
    parent: parentChain,
    ofBucket: nodeOfBucket.map((node) => (node === DROPPED ? DROPPED : ends[node + 1])),
  };
}

export const outlineOf = oncePer((shape: Shape): Outline => {
  const { lastNode, parent, ofBucket } = chainsOf(shape);
  const [count, start, cursor, firstChild, nextSibling] = Array.from(
    { length: 5 },
    () => new Int32Array(parent.length),
  );
  for (const chain of ofBucket) if (chain !== DROPPED) count[chain]++;
  for (let chain = parent.length - 1; chain > 0; chain--) {
    if (count[chain] === 0) continue;
    count[parent[chain]] += count[chain];
    nextSibling[chain] = firstChild[parent[chain]];
    firstChild[parent[chain]] = chain;
  }
  for (let chain = 1; chain < parent.length; chain++) {
    start[chain] = cursor[chain] = cursor[parent[chain]];
    cursor[parent[chain]] += count[chain];
  }
  const ownStart = cursor.slice();
  const placeOfBucket = ofBucket.map((chain) => (chain === DROPPED ? DROPPED : cursor[chain]++));
  return {
    placeOfBucket,
    chainOfBucket: ofBucket,
    lastNode,
    parent,
    start,
    ownStart,
    end: cursor,
    firstChild,
    nextSibling,
  };
});

/** The weight of any node of a shape, in one range. */
export class NodeWeights {
  private readonly outline: Outline;
  /** The weight of the buckets before each place in the line. */
  private readonly before: Float64Array;

  constructor(shape: Shape, bucketWeight: Float64Array) {
    this.outline = outlineOf(shape);
    this.before = runningSums(this.outline.placeOfBucket, bucketWeight);
  }

  total(node: NodeIndex): number {
    return this.chainTotal(this.chainOf(node));
  }

  self(node: NodeIndex): number {
    const { lastNode, ownStart, end } = this.outline;
    const chain = this.chainOf(node);
    return node === lastNode[chain] ? this.before[end[chain]] - this.before[ownStart[chain]] : 0;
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

  private chainOf(node: NodeIndex): ChainIndex {
    return lowerBound(this.outline.lastNode, node);
  }

  private chainTotal(chain: ChainIndex): number {
    return this.before[this.outline.end[chain]] - this.before[this.outline.start[chain]];
  }
}

function runningSums(placeOfBucket: Int32Array, bucketWeight: Float64Array): Float64Array {
  const before = new Float64Array(placeOfBucket.length + 1);
  for (let bucket = 0; bucket < placeOfBucket.length; bucket++) {
    if (placeOfBucket[bucket] !== DROPPED) before[placeOfBucket[bucket] + 1] = bucketWeight[bucket];
  }
  for (let place = 1; place < before.length; place++) before[place] += before[place - 1];
  return before;
}
