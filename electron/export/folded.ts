import type { CallTree } from '../analysis/call-tree/call-tree';
import { weightedStacks } from './weighted-stacks';

/** The format has no escapes, so what would end a frame or a line is replaced. */
const frameName = (name: string): string =>
  name
    .replaceAll(';', ':')
    .replace(/\p{Cc}/gu, ' ')
    .trim() || '???';

export function* writeFolded(tree: CallTree): Generator<string> {
  const { functions, stacks, weights } = weightedStacks(tree);
  const names = functions.map(({ name }) => frameName(name));
  for (const [index, stack] of stacks.entries()) {
    // A line that starts with # would be a comment.
    yield `${stack
      .map((func) => names[func])
      .join(';')
      .replace(/^#/, '_#')} ${weights[index]}\n`;
  }
}
