import { isSameFunction, type FocusSubtree } from '#shared/lens';
import { NONE, type FunctionIndex, type Run } from '#shared/model';
import { functionFinder } from '../describe';
import type { Buckets } from './buckets';
import { hiddenFunctions } from './hidden-frames';
import { groupingsOf } from './separate';
import { DROPPED, keepBuckets, rewrite, type NodeIndex, type Shape } from './shape';

const STRAYED = -1;

/** Given how many steps of the path a stack has taken, says how many it has after one more frame, or STRAYED. */
type Follower = (steps: number, func: FunctionIndex) => number;

/** Keeps the samples of one row of the tree, and makes that row the root. */
export function focusSubtree(
  run: Run,
  buckets: Buckets,
  shape: Shape,
  { groups, path: refs, seenWith }: FocusSubtree,
): Shape {
  const path = refs.map(functionFinder(run));
  const isHidden = hiddenFunctions(run, seenWith);
  const follow: Follower = (steps, func) => {
    if (isHidden[func] || (seenWith.flattenRecursion && func === path[steps - 1])) return steps;
    return func === path[steps] ? steps + 1 : STRAYED;
  };

  const groupings = groupingsOf(run, buckets, seenWith);
  const inGroups = keepBuckets(shape, (bucket) =>
    groupings
      .slice(0, groups.length)
      .every((grouping, level) => isSameFunction(grouping.rows[grouping.rowOf(bucket)], groups[level])),
  );
  if (path.length === 0) return inGroups;
  return (seenWith.invert ? focusCallers : focusCallees)(inGroups, path.length, follow);
}

function focusCallees(shape: Shape, pathLength: number, follow: Follower): Shape {
  const stepsAt = new Int32Array(shape.length);
  return rewrite(shape, DROPPED, (tree, above, func, node) => {
    if (above !== NONE) return tree.child(above, func);
    stepsAt[node] = follow(shape.parent[node] === NONE ? 0 : stepsAt[shape.parent[node]], func);
    if (stepsAt[node] === STRAYED) return DROPPED;
    return stepsAt[node] === pathLength ? tree.child(NONE, func) : NONE;
  });
}

/** In an inverted tree the path runs outwards, so each stack is cut back to where the path ends. */
function focusCallers(shape: Shape, pathLength: number, follow: Follower): Shape {
  const endOfPath = (leaf: NodeIndex): NodeIndex => {
    for (let node = leaf, steps = 0; node >= 0 && steps !== STRAYED; node = shape.parent[node]) {
      steps = follow(steps, shape.func[node]);
      if (steps === pathLength) return node;
    }
    return DROPPED;
  };
  return { ...shape, nodeOfBucket: shape.nodeOfBucket.map(endOfPath), whole: undefined };
}
