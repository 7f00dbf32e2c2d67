import type { FunctionInfo } from '#shared/answers';
import { threadLabel } from '#shared/labels';
import type { TreeOptions } from '#shared/lens';
import { NONE, type Run } from '#shared/model';
import { newTree, scratchArrays } from '../scratch';
import type { BucketIndex, Buckets } from './buckets';
import { DROPPED, shapeOf, type NodeIndex, type Shape } from './shape';

/** One level of rows above the calls. */
export interface Grouping {
  rows: FunctionInfo[];
  rowOf(bucket: BucketIndex): number;
}

const groupRow = (name: string, symbol = name, library: string | null = null): FunctionInfo => ({
  name,
  symbol,
  library,
  origin: 'app',
  role: 'group',
});

/** States come first, as in Instruments. A profile without states or threads is not separated by them. */
export function groupingsOf(run: Run, buckets: Buckets, options: TreeOptions): Grouping[] {
  const isKnown = (column: Int32Array): boolean => column.some((value) => value !== NONE);
  return [
    ...(options.byState && isKnown(buckets.state) ? [byState(run, buckets)] : []),
    ...(options.byThread && isKnown(buckets.thread) ? [byThread(run, buckets)] : []),
  ];
}

function byState({ strings }: Run, buckets: Buckets): Grouping {
  const states = [...new Set(buckets.state)];
  return {
    rows: states.map((state) => groupRow(strings[state] ?? '(no state)')),
    rowOf: (bucket) => states.indexOf(buckets.state[bucket]),
  };
}

/** A thread's symbol is its name without the id, so that "Main Thread" is the same row in another run. */
function byThread({ threads }: Run, buckets: Buckets): Grouping {
  const namesakes = new Map<string, number>();
  const rows = threads.map((thread) => {
    const key = `${thread.process} ${thread.name}`;
    const ordinal = (namesakes.get(key) ?? 0) + 1;
    namesakes.set(key, ordinal);
    return groupRow(threadLabel(thread), `${thread.name} (thread ${ordinal})`, thread.process || null);
  });
  return { rows: [groupRow('(no thread)'), ...rows], rowOf: (bucket) => buckets.thread[bucket] + 1 };
}

/** Copies each bucket's path under the row of its group. This is the last stage, as no other expects such rows. */
export function separate(run: Run, shape: Shape, groupings: Grouping[]): Shape {
  const [zeros, copy, copiedFor] = scratchArrays(3, shape.length + 2);
  const tree = newTree(shape.length, zeros);
  const bucketsOfGroup = new Map<NodeIndex, BucketIndex[]>();
  const groupOfBucket = shape.nodeOfBucket.map((node, bucket) => {
    if (node === DROPPED) return DROPPED;
    let group = NONE;
    let firstRow = run.functions.length;
    for (const grouping of groupings) {
      group = tree.child(group, firstRow + grouping.rowOf(bucket));
      firstRow += grouping.rows.length;
    }
    if (!bucketsOfGroup.get(group)?.push(bucket)) bucketsOfGroup.set(group, [bucket]);
    return group;
  });

  // `copy[node]` is valid only while `copiedFor[node]` is the group at hand, so neither needs clearing.
  copiedFor.fill(NONE);
  const nodeOfBucket = shape.nodeOfBucket.slice();
  const uncopied: NodeIndex[] = [];
  for (const [group, buckets] of bucketsOfGroup) {
    for (const bucket of buckets) {
      let node = nodeOfBucket[bucket];
      for (; node !== NONE && copiedFor[node] !== group; node = shape.parent[node]) uncopied.push(node);
      let above = node === NONE ? group : copy[node];
      for (let next = uncopied.pop(); next !== undefined; next = uncopied.pop()) {
        above = copy[next] = tree.child(above, shape.func[next]);
        copiedFor[next] = group;
      }
      nodeOfBucket[bucket] = above;
    }
  }
  return { ...shapeOf(tree, nodeOfBucket), groups: groupings.flatMap(({ rows }) => rows), groupOfBucket };
}
