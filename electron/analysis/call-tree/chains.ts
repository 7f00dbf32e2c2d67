import { NONE } from '#shared/model';
import { oncePer } from '../recent-cache';
import { newIntegers } from '../scratch';
import { IndexSet } from './index-set';
import { DROPPED, type Grafts, type NodeIndex, type Shape } from './shape';

/**
 * Nodes that follow one another, each the only child of the one before and none but the last with a bucket, all weigh
 * the same. Most nodes are inside such a chain. Chains count from 1, and chain 0 is the whole tree.
 */
export type ChainIndex = number;

export interface Chains {
  chainOfBucket: Int32Array;
  /** By chain. Its nodes run from after the last node of the chain before it. */
  lastNode: Int32Array;
  parent: Int32Array;
}

export const chainsOf = (shape: Shape): Chains => chainsOfWhole(shape.whole);

const chainsOfWhole = oncePer(({ length, parent, nodeOfBucket, grafts }: Shape): Chains => {
  // The nodes that end a chain. NONE ends chain 0.
  const ends = new IndexSet(length);
  ends.add(NONE);
  ends.add(length - 1);
  addNodes(ends, nodeOfBucket);
  if (grafts) addGrafts(ends, parent, grafts);
  else addForks(ends, parent, length);
  const lastNode = ends.list();
  return { lastNode, parent: parentChains(ends, lastNode, parent), chainOfBucket: chainsEndedBy(ends, nodeOfBucket) };
});

/** A 1 for each chain that has a bucket in it or below it. */
export function chainsInUse(shape: Shape): Uint8Array {
  const { parent, chainOfBucket } = chainsOf(shape);
  const isInUse = new Uint8Array(parent.length);
  for (let bucket = 0; bucket < chainOfBucket.length; bucket++)
    if (shape.nodeOfBucket[bucket] !== DROPPED) isInUse[chainOfBucket[bucket]] = 1;
  for (let chain = parent.length - 1; chain > 0; chain--) isInUse[parent[chain]] |= isInUse[chain];
  return isInUse;
}

function addNodes(ends: IndexSet, nodes: Int32Array): void {
  for (let index = 0; index < nodes.length; index++) if (nodes[index] !== DROPPED) ends.add(nodes[index]);
}

/** Saves looking at every node. A chain may then end where it need not, which does no harm. */
function addGrafts(ends: IndexSet, parent: Int32Array, { lastNode, moved }: Grafts): void {
  addNodes(ends, lastNode);
  for (const node of moved) {
    ends.add(node - 1);
    ends.add(parent[node]);
  }
}

function addForks(ends: IndexSet, parent: Int32Array, length: number): void {
  for (let node = 0; node < length;) node = addNextFork(ends, parent, node, length);
}

/** A node that does not come straight after its parent ends two chains. Returns the node after it. */
function addNextFork(ends: IndexSet, parent: Int32Array, from: NodeIndex, length: number): NodeIndex {
  let node = from;
  while (node < length && parent[node] === node - 1) node++;
  ends.add(node - 1);
  if (node < length) ends.add(parent[node]);
  return node + 1;
}

function parentChains(ends: IndexSet, lastNode: Int32Array, parent: Int32Array): Int32Array {
  const chains = newIntegers(lastNode.length);
  for (let chain = 1; chain < chains.length; chain++) chains[chain] = ends.placeOf(parent[lastNode[chain - 1] + 1]);
  return chains;
}

function chainsEndedBy(ends: IndexSet, nodes: Int32Array): Int32Array {
  const chains = newIntegers(nodes.length);
  for (let index = 0; index < nodes.length; index++)
    chains[index] = nodes[index] === DROPPED ? DROPPED : ends.placeOf(nodes[index]);
  return chains;
}
