import type { FunctionInfo } from '#shared/answers';
import { threadLabel } from '#shared/labels';
import { NONE, type FunctionIndex, type Profile, type Run } from '#shared/model';
import { PrefixTree } from '#shared/prefix-tree';
import type { Lens } from '#shared/queries';
import { DROPPED, nodesOf, type NodeIndex, type Nodes, type Shape } from './shape';

/** A shape with one profile's samples placed on it. */
export interface CallPaths {
  nodes: Nodes;
  /** DROPPED for a sample that is left out. */
  nodeOfSample: Int32Array;
  /** The distinct nodes that have samples. */
  leaves: Int32Array;
  /** The rows that head a thread's calls. They are numbered on from the run's last function. */
  groups: FunctionInfo[];
  firstGroup: FunctionIndex;
  /** For each node, the innermost group node above it. Null when nothing is separated. */
  groupOfNode: Int32Array | null;
}

/** One level of rows above the calls. */
interface Grouping {
  /** A row for each value of the column, after one for NONE. */
  rows: FunctionInfo[];
  column: Int32Array;
}

export function placeSamples(run: Run, profile: Profile, shape: Shape, { threads, options }: Lens): CallPaths {
  const nodeOfSample = new Int32Array(profile.length);
  for (let sample = 0; sample < profile.length; sample++)
    nodeOfSample[sample] = shape.nodeOfStack[profile.stack[sample] + 1];
  if (threads && profile.thread) {
    const isChosen = new Uint8Array(run.threads.length + 1);
    for (const thread of threads) isChosen[thread + 1] = 1;
    for (let sample = 0; sample < profile.length; sample++) {
      if (!isChosen[profile.thread[sample] + 1]) nodeOfSample[sample] = DROPPED;
    }
  }

  const groupings: Grouping[] = [];
  if (options.byThread && profile.thread) groupings.push({ rows: threadRows(run), column: profile.thread });
  const firstGroup = run.functions.length;
  const { nodes, groupOfNode } =
    groupings.length > 0 ? separate(shape, nodeOfSample, groupings, firstGroup) : { nodes: shape, groupOfNode: null };
  const groups = groupings.flatMap(({ rows }) => rows);
  return { nodes, nodeOfSample, leaves: distinctNodes(nodeOfSample, nodes.length), groups, firstGroup, groupOfNode };
}

const groupRow = (name: string, symbol: string, library: string | null = null): FunctionInfo => ({
  name,
  symbol,
  library,
  origin: 'app',
  role: 'group',
});

/** A thread's symbol is its name without the id, so that "Main Thread" is the same row in another run. */
function threadRows({ threads }: Run): FunctionInfo[] {
  const namesakes = new Map<string, number>();
  const rows = threads.map((thread) => {
    const key = `${thread.process} ${thread.name}`;
    const ordinal = (namesakes.get(key) ?? 0) + 1;
    namesakes.set(key, ordinal);
    return groupRow(threadLabel(thread), `${thread.name} (thread ${ordinal})`, thread.process || null);
  });
  return [groupRow('(no thread)', '(no thread)'), ...rows];
}

/** Copies each sample's path under its group's row, and points `nodeOfSample` at the copy. */
function separate(
  shape: Shape,
  nodeOfSample: Int32Array,
  groupings: Grouping[],
  firstGroup: FunctionIndex,
): { nodes: Nodes; groupOfNode: Int32Array } {
  const tree = new PrefixTree(shape.length);
  const samplesOfGroup = new Map<NodeIndex, number[]>();
  for (let sample = 0; sample < nodeOfSample.length; sample++) {
    if (nodeOfSample[sample] === DROPPED) continue;
    let group = NONE;
    let firstRow = firstGroup;
    for (const { rows, column } of groupings) {
      group = tree.child(group, firstRow + column[sample] + 1);
      firstRow += rows.length;
    }
    const samples = samplesOfGroup.get(group);
    if (samples) samples.push(sample);
    else samplesOfGroup.set(group, [sample]);
  }

  // `copy[node]` is valid only while `copiedFor[node]` is the group at hand, so neither needs clearing.
  const copy = new Int32Array(shape.length);
  const copiedFor = new Int32Array(shape.length).fill(NONE);
  const uncopied: NodeIndex[] = [];
  for (const [group, samples] of samplesOfGroup) {
    for (const sample of samples) {
      let node = nodeOfSample[sample];
      for (; node !== NONE && copiedFor[node] !== group; node = shape.parent[node]) uncopied.push(node);
      let above = node === NONE ? group : copy[node];
      for (let next = uncopied.pop(); next !== undefined; next = uncopied.pop()) {
        above = copy[next] = tree.child(above, shape.func[next]);
        copiedFor[next] = group;
      }
      nodeOfSample[sample] = above;
    }
  }

  const groupOfNode = new Int32Array(tree.length);
  for (let node = 0; node < tree.length; node++) {
    groupOfNode[node] = tree.key[node] >= firstGroup ? node : groupOfNode[tree.parent[node]];
  }
  return { nodes: nodesOf(tree), groupOfNode };
}

function distinctNodes(nodeOfSample: Int32Array, nodeCount: number): Int32Array {
  const isSeen = new Uint8Array(nodeCount);
  const distinct: NodeIndex[] = [];
  for (const node of nodeOfSample) {
    if (node === DROPPED || isSeen[node]) continue;
    isSeen[node] = 1;
    distinct.push(node);
  }
  return Int32Array.from(distinct).sort();
}
