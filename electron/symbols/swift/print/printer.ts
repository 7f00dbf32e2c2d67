import type { Printable } from '../nodes';

/** `short` is how crash reports show a name. `full` adds modules, types, constraints and private discriminators. */
export type Form = 'short' | 'full';

export interface Printer {
  readonly isFull: boolean;
  /** Every step into a node goes through here, where depth and size are bounded. */
  print(node: Printable): string;
}

export const printAll = (printer: Printer, nodes: Printable[], separator = ', '): string =>
  nodes.map((node) => printer.print(node)).join(separator);
