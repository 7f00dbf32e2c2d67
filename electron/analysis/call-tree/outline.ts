import { NONE } from '#shared/model';
import { lowerBound } from '../range';
import { oncePer } from '../recent-cache';
import { newFloats, newIntegers, scratchIntegers } from '../scratch';
import type { BucketIndex } from './buckets';
import { chainsOf, type ChainIndex, type Chains } from './chains';
import { forEachChainWith } from './search';
import { DROPPED, type FunctionSet, type NodeIndex, type Shape } from './shape';

/**
 * A shape's buckets lined up so that those below any chain are side by side: first its callees', then its own.
 * A chain's weight is then the difference of two running sums, and a new range never visits the nodes.
 */
export interface Outline extends Chains {
  /** Each bucket's place in the line, or DROPPED. */
  placeOfBucket: Int32Array;
  bucketAt: Int32Array;
  /** The rest are by chain. */
  start: Int32Array;
  ownStart: Int32Array;
  end: Int32Array;
  /** Chains without a bucket below them are not linked. A zero ends the links. */
  firstChild: Int32Array;
  nextSibling: Int32Array;
}

export const outlineOf = (shape: Shape): Outline => outlineOfWhole(shape.whole);

// Each pass is a function of its own, as V8 throws away a long function's code each time it reaches a new loop.
const outlineOfWhole = oncePer((shape: Shape): Outline => {
  const { lastNode, parent, chainOfBucket } = chainsOf(shape);
  const count = bucketCounts(chainOfBucket, parent.length);
  const { firstChild, nextSibling } = linkUpwards(parent, count);
  const { start, ownStart } = handOutPlaces(parent, count);
  const end = newIntegers(parent.length);
  end.set(ownStart);
  const { placeOfBucket, bucketAt } = placeBuckets(chainOfBucket, end);
  // Spreading would give each outline a hidden class of its own, and V8 would compile every reader of it again.
  return { lastNode, parent, chainOfBucket, firstChild, nextSibling, start, ownStart, end, placeOfBucket, bucketAt };
});

/** By chain, how many buckets end in it. It is scratch memory. */
function bucketCounts(chainOfBucket: Int32Array, chainCount: number): Int32Array {
  const count = scratchIntegers(chainCount).fill(0);
  for (let bucket = 0; bucket < chainOfBucket.length; bucket++)
    if (chainOfBucket[bucket] !== DROPPED) count[chainOfBucket[bucket]]++;
  return count;
}

/** Also adds each chain's count to its parent's. */
function linkUpwards(parent: Int32Array, count: Int32Array): Pick<Outline, 'firstChild' | 'nextSibling'> {
  const links = { firstChild: newIntegers(parent.length), nextSibling: newIntegers(parent.length) };
  const { firstChild, nextSibling } = links;
  for (let chain = parent.length - 1; chain > 0; chain--) {
    if (count[chain] === 0) continue;
    count[parent[chain]] += count[chain];
    nextSibling[chain] = firstChild[parent[chain]];
    firstChild[parent[chain]] = chain;
  }
  return links;
}

/** `ownStart` moves along the line as the callees get their places. */
function handOutPlaces(parent: Int32Array, count: Int32Array): Pick<Outline, 'start' | 'ownStart'> {
  const places = { start: newIntegers(parent.length), ownStart: newIntegers(parent.length) };
  const { start, ownStart } = places;
  for (let chain = 1; chain < parent.length; chain++) {
    start[chain] = ownStart[chain] = ownStart[parent[chain]];
    ownStart[parent[chain]] += count[chain];
  }
  return places;
}

/** Moves each chain's `end` past its own buckets. */
function placeBuckets(chainOfBucket: Int32Array, end: Int32Array): Pick<Outline, 'placeOfBucket' | 'bucketAt'> {
  const { length } = chainOfBucket;
  const line = { placeOfBucket: newIntegers(length).fill(DROPPED), bucketAt: newIntegers(length) };
  const { placeOfBucket, bucketAt } = line;
  for (let bucket = 0; bucket < length; bucket++)
    if (chainOfBucket[bucket] !== DROPPED) bucketAt[(placeOfBucket[bucket] = end[chainOfBucket[bucket]]++)] = bucket;
  return line;
}

/** The callees that have a bucket below them, or the roots for NONE. */
export function calleesOf({ lastNode, firstChild, nextSibling }: Outline, node: NodeIndex): NodeIndex[] {
  const chain = lowerBound(lastNode, node);
  if (node !== lastNode[chain]) return [node + 1];
  const callees: NodeIndex[] = [];
  for (let child = firstChild[chain]; child !== 0; child = nextSibling[child]) callees.push(lastNode[child - 1] + 1);
  return callees;
}

/** The weight of any node of a shape, in one range. */
export class NodeWeights {
  private readonly outline: Outline;
  /** The places in the line of the buckets that are counted, or null for all. */
  private readonly places: Int32Array | null;
  /** The running sums of their weights. */
  private readonly sums: Float64Array;

  /** Counts all the buckets that the shape keeps, or those of them that are `among`. */
  constructor(
    private readonly shape: Shape,
    bucketWeight: Float64Array,
    among?: BucketIndex[],
  ) {
    this.outline = outlineOf(shape);
    this.places = among ? placesOf(shape, among) : null;
    this.sums = this.places ? sumsAt(this.places, this.outline, bucketWeight) : sumsOfAll(shape, bucketWeight);
  }

  /** Visits the callees that have weight, or the roots for NONE. */
  forEachCallee(node: NodeIndex, visit: (callee: NodeIndex, total: number, chain: ChainIndex) => void): void {
    const { lastNode, firstChild, nextSibling } = this.outline;
    const chain = lowerBound(lastNode, node);
    if (node !== lastNode[chain]) return visit(node + 1, this.chainTotal(chain), chain);
    for (let child = firstChild[chain]; child !== 0; child = nextSibling[child]) {
      const total = this.chainTotal(child);
      if (total !== 0) visit(lastNode[child - 1] + 1, total, child);
    }
  }

  self(node: NodeIndex, chain: ChainIndex): number {
    const { lastNode, ownStart, end } = this.outline;
    return node === lastNode[chain] ? this.before(end[chain]) - this.before(ownStart[chain]) : 0;
  }

  /** The heaviest node of one of the functions, or NONE. */
  heaviestOf(wanted: FunctionSet): NodeIndex {
    let best = { node: NONE, total: 0 };
    forEachChainWith(this.shape, wanted, (chain, node) => {
      if (this.chainTotal(chain) > best.total) best = { node, total: this.chainTotal(chain) };
    });
    return best.node;
  }

  chainTotal(chain: ChainIndex): number {
    return this.before(this.outline.end[chain]) - this.before(this.outline.start[chain]);
  }

  /** The weight of the buckets before a place in the line. */
  private before(place: number): number {
    return this.sums[this.places ? lowerBound(this.places, place) : place];
  }
}

function sumsOfAll(shape: Shape, bucketWeight: Float64Array): Float64Array {
  const [{ nodeOfBucket }, { placeOfBucket }] = [shape, outlineOf(shape)];
  const sums = newFloats(placeOfBucket.length + 1);
  for (let bucket = 0; bucket < placeOfBucket.length; bucket++) {
    if (nodeOfBucket[bucket] !== DROPPED) sums[placeOfBucket[bucket] + 1] = bucketWeight[bucket];
  }
  for (let place = 1; place < sums.length; place++) sums[place] += sums[place - 1];
  return sums;
}

/** Costs only as much as there are buckets among them, as a profile can have thousands of threads. */
function placesOf(shape: Shape, among: BucketIndex[]): Int32Array {
  const { placeOfBucket } = outlineOf(shape);
  const kept = among.filter((bucket) => shape.nodeOfBucket[bucket] !== DROPPED);
  return new Int32Array(kept.map((bucket) => placeOfBucket[bucket])).sort();
}

function sumsAt(places: Int32Array, { bucketAt }: Outline, bucketWeight: Float64Array): Float64Array {
  const sums = new Float64Array(places.length + 1);
  for (let index = 0; index < places.length; index++)
    sums[index + 1] = sums[index] + bucketWeight[bucketAt[places[index]]];
  return sums;
}
