import type { Transform } from '#shared/lens';
import { ALL_HIDDEN, NONE, type Run } from '#shared/model';
import { stableLibrary } from '../../symbols/identity';
import { findFunction } from '../describe';
import { newIntegers } from '../scratch';
import type { Buckets } from './buckets';
import { bucketsThrough, chainsOf, firstOf } from './chains';
import { focusSubtree } from './focus-subtree';
import { rewrite } from './rewrite';
import { functionsWhere, keepBuckets, type FunctionSet, type NodeIndex, type Shape } from './shape';

export function applyTransform(run: Run, buckets: Buckets, shape: Shape, transform: Transform): Shape {
  if (transform.kind === 'focus-subtree') return focusSubtree(run, buckets, shape, transform);
  const target = 'func' in transform ? findFunction(run, transform.func) : NONE;
  const wanted = 'library' in transform ? stableLibrary(transform.library) : null;
  const libraries = new Set(run.libraries.flatMap(({ name }, index) => (stableLibrary(name) === wanted ? index : [])));
  const named = functionsWhere(run, (func) => func === target || libraries.has(run.functions.library[func]));
  switch (transform.kind) {
    case 'focus-function':
      return focusFunction(run, shape, named);
    case 'charge-function':
    case 'charge-library':
      return rewrite(run, shape, { removed: named, emptied: ALL_HIDDEN });
    case 'prune': {
      const isThrough = bucketsThrough(shape, named);
      return keepBuckets(shape, (bucket) => !isThrough[bucket]);
    }
    case 'collapse-library':
      return collapseToBoundaries(run, shape, named);
    case 'collapse-recursion':
      return collapseRecursion(run, shape, named);
  }
}

/** With f in focus, a → f → b → f becomes f → b → f, and a stack without f is left out. */
function focusFunction(run: Run, shape: Shape, target: FunctionSet): Shape {
  return rewrite(run, shape, {
    edit(copier) {
      if (copier.place === NONE) copier.skipUpTo(firstOf(target, shape.func, copier.first, copier.end));
    },
  });
}

/** Keeps the frame that enters the library and the one that calls out of it: a → L1 → L2 → L3 → b becomes a → L1 → L3 → b. */
function collapseToBoundaries(run: Run, shape: Shape, isInside: FunctionSet): Shape {
  const { func, parent } = shape;
  // By chain, how many of the library's frames in a row its path ends with.
  const framesInside = newIntegers(chainsOf(shape).lastNode.length);
  return rewrite(run, shape, {
    edit(copier) {
      let count = framesInside[copier.caller];
      for (let node = copier.first; node < copier.end; node++) {
        if (isInside[func[node]] === 0) {
          if (count > 1) copier.place = copier.tree.child(copier.place, func[parent[node]]);
          count = 0;
        } else if (++count > 1) copier.leaveOut(node);
      }
      framesInside[copier.chain] = count;
    },
  });
}

/** Goes back to the outermost call whenever the function comes again: a → f → g → f → h becomes a → f → h. */
function collapseRecursion(run: Run, shape: Shape, target: FunctionSet): Shape {
  // By chain, the new place of the outermost call on its path.
  const outermost = newIntegers(chainsOf(shape).lastNode.length).fill(NONE);
  const nextCall = (from: NodeIndex): NodeIndex => firstOf(target, shape.func, from, shape.length);
  let call = nextCall(0);
  return rewrite(run, shape, {
    edit(copier) {
      let place = outermost[copier.caller];
      for (; call < copier.end; call = nextCall(call + 1)) {
        if (place === NONE) {
          copier.copyUpTo(call + 1);
          place = copier.place;
        } else {
          copier.skipUpTo(call + 1);
          copier.place = place;
        }
      }
      outermost[copier.chain] = place;
    },
  });
}

/** a → b → b → b → c becomes a → b → c. */
export function withoutRepeats(run: Run, shape: Shape): Shape {
  const { func } = shape;
  let repeat = nextRepeat(shape, 1);
  return rewrite(run, shape, {
    edit(copier) {
      const { first, end, place } = copier;
      if (place !== NONE && copier.tree.key[place] === func[first]) copier.leaveOut(first);
      for (; repeat < end; repeat = nextRepeat(shape, repeat + 1)) if (repeat > first) copier.leaveOut(repeat);
    },
  });
}

/** The next node that has the function of the node before it. One long search is quicker than one for each chain. */
function nextRepeat({ func, length }: Shape, from: NodeIndex): NodeIndex {
  let node = from;
  while (node < length && func[node] !== func[node - 1]) node++;
  return node;
}
