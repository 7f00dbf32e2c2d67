import { isObject, type JsonObject } from '../../profiles/interchange/json-values';

/** Visits each object of a forest before those inside it, at any depth. A visit returns what its children inherit. */
export function walk<Context>(
  roots: readonly unknown[],
  context: Context,
  visit: (node: JsonObject, context: Context) => [children: readonly unknown[], context: Context] | null,
): void {
  const open = [{ nodes: roots, context, next: 0 }];
  for (let level = open.at(-1); level; level = open.at(-1)) {
    if (level.next === level.nodes.length) {
      open.pop();
      continue;
    }
    const node = level.nodes[level.next++];
    const inner = isObject(node) ? visit(node, level.context) : null;
    if (inner) open.push({ nodes: inner[0], context: inner[1], next: 0 });
  }
}
