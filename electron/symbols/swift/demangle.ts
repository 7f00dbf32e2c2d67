import { attempt } from './give-up';
import type { Printable } from './nodes';
import { parseSymbol } from './parse/symbol';
import { printNode } from './print/print';
import type { Form } from './print/printer';

export type { Form };

/** Null for anything but a Swift name that is understood from its first character to its last. */
export function demangleSwift(symbol: string, form: Form): string | null {
  return attempt(() => printNode(parseSymbol(symbol), form));
}

/** The module that defines the code. For a member of an extension, that is the extension's module. */
export function swiftModuleOf(symbol: string): string | null {
  let node = attempt(() => parseSymbol(symbol));
  while (node !== null && node.kind !== 'module') node = ownerOf(node);
  return node?.name ?? null;
}

function ownerOf(node: Printable): Printable | null {
  if (node.kind === 'artifact') return node.subject;
  if (node.kind === 'bound') return node.base;
  if ('module' in node) return node.module;
  return 'parent' in node ? node.parent : null;
}
