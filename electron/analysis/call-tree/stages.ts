/** Each call tree option is a stage that maps one shape to another. */
import { parseFilter, type FilterTerm } from '#shared/filter';
import { NONE, SYSTEM_ONLY, type FunctionIndex, type Profile, type Run } from '#shared/model';
import type { Lens } from '#shared/queries';
import { libraryName } from '../describe';
import { bucketsOf } from './buckets';
import { byThread, separate } from './separate';
import { DROPPED, functionsWhere, keepBuckets, pathsThrough, rewrite, type FunctionSet, type Shape } from './shape';

export interface Stage {
  /** Tells this stage from any other, for the cache. */
  key: unknown;
  apply(shape: Shape): Shape;
}

/** The stages that a lens asks for, in the order in which they apply. */
export function stagesOf(run: Run, profile: Profile, { options, filter, threads }: Lens): Stage[] {
  const buckets = bucketsOf(profile);
  const stages: Stage[] = [];
  const add = (key: unknown, apply: Stage['apply']): void => void stages.push({ key, apply });

  const isSystem = (func: FunctionIndex): boolean => run.functions.origin[func] !== 'app';
  if (options.hideSystem)
    add('hide system', (shape) => withoutFrames(shape, functionsWhere(run, isSystem), SYSTEM_ONLY));
  if (options.flattenRecursion) add('flatten recursion', flattenRecursion);

  const { terms } = parseFilter(filter);
  if (terms.length > 0) add({ filter }, (shape) => terms.reduce((kept, term) => filtered(run, kept, term), shape));
  if (threads && profile.thread) {
    const chosen = new Set(threads);
    add({ threads }, (shape) => keepBuckets(shape, (bucket) => chosen.has(buckets.thread[bucket])));
  }
  if (options.byThread && profile.thread) add('by thread', (shape) => separate(run, shape, [byThread(run, buckets)]));
  return stages;
}

/** The self weight of a frame that is taken out falls to its nearest remaining caller. */
function withoutFrames(shape: Shape, removed: FunctionSet, emptied: FunctionIndex): Shape {
  return rewrite(shape, emptied, (tree, above, func) => (removed[func] ? above : tree.child(above, func)));
}

/** a → b → b → b → c becomes a → b → c. */
function flattenRecursion(shape: Shape): Shape {
  return rewrite(shape, DROPPED, (tree, above, func) =>
    above !== NONE && tree.key[above] === func ? above : tree.child(above, func),
  );
}

export function functionsMatching(run: Run, terms: FilterTerm[]): FunctionSet {
  const { name, symbol } = run.functions;
  return functionsWhere(run, (func) =>
    terms.some(
      (term) =>
        term.matches(name[func], libraryName(run, func)) ||
        (symbol[func] !== name[func] && term.matches(symbol[func], null)),
    ),
  );
}

/** Keeps the stacks in which the term is found, or for an excluded term those in which it is not. */
function filtered(run: Run, shape: Shape, term: FilterTerm): Shape {
  const found = pathsThrough(shape, functionsMatching(run, [term]));
  return keepBuckets(shape, (_, node) => Boolean(found[node]) !== term.isExcluded);
}
