import { NONE, type Run } from '#shared/model';
import type { CallTree } from '../call-tree/call-tree';
import { outlineOf } from '../call-tree/outline';
import { DROPPED, type Shape } from '../call-tree/shape';
import { oncePer, RecentCache } from '../recent-cache';

/** Says what each function counts towards: itself, or its library. */
export interface Tally {
  keyOf: Int32Array;
  keyCount: number;
}

/** Code without a library has the key 0. */
export const talliesOf = oncePer(({ functions, libraries }: Run): Record<'function' | 'library', Tally> => ({
  function: { keyOf: functions.library.map((_, func) => func), keyCount: functions.length },
  library: { keyOf: functions.library.map((library) => library + 1), keyCount: libraries.length + 1 },
}));

const outermostOf = oncePer((shape: Shape) => oncePer((tally: Tally) => outermostNodes(shape, tally)));

/** A 1 for each node that has no caller of its own key. Summing only these counts a recursive sample once. */
function outermostNodes(shape: Shape, { keyOf, keyCount }: Tally): Uint8Array {
  const { lastNode, parent, firstChild, nextSibling } = outlineOf(shape);
  const { func } = shape;
  const isOutermost = new Uint8Array(shape.length);
  const openCalls = new Int32Array(keyCount);
  // Depth first, along the links.
  for (let chain = firstChild[0]; chain !== 0;) {
    for (let node = lastNode[chain - 1] + 1; node <= lastNode[chain]; node++)
      isOutermost[node] = openCalls[keyOf[func[node]]]++ === 0 ? 1 : 0;
    let next = firstChild[chain];
    for (; next === 0 && chain !== 0; chain = parent[chain]) {
      for (let node = lastNode[chain - 1] + 1; node <= lastNode[chain]; node++) openCalls[keyOf[func[node]]]--;
      next = nextSibling[chain];
    }
    chain = next;
  }
  return isOutermost;
}

/** By key. The tree must not be separated by thread or state. */
export function selfWeights({ shape, bucketWeight }: CallTree, { keyOf, keyCount }: Tally): Float64Array {
  const self = new Float64Array(keyCount);
  shape.nodeOfBucket.forEach((node, bucket) => {
    if (node !== DROPPED) self[keyOf[shape.func[node]]] += bucketWeight[bucket];
  });
  return self;
}

export function totalWeights({ shape, weights }: CallTree, tally: Tally): Float64Array {
  const isOutermost = outermostOf(shape.whole ?? shape)(tally);
  const total = new Float64Array(tally.keyCount);
  const [{ func }, { keyOf }] = [shape, tally];
  weights.forEachChain((first, end, weight) => {
    for (let node = first; node < end; node++) if (isOutermost[node]) total[keyOf[func[node]]] += weight;
  });
  return total;
}

/** For each bucket, the key that calls the outermost frame of the wanted key, and the one that its innermost calls. */
interface Sandwich {
  caller: Int32Array;
  callee: Int32Array;
}

const recentSandwiches = oncePer((_: Shape) => oncePer((__: Tally) => new RecentCache<Sandwich>(2)));

function sandwichOf(shape: Shape, { keyOf }: Tally, wanted: number): Sandwich {
  const { func, parent } = shape;
  const outline = outlineOf(shape);
  const { lastNode } = outline;
  // By chain, as things stand at its last node.
  const isBelow = new Uint8Array(lastNode.length);
  const [caller, callee] = [0, 1].map(() => new Int32Array(lastNode.length).fill(NONE));
  for (let chain = 1; chain < lastNode.length; chain++) {
    isBelow[chain] = isBelow[outline.parent[chain]];
    caller[chain] = caller[outline.parent[chain]];
    callee[chain] = callee[outline.parent[chain]];
    for (let node = lastNode[chain - 1] + 1; node <= lastNode[chain]; node++) {
      const key = keyOf[func[node]];
      if (key === wanted) {
        if (!isBelow[chain] && parent[node] !== NONE) caller[chain] = keyOf[func[parent[node]]];
        isBelow[chain] = 1;
        callee[chain] = NONE;
      } else if (isBelow[chain] && callee[chain] === NONE) callee[chain] = key;
    }
  }
  const ofBuckets = (ofChain: Int32Array): Int32Array =>
    outline.chainOfBucket.map((chain) => (chain === DROPPED ? NONE : ofChain[chain]));
  return { caller: ofBuckets(caller), callee: ofBuckets(callee) };
}

/** Each sample goes to one caller and one callee, so the callees and the self weight add up to the total. */
export function neighbourWeights(
  { shape, bucketWeight }: CallTree,
  tally: Tally,
  key: number,
): Record<keyof Sandwich, Map<number, number>> {
  const { caller, callee } = recentSandwiches(shape.whole ?? shape)(tally).get(key, () =>
    sandwichOf(shape, tally, key),
  );
  const summed = (keys: Int32Array): Map<number, number> => {
    const sums = new Map<number, number>();
    for (let bucket = 0; bucket < keys.length; bucket++) {
      if (keys[bucket] === NONE || bucketWeight[bucket] === 0 || shape.nodeOfBucket[bucket] === DROPPED) continue;
      sums.set(keys[bucket], (sums.get(keys[bucket]) ?? 0) + bucketWeight[bucket]);
    }
    return sums;
  };
  return { caller: summed(caller), callee: summed(callee) };
}
