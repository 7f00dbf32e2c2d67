import type { FunctionInfo } from '#shared/answers';
import type { Lens } from '#shared/lens';
import { NONE, type FunctionIndex, type Profile, type Run, type TimeRange } from '#shared/model';
import type { PathId, WeightColumn } from '#shared/queries';
import { compareText, describeFunction, libraryName } from '../describe';
import { oncePer } from '../recent-cache';
import { weighBuckets, type BucketIndex } from './buckets';
import { NodeWeights } from './outline';
import { extendPathId, functionHash, rootPathId } from './path-id';
import { DROPPED, type NodeIndex, type Shape } from './shape';

/** A row of a call tree. Rows are made only when their parent is opened. */
export interface CallNode {
  readonly id: PathId;
  readonly func: FunctionIndex;
  total: number;
  self: number;
  hasChildren: boolean;
  /** A node of the shape; or, in an inverted tree, the first of the row's entries in `climbers`. */
  at: number;
  readonly climbers: Climbers | null;
  children: CallNode[] | null;
}

/** Buckets whose stacks are being walked outwards, and the node that each has got to. `next` chains those of one row. */
class Climbers {
  length = 0;
  readonly bucket: Int32Array;
  readonly node: Int32Array;
  readonly next: Int32Array;

  constructor(capacity: number) {
    this.bucket = new Int32Array(capacity);
    this.node = new Int32Array(capacity);
    this.next = new Int32Array(capacity);
  }

  add(bucket: BucketIndex, node: NodeIndex): void {
    this.bucket[this.length] = bucket;
    this.node[this.length++] = node;
  }
}

const lookUpTables = oncePer(({ functions }: Run) => {
  const nameRank = new Int32Array(functions.length);
  const byName = [...nameRank.keys()].sort((a, b) => compareText(functions.name[a], functions.name[b]));
  for (const [rank, func] of byName.entries()) nameRank[func] = rank;
  // `rowOfFunction` is scratch space, all zeros between uses.
  return { nameRank, hash: new Float64Array(functions.length), rowOfFunction: new Int32Array(functions.length) };
});

/** A shape weighed by the samples of one range, upright or inverted. */
export class CallTree {
  readonly root: CallNode;
  readonly sampleCount: number;
  readonly bucketWeight: Float64Array;
  readonly range: TimeRange | null;
  readonly isInverted: boolean;
  private readonly tables: ReturnType<typeof lookUpTables>;
  private nodeWeights: NodeWeights | undefined;

  constructor(
    readonly run: Run,
    readonly profile: Profile,
    readonly shape: Shape,
    private readonly lens: Lens,
  ) {
    const { range, options } = lens;
    this.range = range;
    this.isInverted = options.invert;
    const { weight, sampleCount } = weighBuckets(profile, range);
    this.bucketWeight = weight;
    this.sampleCount = sumOfKept(shape, sampleCount);
    this.tables = lookUpTables(run);
    const total = sumOfKept(shape, weight);
    this.root = {
      id: rootPathId(options.invert),
      func: NONE,
      total,
      self: 0,
      hasChildren: total !== 0,
      at: NONE,
      climbers: null,
      children: null,
    };
  }

  /** The inverted tree does without these. */
  get weights(): NodeWeights {
    return (this.nodeWeights ??= new NodeWeights(this.shape, this.bucketWeight));
  }

  /** Heaviest first. */
  childrenOf(row: CallNode): CallNode[] {
    return (row.children ??= this.split(row));
  }

  /** As `childrenOf`, but keeps nothing, for a walk over a tree that may be far larger than its stacks. */
  split(row: CallNode): CallNode[] {
    const rows = this.unsortedChildren(row);
    const hasLimits = this.lens.minWeight !== null || this.lens.maxWeight !== null;
    return (hasLimits ? rows.filter((child) => this.isWithinLimits(child)) : rows).sort(
      (a, b) => b.total - a.total || this.compare('name', a, b),
    );
  }

  isGroup(func: FunctionIndex): boolean {
    return func >= this.run.functions.length;
  }

  /** Turns a stack, given from its innermost function outwards, into the path of its row. */
  inRowOrder(outwards: FunctionIndex[]): FunctionIndex[] {
    if (!this.isInverted) return outwards.reverse();
    const groups = outwards.filter((func) => this.isGroup(func)).reverse();
    return [...groups, ...outwards.slice(0, outwards.length - groups.length)];
  }

  describe(func: FunctionIndex): FunctionInfo {
    return this.isGroup(func) ? this.shape.groups[func - this.run.functions.length] : describeFunction(this.run, func);
  }

  /** Ascending. */
  compare(column: WeightColumn, a: CallNode, b: CallNode): number {
    if (column === 'total' || column === 'self') return a[column] - b[column];
    if (this.isGroup(a.func))
      return compareText(this.describe(a.func)[column] ?? '', this.describe(b.func)[column] ?? '');
    if (column === 'name') return this.tables.nameRank[a.func] - this.tables.nameRank[b.func];
    return compareText(libraryName(this.run, a.func) ?? '', libraryName(this.run, b.func) ?? '');
  }

  /** A row above the maximum stays if lighter rows can only be reached through it. */
  private isWithinLimits({ total, self }: CallNode): boolean {
    const isOnTheWay = total !== self;
    return total >= (this.lens.minWeight ?? -Infinity) && (total <= (this.lens.maxWeight ?? Infinity) || isOnTheWay);
  }

  private unsortedChildren(row: CallNode): CallNode[] {
    if (row.climbers) return this.callers(row, this.climbOn(row.climbers, row.at));
    // Threads head the inverted tree too.
    const callees = !this.isInverted || this.shape.groupOfBucket ? this.weights.children(row.at) : [];
    const isTurningPoint = this.isInverted && !this.isGroup(this.shape.func[callees[0]]);
    if (isTurningPoint) return this.callers(row, this.innermostFrames(row.at));
    return callees.map((node) => {
      const callee = this.newRow(row, this.shape.func[node], node, null);
      callee.total = this.weights.total(node);
      callee.self = this.weights.self(node);
      callee.hasChildren = callee.total !== callee.self;
      return callee;
    });
  }

  private innermostFrames(group: NodeIndex): Climbers {
    const { nodeOfBucket, groupOfBucket } = this.shape;
    const climbers = new Climbers(nodeOfBucket.length);
    for (let bucket = 0; bucket < nodeOfBucket.length; bucket++) {
      if (nodeOfBucket[bucket] === DROPPED || this.bucketWeight[bucket] === 0) continue;
      if (groupOfBucket && groupOfBucket[bucket] !== group) continue;
      climbers.add(bucket, nodeOfBucket[bucket]);
    }
    return climbers;
  }

  private climbOn({ bucket, node, next }: Climbers, first: number): Climbers {
    let count = 0;
    for (let entry = first; entry !== NONE; entry = next[entry]) count++;
    const onward = new Climbers(count);
    for (let entry = first; entry !== NONE; entry = next[entry])
      onward.add(bucket[entry], this.shape.parent[node[entry]]);
    return onward;
  }

  /** Makes a row for each function that the climbers are at. A row keeps those that have further to climb. */
  private callers(parentRow: CallNode, climbers: Climbers): CallNode[] {
    const { func, parent, groupOfBucket } = this.shape;
    const { rowOfFunction } = this.tables;
    const rows: CallNode[] = [];
    for (let entry = 0; entry < climbers.length; entry++) {
      const node = climbers.node[entry];
      const bucket = climbers.bucket[entry];
      rowOfFunction[func[node]] ||= rows.push(this.newRow(parentRow, func[node], NONE, climbers));
      const row = rows[rowOfFunction[func[node]] - 1];
      row.total += this.bucketWeight[bucket];
      climbers.next[entry] = row.at;
      if (parent[node] !== (groupOfBucket ? groupOfBucket[bucket] : NONE)) row.at = entry;
    }
    for (const row of rows) {
      rowOfFunction[row.func] = 0;
      row.hasChildren = row.at !== NONE;
      // The first level holds the functions that were running.
      if (!parentRow.climbers) row.self = row.total;
    }
    return rows;
  }

  private newRow(parentRow: CallNode, func: FunctionIndex, at: number, climbers: Climbers | null): CallNode {
    const hash = this.isGroup(func)
      ? functionHash(this.describe(func))
      : (this.tables.hash[func] ||= functionHash(this.describe(func)));
    return {
      id: extendPathId(parentRow.id, hash),
      func,
      total: 0,
      self: 0,
      hasChildren: false,
      at,
      climbers,
      children: null,
    };
  }
}

function sumOfKept({ nodeOfBucket }: Shape, values: Float64Array | Int32Array): number {
  let sum = 0;
  for (let bucket = 0; bucket < values.length; bucket++) if (nodeOfBucket[bucket] !== DROPPED) sum += values[bucket];
  return sum;
}
