import type { ChainIndex } from '../call-tree/chains';
import { outlineOf, type NodeWeights, type Outline } from '../call-tree/outline';
import type { Shape } from '../call-tree/shape';
import { newIntegers } from '../scratch';

/** Says what each function counts towards: itself, or its library. */
export interface Tally {
  keyOf: Int32Array;
  keyCount: number;
}

/** The calls that have no caller of their own key. Summing only these counts a recursive sample once. */
export class OutermostCalls {
  private readonly chains: Int32Array;
  /** The functions of the calls, chain after chain. Those of `chains[i]` begin at `firstCall[i]`. */
  private readonly calls: Int32Array;
  private readonly firstCall: Int32Array;
  private readonly keyOf: Int32Array;
  /** By key, where the buckets below its latest outermost call end. Depth first, a call that starts sooner is inside it. */
  private readonly coveredUpTo: Int32Array;

  constructor(shape: Shape, { keyOf, keyCount }: Tally) {
    const outline = outlineOf(shape);
    this.chains = depthFirst(outline);
    this.calls = newIntegers(shape.length);
    this.firstCall = newIntegers(this.chains.length + 1);
    this.keyOf = keyOf;
    this.coveredUpTo = new Int32Array(keyCount);
    for (let index = 0; index < this.chains.length; index++)
      this.firstCall[index + 1] = this.list(shape.func, outline, this.chains[index], this.firstCall[index]);
  }

  /** By function. */
  weigh(weights: NodeWeights): Float64Array {
    const totals = new Float64Array(this.keyOf.length);
    for (let index = 0; index < this.chains.length; index++)
      this.addTo(totals, index, weights.chainTotal(this.chains[index]));
    return totals;
  }

  /** Lists a chain's calls from `first` on, and returns where they end. */
  private list(func: Int32Array, outline: Outline, chain: ChainIndex, first: number): number {
    const { calls, keyOf, coveredUpTo } = this;
    const start = outline.start[chain];
    const end = outline.end[chain];
    let next = first;
    for (let node = outline.lastNode[chain - 1] + 1, last = outline.lastNode[chain]; node <= last; node++) {
      const key = keyOf[func[node]];
      if (coveredUpTo[key] > start) continue;
      coveredUpTo[key] = end;
      calls[next++] = func[node];
    }
    return next;
  }

  private addTo(totals: Float64Array, index: number, weight: number): void {
    if (weight === 0) return;
    const { calls } = this;
    for (let call = this.firstCall[index], end = this.firstCall[index + 1]; call < end; call++)
      totals[calls[call]] += weight;
  }
}

/** The chains that have a bucket below them, each followed by all that it calls. */
function depthFirst({ parent, firstChild, nextSibling }: Outline): Int32Array {
  const order = newIntegers(parent.length);
  let count = 0;
  for (let chain = firstChild[0]; chain !== 0;) {
    order[count++] = chain;
    let next = firstChild[chain];
    for (; next === 0 && chain !== 0; chain = parent[chain]) next = nextSibling[chain];
    chain = next;
  }
  return order.subarray(0, count);
}
