import type { Run, StackIndex } from '#shared/model';
import { describeStack } from '../../../analysis/describe';

/** For tests: each frame as `symbol file:line`, in brackets when it is not app code. */
export function eventsOf(run: Run) {
  const print = (stack: StackIndex): string[] =>
    describeStack(run, stack).map(({ symbol, file, line, origin }) => {
      const text = file ? `${symbol} ${file}:${line}` : symbol;
      return origin === 'app' ? text : `(${text})`;
    });
  return run.violations.map((violation) => ({
    ...violation,
    frames: print(violation.stack),
    others: Object.fromEntries(violation.otherStacks.map(({ title, stack }) => [title, print(stack)])),
  }));
}
