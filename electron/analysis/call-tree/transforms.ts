import type { Transform } from '#shared/lens';
import { ALL_HIDDEN, NONE, type FunctionIndex, type Run } from '#shared/model';
import { stableLibrary } from '../../symbols/identity';
import { findFunction } from '../describe';
import type { Buckets } from './buckets';
import { focusSubtree } from './focus-subtree';
import {
  DROPPED,
  functionsWhere,
  keepBuckets,
  pathsThrough,
  rewrite,
  withoutFrames,
  type FunctionSet,
  type Shape,
} from './shape';

export function applyTransform(run: Run, buckets: Buckets, shape: Shape, transform: Transform): Shape {
  if (transform.kind === 'focus-subtree') return focusSubtree(run, buckets, shape, transform);
  const target = 'func' in transform ? findFunction(run, transform.func) : NONE;
  const wanted = 'library' in transform ? stableLibrary(transform.library) : null;
  const libraries = new Set(run.libraries.flatMap(({ name }, index) => (stableLibrary(name) === wanted ? index : [])));
  const named = functionsWhere(run, (func) => func === target || libraries.has(run.functions.library[func]));
  switch (transform.kind) {
    case 'focus-function':
      return focusFunction(shape, target);
    case 'charge-function':
    case 'charge-library':
      return withoutFrames(shape, named, ALL_HIDDEN);
    case 'prune': {
      const isThrough = pathsThrough(shape, named);
      return keepBuckets(shape, (_, node) => !isThrough[node]);
    }
    case 'collapse-library':
      return collapseToBoundaries(shape, named);
    case 'collapse-recursion':
      return collapseRecursion(shape, target);
  }
}

/** With f in focus, a → f → b → f becomes f → b → f, and a stack without f is left out. */
function focusFunction(shape: Shape, target: FunctionIndex): Shape {
  return rewrite(shape, DROPPED, (tree, above, func) =>
    above !== NONE || func === target ? tree.child(above, func) : NONE,
  );
}

/** Keeps the frame that enters the library and the one that calls out of it: a → L1 → L2 → L3 → b becomes a → L1 → L3 → b. */
function collapseToBoundaries(shape: Shape, isInside: FunctionSet): Shape {
  const { func: funcOf, parent } = shape;
  const isInner = (node: number): boolean =>
    node !== NONE && parent[node] !== NONE && isInside[funcOf[node]] === 1 && isInside[funcOf[parent[node]]] === 1;
  return rewrite(shape, DROPPED, (tree, above, func, node) => {
    if (isInner(node)) return above;
    return tree.child(isInner(parent[node]) ? tree.child(above, funcOf[parent[node]]) : above, func);
  });
}

/** Goes back to the outermost call whenever the function comes again: a → f → g → f → h becomes a → f → h. */
function collapseRecursion(shape: Shape, target: FunctionIndex): Shape {
  // For each node, the new place of the outermost call above it, plus 1.
  const outermost = new Int32Array(shape.length);
  return rewrite(shape, DROPPED, (tree, above, func, node) => {
    outermost[node] = above === NONE ? 0 : outermost[shape.parent[node]];
    if (func !== target) return tree.child(above, func);
    return (outermost[node] ||= tree.child(above, func) + 1) - 1;
  });
}
