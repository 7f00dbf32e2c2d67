import { ALL_HIDDEN, NONE, SYSTEM_ONLY, type Run } from '#shared/model';
import type { CallTree } from '../call-tree/call-tree';
import { chainsOf } from '../call-tree/chains';
import { NodeWeights } from '../call-tree/outline';
import { seekerOf } from '../call-tree/search';
import { DROPPED, keepBuckets, runningFunctions, type Shape } from '../call-tree/shape';
import { oncePer, RecentCache } from '../recent-cache';
import { newIntegers } from '../scratch';
import { sortedBy } from '../sorted-by';
import { OutermostCalls, type Tally } from './outermost-calls';

/** Code without a library has the key 0. */
export const talliesOf = oncePer(({ functions, libraries }: Run): Record<'function' | 'library', Tally> => ({
  function: { keyOf: functions.library.map((_, func) => func), keyCount: functions.length },
  library: { keyOf: functions.library.map((library) => library + 1), keyCount: libraries.length + 1 },
}));

const outermostOf = oncePer((shape: Shape) => oncePer((tally: Tally) => new OutermostCalls(shape, tally)));

const isOneToOne = oncePer(({ keyOf }: Tally) => new Set(keyOf).size === keyOf.length);

const oncePerTally = (compute: (tree: CallTree, tally: Tally) => Float64Array): typeof compute => {
  const known = oncePer((tree: CallTree) => oncePer((tally: Tally) => compute(tree, tally)));
  return (tree, tally) => known(tree)(tally);
};

/** By key. The tree must not be separated by thread or state. */
export const selfWeights = oncePerTally(({ shape, bucketWeight }, { keyOf, keyCount }) => {
  const self = new Float64Array(keyCount);
  const [{ nodeOfBucket }, running] = [shape, runningFunctions(shape)];
  for (let bucket = 0; bucket < running.length; bucket++)
    if (nodeOfBucket[bucket] !== DROPPED) self[keyOf[running[bucket]]] += bucketWeight[bucket];
  return self;
});

export const totalWeights = oncePerTally((tree, tally) => {
  // Where no two functions share a key, the same calls count as for the functions themselves.
  const byFunction = isOneToOne(tally) ? functionTotals(tree) : countedWeights(tree, tally);
  const total = new Float64Array(tally.keyCount);
  for (let func = 0; func < byFunction.length; func++) total[tally.keyOf[func]] += byFunction[func];
  return total;
});

/** By function, the weight of the calls that count towards its key. */
const countedWeights = oncePerTally(({ shape, weights }, tally) => outermostOf(shape.whole)(tally).weigh(weights));

/** What a stack becomes when all its frames are taken out. */
const STAND_INS = [ALL_HIDDEN, SYSTEM_ONLY];

/** A run that was exported and read again can have them anywhere in a stack. */
const hasStandInFrames = oncePer(({ frames }: Run) => STAND_INS.some((func) => frames.func.includes(func)));

/** Taking some functions out leaves the totals of the others as they were, so the new shape need not be searched. */
const functionTotals = oncePer((tree: CallTree): Float64Array => {
  const { run, shape, bucketWeight } = tree;
  const tally = talliesOf(run).function;
  if (!shape.whole.thinning || hasStandInFrames(run)) return countedWeights(tree, tally);
  const { from, removed } = shape.whole.thinning;
  const sameBuckets = keepBuckets(from, (bucket) => shape.nodeOfBucket[bucket] !== DROPPED);
  const totals = outermostOf(from)(tally).weigh(new NodeWeights(sameBuckets, bucketWeight));
  for (let func = 0; func < totals.length; func++) if (removed[func]) totals[func] = 0;
  for (const func of STAND_INS) totals[func] = selfWeights(tree, tally)[func];
  return totals;
});

/** For each bucket, the key that calls the outermost frame of the wanted key, and the one that its innermost calls. */
interface Sandwich {
  caller: Int32Array;
  callee: Int32Array;
}

const recentSandwiches = oncePer((_: Shape) => oncePer((__: Tally) => new RecentCache<Sandwich>(2)));

function sandwichOf(shape: Shape, { keyOf }: Tally, wanted: number): Sandwich {
  const { func, parent } = shape;
  const { lastNode, parent: above, chainOfBucket } = chainsOf(shape);
  const seek = seekerOf(shape, new Uint8Array(keyOf.map((key) => Number(key === wanted))));
  // By chain, as things stand at its last node.
  const isBelow = new Uint8Array(lastNode.length);
  const [caller, callee] = [0, 1].map(() => newIntegers(lastNode.length).fill(NONE));
  for (let chain = 1, call = seek(0); chain < lastNode.length; chain++) {
    if (isBelow[above[chain]]) {
      isBelow[chain] = 1;
      caller[chain] = caller[above[chain]];
      callee[chain] = callee[above[chain]] === NONE ? keyOf[func[lastNode[chain - 1] + 1]] : callee[above[chain]];
    }
    for (; call <= lastNode[chain]; call = seek(call + 1)) {
      if (!isBelow[chain] && parent[call] !== NONE) caller[chain] = keyOf[func[parent[call]]];
      isBelow[chain] = 1;
      callee[chain] = call === lastNode[chain] ? NONE : keyOf[func[call + 1]];
    }
  }
  return { caller: keysOfBuckets(chainOfBucket, caller), callee: keysOfBuckets(chainOfBucket, callee) };
}

function keysOfBuckets(chainOfBucket: Int32Array, keyOfChain: Int32Array): Int32Array {
  const keys = newIntegers(chainOfBucket.length);
  for (let bucket = 0; bucket < keys.length; bucket++)
    keys[bucket] = chainOfBucket[bucket] === DROPPED ? NONE : keyOfChain[chainOfBucket[bucket]];
  return keys;
}

/** By key. Each sample goes to one caller and one callee, so the callees and the self weight add up to the total. */
export function neighbourWeights(tree: CallTree, tally: Tally, key: number): Record<keyof Sandwich, Float64Array> {
  const { shape } = tree;
  const { caller, callee } = recentSandwiches(shape.whole)(tally).get(key, () => sandwichOf(shape, tally, key));
  return { caller: sumByKey(tree, caller, tally), callee: sumByKey(tree, callee, tally) };
}

function sumByKey({ shape, bucketWeight }: CallTree, keyOfBucket: Int32Array, { keyCount }: Tally): Float64Array {
  const sums = new Float64Array(keyCount);
  for (let bucket = 0; bucket < keyOfBucket.length; bucket++)
    if (keyOfBucket[bucket] !== NONE && shape.nodeOfBucket[bucket] !== DROPPED)
      sums[keyOfBucket[bucket]] += bucketWeight[bucket];
  return sums;
}

export function keysWhere(keyCount: number, test: (key: number) => boolean): number[] {
  const keys: number[] = [];
  for (let key = 0; key < keyCount; key++) if (test(key)) keys.push(key);
  return keys;
}

/** The keys that have weight, the heaviest first. */
export const heaviestKeys = (weights: Float64Array): number[] =>
  sortedBy(
    keysWhere(weights.length, (key) => weights[key] !== 0),
    (key) => -weights[key],
  );
