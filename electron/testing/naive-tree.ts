/** The call tree done the obvious way, sample by sample, to hold the fast one against. */
import fc from 'fast-check';
import type { Run } from '#shared/model';
import type { Lens } from '#shared/queries';
import { callTreeOf } from '../analysis/call-tree/tree-cache';
import { allRows } from '../analysis/call-tree/walk';
import { runFromText } from './run-from-text';

export interface PlainSample {
  frames: string[];
  weight: number;
  time: number;
  thread: string;
}

/** For each path of names, its total and self weight. */
type Figures = Record<string, [total: number, self: number]>;

/** Few names, so that recursion and shared paths are common. */
const FRAMES = ['a', 'b', 'c', '[libx]s', '[libx]t', '[liby]u', '[kernel]k'];

export const plainSamples = fc.array(
  fc.record({
    frames: fc.array(fc.constantFrom(...FRAMES), { maxLength: 7 }),
    weight: fc.integer({ min: 1, max: 9 }),
    time: fc.nat(20),
    thread: fc.constantFrom('one', 'two', 'three'),
  }),
  { minLength: 1, maxLength: 30, size: 'max' },
);

export const ranges = fc.option(
  fc.tuple(fc.nat(20), fc.nat(20)).map(([start, length]) => ({ start, end: start + length + 1 })),
);

export function runOf(samples: PlainSample[]): Run {
  const lines = samples.map(
    ({ frames, weight, time, thread }) => `${frames.join(';') || '-'} ${weight} @${time} on ${thread}`,
  );
  return runFromText(lines.join('\n'));
}

const nameOf = (frame: string): string => frame.replace(/^\[\w+\]/, '');

/** What is left of a sample's stack under the lens, outermost first, or null if the sample is left out. */
export function naiveStack(sample: PlainSample, { range, options, filter }: Lens): string[] | null {
  if (range && (sample.time < range.start || sample.time >= range.end)) return null;
  let frames = sample.frames.length > 0 ? sample.frames : ['(no stack)'];
  if (options.hideSystem) frames = frames.filter((frame) => !frame.startsWith('['));
  if (frames.length === 0) frames = ['(system only)'];
  if (options.flattenRecursion) frames = frames.filter((frame, depth, all) => frame !== all[depth - 1]);
  const names = frames.map(nameOf);
  // The tests filter by one whole name, as /^name$/ or -/^name$/.
  const [, minus, sought] = /^(-?)\/\^(\w)\$\/$/.exec(filter) ?? [];
  return sought && names.includes(sought) === (minus === '-') ? null : names;
}

export function naiveFigures(samples: PlainSample[], lens: Lens): Figures {
  const { invert, byThread } = lens.options;
  const figures: Figures = {};
  for (const sample of samples) {
    const stack = naiveStack(sample, lens);
    if (!stack) continue;
    const groups = byThread ? [sample.thread] : [];
    const path = [...groups, ...(invert ? stack.reverse() : stack)];
    const running = invert ? groups.length : path.length - 1;
    for (const depth of path.keys()) {
      const row = (figures[path.slice(0, depth + 1).join(';')] ??= [0, 0]);
      row[0] += sample.weight;
      if (depth === running) row[1] += sample.weight;
    }
  }
  return figures;
}

/** Throws if a path comes twice, or a row is heavier than the sibling before it. */
export function actualFigures(run: Run, lens: Lens): Figures {
  const tree = callTreeOf(run, lens);
  const figures: Figures = {};
  const ancestry: { name: string; total: number }[] = [];
  for (const { node, depth } of allRows(tree)) {
    if (node.total > (ancestry.at(depth)?.total ?? Infinity)) throw new Error('The rows are not heaviest first.');
    ancestry.splice(depth, Infinity, { name: tree.describe(node.func).name, total: node.total });
    const path = ancestry.map(({ name }) => name).join(';');
    if (path in figures) throw new Error(`${path} comes twice.`);
    figures[path] = [node.total, node.self];
  }
  return figures;
}
