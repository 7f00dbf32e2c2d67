import { NONE } from '#shared/model';
import { oncePer } from '../recent-cache';
import { DROPPED, type NodeIndex, type Shape } from './shape';

/**
 * A shape's buckets lined up so that those below any node are side by side: first its callees', then its own.
 * A node's weight is then the difference of two running sums, and a new range never visits the nodes.
 * Every array by node is indexed by node + 1, so that the whole tree is the node NONE.
 */
interface Outline {
  /** Each bucket's place in the line, or DROPPED. */
  placeOfBucket: Int32Array;
  start: Int32Array;
  ownStart: Int32Array;
  end: Int32Array;
  /** Nodes without a bucket below them are not linked. Both hold node + 1, so that a zero ends the chain. */
  firstChild: Int32Array;
  nextSibling: Int32Array;
}

export const outlineOf = oncePer(({ length, parent, nodeOfBucket }: Shape): Outline => {
  const [count, start, cursor, firstChild, nextSibling] = Array.from({ length: 5 }, () => new Int32Array(length + 1));
  for (const node of nodeOfBucket) if (node !== DROPPED) count[node + 1]++;
  for (let slot = length; slot > 0; slot--) {
    if (count[slot] === 0) continue;
    const above = parent[slot - 1] + 1;
    count[above] += count[slot];
    nextSibling[slot] = firstChild[above];
    firstChild[above] = slot;
  }
  for (let slot = 1; slot <= length; slot++) {
    const above = parent[slot - 1] + 1;
    start[slot] = cursor[slot] = cursor[above];
    cursor[above] += count[slot];
  }
  // The counts have served, and their array is large.
  const ownStart = count;
  ownStart.set(cursor);
  const placeOfBucket = nodeOfBucket.map((node) => (node === DROPPED ? DROPPED : cursor[node + 1]++));
  return { placeOfBucket, start, ownStart, end: cursor, firstChild, nextSibling };
});

/** The weight of any node of a shape, in one range. */
export class NodeWeights {
  private readonly outline: Outline;
  /** The weight of the buckets before each place in the line. */
  private readonly before: Float64Array;

  constructor(shape: Shape, bucketWeight: Float64Array) {
    this.outline = outlineOf(shape);
    const { placeOfBucket } = this.outline;
    const before = new Float64Array(placeOfBucket.length + 1);
    for (let bucket = 0; bucket < placeOfBucket.length; bucket++) {
      if (placeOfBucket[bucket] !== DROPPED) before[placeOfBucket[bucket] + 1] = bucketWeight[bucket];
    }
    for (let place = 1; place < before.length; place++) before[place] += before[place - 1];
    this.before = before;
  }

  total(node: NodeIndex): number {
    return this.before[this.outline.end[node + 1]] - this.before[this.outline.start[node + 1]];
  }

  self(node: NodeIndex): number {
    return this.before[this.outline.end[node + 1]] - this.before[this.outline.ownStart[node + 1]];
  }

  /** The callees that have weight, or the roots for NONE. */
  children(node: NodeIndex = NONE): NodeIndex[] {
    const { firstChild, nextSibling } = this.outline;
    const children: NodeIndex[] = [];
    for (let slot = firstChild[node + 1]; slot !== 0; slot = nextSibling[slot]) {
      if (this.total(slot - 1) !== 0) children.push(slot - 1);
    }
    return children;
  }
}
