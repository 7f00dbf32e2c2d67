import Papa from 'papaparse';
import type { CallTree } from '../analysis/call-tree/call-tree';
import { allRows } from '../analysis/call-tree/walk';

/** A cell that a spreadsheet would run as a formula, as it would any Objective-C method, gets an apostrophe first. */
export const csvLine = (cells: (string | number)[]): string =>
  `${Papa.unparse([cells], { escapeFormulae: /^[=+\-@\t\r']/ })}\r\n`;

export const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** A line for each row of the call tree, from top to bottom. */
export function* writeCsv(tree: CallTree): Generator<string> {
  const { unit } = tree.profile;
  // Without the byte order mark, Excel takes the file for a legacy code page.
  yield `\uFEFF${csvLine(['Level', 'Symbol', 'Library', `Weight (${unit})`, `Self Weight (${unit})`, 'Code'])}`;
  for (const { node, depth } of allRows(tree)) {
    const { name, library, origin } = tree.describe(node.func);
    yield csvLine([depth + 1, oneLine(name), oneLine(library ?? ''), node.total, node.self, origin]);
  }
}
