/** Each call tree option is a stage that maps one shape to another. */
import { parseFilter, type FilterTerm } from '#shared/filter';
import { NONE, SYSTEM_ONLY, type FunctionIndex, type Run } from '#shared/model';
import type { Lens } from '#shared/queries';
import { libraryName } from '../describe';
import { DROPPED, functionsWhere, pathsThrough, rewrite, type FunctionSet, type Shape } from './shape';

export interface Stage {
  /** Tells this stage from any other, for the cache. */
  key: unknown;
  apply(shape: Shape): Shape;
}

/** The stages that a lens asks for, in the order in which they apply. */
export function stagesOf(run: Run, { options, filter }: Lens): Stage[] {
  const stages: Stage[] = [];
  if (options.hideSystem) {
    const isSystem = (func: FunctionIndex): boolean => run.functions.origin[func] !== 'app';
    stages.push({
      key: 'hide-system',
      apply: (shape) => withoutFrames(shape, functionsWhere(run, isSystem), SYSTEM_ONLY),
    });
  }
  if (options.flattenRecursion) stages.push({ key: 'flatten-recursion', apply: flattenRecursion });
  const { terms } = parseFilter(filter);
  if (terms.length > 0) stages.push({ key: ['filter', filter], apply: (shape) => filtered(run, shape, terms) });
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

/** Keeps the stacks in which every term is found and no excluded term is. The nodes stay as they are. */
function filtered(run: Run, shape: Shape, terms: FilterTerm[]): Shape {
  const nodeOfStack = shape.nodeOfStack.slice();
  for (const term of terms) {
    const found = pathsThrough(shape, functionsMatching(run, [term]));
    const unwanted = Number(term.isExcluded);
    for (let stack = 0; stack < nodeOfStack.length; stack++) {
      if (nodeOfStack[stack] !== DROPPED && found[nodeOfStack[stack]] === unwanted) nodeOfStack[stack] = DROPPED;
    }
  }
  return { ...shape, nodeOfStack };
}
