import type { FrameInfo, FunctionInfo } from '#shared/answers';
import { NONE, PLACEHOLDERS, type FunctionIndex, type Run, type StackIndex } from '#shared/model';
import type { FunctionRef } from '#shared/queries';

export function libraryName({ functions, libraries }: Run, func: FunctionIndex): string | null {
  return functions.library[func] === NONE ? null : libraries[functions.library[func]].name;
}

export function describeFunction(run: Run, func: FunctionIndex): FunctionInfo {
  const { name, symbol, origin } = run.functions;
  const role = func < PLACEHOLDERS.length ? 'placeholder' : 'function';
  return { name: name[func], symbol: symbol[func], library: libraryName(run, func), origin: origin[func], role };
}

/** A stack's frames, innermost first. */
export function describeStack(run: Run, stack: StackIndex): FrameInfo[] {
  const { frames, stacks, strings } = run;
  const described: FrameInfo[] = [];
  for (let current = stack; current !== NONE; current = stacks.parent[current]) {
    const frame = stacks.frame[current];
    described.push({
      ...describeFunction(run, frames.func[frame]),
      file: frames.file[frame] === NONE ? null : strings[frames.file[frame]],
      line: frames.line[frame] || null,
    });
  }
  return described;
}

/** NONE when the run has no such function. */
export function findFunction(run: Run, { symbol, library }: FunctionRef): FunctionIndex {
  return run.functions.symbol.findIndex(
    (candidate, func) => candidate === symbol && libraryName(run, func) === library,
  );
}
