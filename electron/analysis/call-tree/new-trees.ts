/** The two ways in which a stage gets its nodes: copies, or the old shape's own. */
import { PrefixTree } from '#shared/prefix-tree';
import { newIntegers, newTree } from '../scratch';
import { IndexSet } from './index-set';
import { calleesOf, outlineOf, type Outline } from './outline';
import type { FunctionSet, Grafts, NodeIndex, Shape } from './shape';

export interface NewTree {
  readonly nodes: PrefixTree;
  readonly grafts?: Grafts;
  /** Puts a line of the old nodes, from `first` up to `end`, under `place`. Returns where the last of them went. */
  keep(place: NodeIndex, first: NodeIndex, end: NodeIndex): NodeIndex;
}

/** Holds only what is kept. It suits a stage that takes out much, as the stages after it then have less to do. */
export class CopiedTree implements NewTree {
  readonly nodes: PrefixTree;

  /** Frames of the `removed` functions are never kept. */
  constructor(
    private readonly shape: Shape,
    private readonly removed: FunctionSet,
  ) {
    this.nodes = newTree(shape.length + 1, shape.nodeOfBucket.length);
  }

  keep(place: NodeIndex, first: NodeIndex, end: NodeIndex): NodeIndex {
    return this.nodes.descendant(place, this.shape.func, first, end, this.removed);
  }
}

/**
 * The old nodes, a few of them with new parents. Its cost goes by what changes, as a subtree moves with its top.
 * A node that is left out, or merged into an earlier one, stays behind without a bucket below it, and so is never seen.
 */
export class GraftedTree implements NewTree {
  readonly nodes: PrefixTree;
  readonly grafts: Grafts;
  private readonly outline: Outline;
  /** The places that have gained a child. Only under these can two nodes meet that have the same function. */
  private readonly crowded: IndexSet;
  /** The nodes before this one have had their turn. */
  private reached: NodeIndex = 0;

  constructor(shape: Shape) {
    this.outline = outlineOf(shape);
    this.grafts = { lastNode: this.outline.lastNode, moved: [] };
    const parent = newIntegers(shape.length);
    parent.set(shape.parent.subarray(0, shape.length));
    this.nodes = new PrefixTree({ key: shape.func, parent, slots: new Int32Array(1024) });
    this.nodes.length = shape.length;
    this.crowded = new IndexSet(shape.length);
  }

  keep(place: NodeIndex, first: NodeIndex, end: NodeIndex): NodeIndex {
    let last = place;
    for (let node = first; node < end; node++) {
      last = this.placeUnder(last, node);
      if (last !== node) continue;
      this.reached = Math.max(this.reached, end);
      return end - 1;
    }
    return last;
  }

  private placeUnder(place: NodeIndex, node: NodeIndex): NodeIndex {
    const isMoved = this.nodes.parent[node] !== place;
    if (!this.crowded.has(place)) {
      if (!isMoved) return node;
      this.crowded.add(place);
      for (const callee of calleesOf(this.outline, place))
        if (callee < this.reached && this.nodes.parent[callee] === place) this.nodes.adopt(place, callee);
    }
    const survivor = this.nodes.adopt(place, node);
    if (isMoved && survivor === node) this.grafts.moved.push(node);
    return survivor;
  }
}
