import type { Transform } from '#shared/lens';
import { ALL_HIDDEN, NONE, type Run } from '#shared/model';
import { stableLibrary } from '../../symbols/identity';
import { findFunction } from '../describe';
import { newIntegers } from '../scratch';
import type { Buckets } from './buckets';
import { chainsOf } from './chains';
import { focusSubtree } from './focus-subtree';
import { calleesOf, outlineOf } from './outline';
import { rewrite, withoutFunctions } from './rewrite';
import { bucketsThrough, seekerOf } from './search';
import { asThinned, functionsWhere, keepBuckets, type FunctionSet, type NodeIndex, type Shape } from './shape';

export function applyTransform(run: Run, buckets: Buckets, shape: Shape, transform: Transform): Shape {
  if (transform.kind === 'focus-subtree') return focusSubtree(run, buckets, shape, transform);
  const target = 'func' in transform ? findFunction(run, transform.func) : NONE;
  const wanted = 'library' in transform ? stableLibrary(transform.library) : null;
  const libraries = new Set(run.libraries.flatMap(({ name }, index) => (stableLibrary(name) === wanted ? index : [])));
  const named = functionsWhere(run, (func) => func === target || libraries.has(run.functions.library[func]));
  switch (transform.kind) {
    case 'focus-function':
      return focusFunction(shape, named);
    case 'charge-function':
      return chargeFunction(shape, named);
    case 'charge-library':
      return withoutFunctions(shape, named, ALL_HIDDEN);
    case 'prune': {
      const isThrough = bucketsThrough(shape, named);
      return keepBuckets(shape, (bucket) => !isThrough[bucket]);
    }
    case 'collapse-library':
      return collapseToBoundaries(shape, named);
    case 'collapse-recursion':
      return collapseRecursion(shape, named);
  }
}

/** With f in focus, a → f → b → f becomes f → b → f, and a stack without f is left out. */
function focusFunction(shape: Shape, target: FunctionSet): Shape {
  const seek = seekerOf(shape, target);
  let call = seek(0);
  return rewrite(shape, (cursor) => {
    if (cursor.place !== NONE) return;
    if (call < cursor.first) call = seek(cursor.first);
    cursor.skipUpTo(Math.min(call, cursor.end));
  });
}

function chargeFunction(shape: Shape, target: FunctionSet): Shape {
  // A root has no caller to charge, and only a copy has room for the placeholder that its samples then need.
  if (calleesOf(outlineOf(shape), NONE).some((root) => target[shape.func[root]]))
    return withoutFunctions(shape, target, ALL_HIDDEN);
  const seek = seekerOf(shape, target);
  let call = seek(0);
  const charged = rewrite(shape, (cursor) => {
    for (; call < cursor.end; call = seek(call + 1)) cursor.leaveOut(call);
  });
  return asThinned(charged, shape, target);
}

/** Keeps the frame that enters the library and the one that calls out of it: a → L1 → L2 → L3 → b becomes a → L1 → L3 → b. */
function collapseToBoundaries(shape: Shape, isInside: FunctionSet): Shape {
  // By chain, a 1 if its last frame was left out.
  const endsInside = new Uint8Array(chainsOf(shape).lastNode.length);
  let inner = nextInner(shape, isInside, 0);
  return rewrite(shape, (cursor) => {
    if (endsInside[cursor.caller] && inner !== cursor.first) cursor.bringBack(shape.parent[cursor.first]);
    while (inner < cursor.end) {
      const node = inner;
      inner = nextInner(shape, isInside, node + 1);
      cursor.leaveOut(node);
      if (node + 1 === cursor.end) endsInside[cursor.chain] = 1;
      else if (node + 1 !== inner) cursor.bringBack(node);
    }
  });
}

/** The next node that is inside the library, as its caller is. */
function nextInner({ func, parent, length }: Shape, isInside: FunctionSet, from: NodeIndex): NodeIndex {
  let node = from;
  while (node < length && !(isInside[func[node]] && parent[node] !== NONE && isInside[func[parent[node]]])) node++;
  return node;
}

/** Goes back to the outermost call whenever the function comes again: a → f → g → f → h becomes a → f → h. */
function collapseRecursion(shape: Shape, target: FunctionSet): Shape {
  // By chain, the new place of the outermost call on its path.
  const outermost = newIntegers(chainsOf(shape).lastNode.length).fill(NONE);
  const seek = seekerOf(shape, target);
  let call = seek(0);
  return rewrite(shape, (cursor) => {
    let place = outermost[cursor.caller];
    for (; call < cursor.end; call = seek(call + 1)) {
      if (place === NONE) {
        cursor.keepUpTo(call + 1);
        place = cursor.place;
      } else {
        cursor.skipUpTo(call + 1);
        cursor.place = place;
      }
    }
    outermost[cursor.chain] = place;
  });
}

/** a → b → b → b → c becomes a → b → c. */
export function withoutRepeats(run: Run, shape: Shape): Shape {
  let repeat = nextRepeat(shape, 0);
  const flattened = rewrite(shape, (cursor) => {
    for (; repeat < cursor.end; repeat = nextRepeat(shape, repeat + 1)) cursor.leaveOut(repeat);
  });
  return asThinned(flattened, shape, new Uint8Array(run.functions.length));
}

function nextRepeat({ func, parent, length }: Shape, from: NodeIndex): NodeIndex {
  let node = from;
  while (node < length && (parent[node] === NONE || func[node] !== func[parent[node]])) node++;
  return node;
}
