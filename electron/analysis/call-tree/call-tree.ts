import type { FunctionInfo } from '#shared/answers';
import { NONE, type FunctionIndex, type Profile, type Run, type TimeRange } from '#shared/model';
import type { PathId } from '#shared/queries';
import { describeFunction } from '../describe';
import { samplesIn } from '../range';
import { oncePer } from '../recent-cache';
import type { CallPaths } from './call-paths';
import { extendPathId, functionHash, rootPathId } from './path-id';
import { DROPPED, type NodeIndex, type Nodes } from './shape';

/** A row of a call tree. Rows are made only when their parent is opened. */
export interface CallNode {
  readonly id: PathId;
  readonly func: FunctionIndex;
  readonly total: number;
  readonly self: number;
  readonly hasChildren: boolean;
  /** What lies below: a node's callees, or the stacks whose callers are still to be told apart. */
  readonly below: NodeIndex | Climbers;
  children?: CallNode[];
}

/** Stacks being walked from their innermost frame outwards: the node that each has got to, and its weight. */
interface Climbers {
  nodes: NodeIndex[];
  weights: number[];
}

/** Indexed by node + 1, so that the roots are the children of NONE. */
const childLinks = oncePer(({ length, parent }: Nodes) => {
  const firstChild = new Int32Array(length + 1).fill(NONE);
  const nextSibling = new Int32Array(length);
  for (let node = length - 1; node >= 0; node--) {
    nextSibling[node] = firstChild[parent[node] + 1];
    firstChild[parent[node] + 1] = node;
  }
  return { firstChild, nextSibling };
});

const functionHashes = oncePer(({ functions }: Run) => new Float64Array(functions.length));

/** Call paths weighed by the samples of one range, upright or inverted. */
export class CallTree {
  readonly root: CallNode;
  readonly sampleCount: number;
  /** The self weight of each node of `paths`. */
  readonly selfWeights: Float64Array;
  private totals: Float64Array | undefined;

  constructor(
    readonly run: Run,
    readonly profile: Profile,
    readonly paths: CallPaths,
    readonly range: TimeRange | null,
    readonly isInverted: boolean,
  ) {
    const { nodeOfSample } = paths;
    const { weight } = profile;
    const selfWeights = new Float64Array(paths.nodes.length);
    const [first, end] = samplesIn(profile, range);
    let total = 0;
    let sampleCount = 0;
    for (let sample = first; sample < end; sample++) {
      const node = nodeOfSample[sample];
      if (node === DROPPED) continue;
      selfWeights[node] += weight[sample];
      total += weight[sample];
      sampleCount++;
    }
    this.selfWeights = selfWeights;
    this.sampleCount = sampleCount;
    this.root = { id: rootPathId(isInverted), func: NONE, total, self: 0, hasChildren: sampleCount > 0, below: NONE };
  }

  /** The weight of each node of `paths` with that of its callees. The inverted tree does without this pass. */
  get totalWeights(): Float64Array {
    if (this.totals) return this.totals;
    const { parent } = this.paths.nodes;
    const totals = this.selfWeights.slice();
    for (let node = totals.length - 1; node >= 0; node--) {
      if (parent[node] !== NONE) totals[parent[node]] += totals[node];
    }
    return (this.totals = totals);
  }

  /** Heaviest first. */
  childrenOf(row: CallNode): CallNode[] {
    return (row.children ??= this.split(row));
  }

  /** As `childrenOf`, but keeps nothing, for a walk over a tree that may be far larger than its stacks. */
  split(row: CallNode): CallNode[] {
    const rows = this.unsortedChildren(row);
    return rows.sort((a, b) => b.total - a.total || this.compareNames(a, b));
  }

  describe(func: FunctionIndex): FunctionInfo {
    const { groups, firstGroup } = this.paths;
    return func >= firstGroup ? groups[func - firstGroup] : describeFunction(this.run, func);
  }

  compareNames(a: CallNode, b: CallNode): number {
    const [first, second] = [this.nameOf(a.func), this.nameOf(b.func)];
    return first < second ? -1 : first > second ? 1 : a.func - b.func;
  }

  private nameOf(func: FunctionIndex): string {
    return this.run.functions.name[func] ?? this.describe(func).name;
  }

  private unsortedChildren({ id, below }: CallNode): CallNode[] {
    if (typeof below !== 'number') return this.callers(id, below, false);
    const { nodes, groupOfNode, firstGroup } = this.paths;
    if (!this.isInverted) return this.callees(id, below);
    // Threads head the inverted tree too.
    const isAboveGroups = groupOfNode && nodes.func[childLinks(nodes).firstChild[below + 1]] >= firstGroup;
    return isAboveGroups ? this.callees(id, below) : this.callers(id, this.innermostFrames(below), true);
  }

  private callees(parentId: PathId, parent: NodeIndex): CallNode[] {
    const { nodes } = this.paths;
    const { firstChild, nextSibling } = childLinks(nodes);
    const { totalWeights, selfWeights } = this;
    const rows: CallNode[] = [];
    for (let node = firstChild[parent + 1]; node !== NONE; node = nextSibling[node]) {
      const [func, total, self] = [nodes.func[node], totalWeights[node], selfWeights[node]];
      if (total === 0 && self === 0) continue;
      rows.push({ id: this.idOf(parentId, func), func, total, self, hasChildren: total !== self, below: node });
    }
    return rows;
  }

  private innermostFrames(group: NodeIndex): Climbers {
    const { leaves, groupOfNode } = this.paths;
    const climbers: Climbers = { nodes: [], weights: [] };
    for (const leaf of leaves) {
      if (this.selfWeights[leaf] === 0 || (groupOfNode && groupOfNode[leaf] !== group)) continue;
      climbers.nodes.push(leaf);
      climbers.weights.push(this.selfWeights[leaf]);
    }
    return climbers;
  }

  /** Makes a row for each function that the climbers are at, and moves them on to their callers. */
  private callers(parentId: PathId, { nodes, weights }: Climbers, areRunning: boolean): CallNode[] {
    const { nodes: tree, firstGroup } = this.paths;
    const byFunction = new Map<FunctionIndex, Climbers & { total: number }>();
    for (let index = 0; index < nodes.length; index++) {
      const func = tree.func[nodes[index]];
      let onward = byFunction.get(func);
      if (!onward) byFunction.set(func, (onward = { nodes: [], weights: [], total: 0 }));
      onward.total += weights[index];
      const caller = tree.parent[nodes[index]];
      if (caller === NONE || tree.func[caller] >= firstGroup) continue;
      onward.nodes.push(caller);
      onward.weights.push(weights[index]);
    }
    return Array.from(byFunction, ([func, below]) => ({
      id: this.idOf(parentId, func),
      func,
      total: below.total,
      self: areRunning ? below.total : 0,
      hasChildren: below.nodes.length > 0,
      below,
    }));
  }

  private idOf(parentId: PathId, func: FunctionIndex): PathId {
    if (func >= this.paths.firstGroup) return extendPathId(parentId, functionHash(this.describe(func)));
    const hashes = functionHashes(this.run);
    return extendPathId(parentId, (hashes[func] ||= functionHash(this.describe(func))));
  }
}
