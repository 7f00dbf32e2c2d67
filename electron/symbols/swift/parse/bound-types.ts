import { giveUp, MAX_DEPTH } from '../give-up';
import { TYPES, type BoundType, type Context, type Nominal, type Type } from '../nodes';
import type { Parser } from './parser';

/** One list for each level of nesting, outermost first. */
export function popTypeArguments(parser: Parser): Type[][] {
  parser.popAll('retroactiveConformance');
  const lists = [parser.popAll(...TYPES)];
  while (parser.popIf('separator')) lists.push(parser.popAll(...TYPES));
  parser.pop('emptyList');
  return lists.reverse();
}

/** Deals the lists out to the type and to the declarations around it. */
export function bind(type: Nominal, lists: Type[][], depth = 0): Nominal | BoundType {
  const typeArguments = lists.at(-1) ?? [];
  const base = { ...type, parent: bindContext(type.parent, lists.slice(0, -1), depth + 1) };
  return typeArguments.length === 0 ? base : { kind: 'bound', base, typeArguments };
}

function bindContext(context: Context, lists: Type[][], depth: number): Context {
  if (lists.length === 0) return context;
  if (depth > MAX_DEPTH) giveUp();
  switch (context.kind) {
    case 'module':
    case 'location':
    case 'bound':
      return giveUp();
    case 'nominal':
      return bind(context, lists, depth);
    case 'extension':
      return { ...context, extended: bindContext(context.extended, lists, depth + 1) };
    default: {
      // Closures and stored values have no generic parameters of their own, and so no list.
      const hasList = context.kind === 'member' && (context.sort !== 'storage' || context.accessor !== undefined);
      const parent = bindContext(context.parent, hasList ? lists.slice(0, -1) : lists, depth + 1);
      return hasList ? { ...context, parent, typeArguments: lists.at(-1) } : { ...context, parent };
    }
  }
}
