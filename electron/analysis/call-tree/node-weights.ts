import { NONE } from '#shared/model';
import { lowerBound } from '../range';
import { newFloats } from '../scratch';
import type { BucketIndex } from './buckets';
import { chainOf, firstNodeOf, type ChainIndex, type NodeIndex, type Outline } from './outline';
import { Seeker } from './search';
import { DROPPED, type FunctionSet, type Shape } from './shape';

/** A profile can have thousands of threads, so the sums of a small group leave out the chains that it does not end in. */
const MIN_CHAINS_PER_BUCKET = 16;

/** The weight of any node of a shape, in one range. It is the difference of two running sums, so no node is visited. */
export class NodeWeights {
  private readonly outline: Outline;
  /** The chains in which the counted buckets end, ascending, or null for all. */
  private readonly chains: Int32Array | null;
  /** The running sums of their own weights. */
  private readonly sums: Float64Array;

  /** Counts all the buckets that the shape keeps, or those of them that are `among`. */
  constructor({ outline, chainOfBucket }: Shape, bucketWeight: Float64Array, among?: BucketIndex[]) {
    this.outline = outline;
    const isFew = among && among.length * MIN_CHAINS_PER_BUCKET < outline.after.length;
    const counted = isFew ? among.filter((bucket) => chainOfBucket[bucket] !== DROPPED) : undefined;
    const chains = counted && new Int32Array(counted.map((bucket) => chainOfBucket[bucket])).sort();
    const own = newFloats((chains ?? outline.after).length + 1);
    if (chains)
      for (const bucket of counted) own[lowerBound(chains, chainOfBucket[bucket]) + 1] += bucketWeight[bucket];
    else addBuckets(own.subarray(1), chainOfBucket, bucketWeight, among);
    this.chains = chains ?? null;
    this.sums = accumulate(own);
  }

  /** Visits the callees that have weight, or the roots for NONE. */
  forEachCallee(node: NodeIndex, visit: (callee: NodeIndex, total: number, chain: ChainIndex) => void): void {
    const { outline } = this;
    const chain = chainOf(outline, node);
    if (node !== outline.lastNode[chain]) return visit(node + 1, this.total(chain), chain);
    for (let child = chain + 1; child < outline.after[chain]; child = outline.after[child]) {
      const total = this.total(child);
      if (total !== 0) visit(firstNodeOf(outline, child), total, child);
    }
  }

  /** The heaviest node of one of the functions, or NONE. */
  heaviestOf(wanted: FunctionSet): NodeIndex {
    let best = { node: NONE, total: 0 };
    new Seeker(this.outline, wanted).forEachOutermost((chain, node) => {
      if (this.total(chain) > best.total) best = { node, total: this.total(chain) };
    });
    return best.node;
  }

  /** Of each node in the chain. */
  total(chain: ChainIndex): number {
    return this.before(this.outline.after[chain]) - this.before(chain);
  }

  /** Of the last node in the chain. The others have none. */
  self(chain: ChainIndex): number {
    return this.before(chain + 1) - this.before(chain);
  }

  private before(chain: ChainIndex): number {
    return this.sums[this.chains ? lowerBound(this.chains, chain) : chain];
  }
}

function addBuckets(
  own: Float64Array,
  chainOfBucket: Int32Array,
  bucketWeight: Float64Array,
  among?: BucketIndex[],
): void {
  for (let index = 0, { length } = among ?? chainOfBucket; index < length; index++) {
    const bucket = among ? among[index] : index;
    if (chainOfBucket[bucket] !== DROPPED) own[chainOfBucket[bucket]] += bucketWeight[bucket];
  }
}

function accumulate(values: Float64Array): Float64Array {
  for (let index = 1; index < values.length; index++) values[index] += values[index - 1];
  return values;
}
