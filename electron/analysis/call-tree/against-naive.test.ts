import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  actualFigures,
  anyOptions,
  naiveFigures,
  naiveStack,
  plainSamples,
  ranges,
  runOf,
  transforms,
} from '../../testing/naive-tree';
import { lensOf } from '../../testing/print-tree';
import { callTreeOf } from './tree-cache';
import { allRows } from './walk';

const OPTIONS = ['invert', 'hideSystem', 'flattenRecursion', 'byThread'];

const ALL_COMBINATIONS = Array.from({ length: 2 ** OPTIONS.length }, (_, bits) =>
  Object.fromEntries(OPTIONS.map((option, index) => [option, Boolean(bits & (1 << index))])),
);

const filters = fc.constantFrom('', '', '/^a$/', '-/^s$/');

test('every combination of options agrees with the naive tree, in any range and filter', () => {
  // One run is asked many questions in turn, so that a stale cache would show.
  const agrees = fc.property(plainSamples, ranges, ranges, filters, (samples, firstRange, secondRange, filter) => {
    const run = runOf(samples);
    for (const options of ALL_COMBINATIONS) {
      for (const range of [firstRange, secondRange]) {
        const lens = lensOf({ ...options, range, filter });
        expect(actualFigures(run, lens)).toEqual(naiveFigures(samples, lens));
      }
    }
  });
  fc.assert(agrees, { seed: 20_260_309, numRuns: 80 });
});

test.each([
  ['whole', (weight) => weight],
  ['even', () => 3],
  ['fractional', (weight) => weight / 10],
])('a range that is dragged about gives just what it gives when asked first, with %s weights', (_, weightOf) => {
  const figuresOf = (run, lens) => [actualFigures(run, lens), callTreeOf(run, lens).sampleCount];
  const agrees = fc.property(plainSamples, fc.array(ranges, { minLength: 4 }), filters, (plain, dragged, filter) => {
    const samples = plain.map((sample) => ({ ...sample, weight: weightOf(sample.weight) }));
    const run = runOf(samples);
    for (const lens of dragged.map((range) => lensOf({ range, filter }))) {
      const count = samples.filter((sample) => naiveStack(sample, lens)).length;
      expect(figuresOf(run, lens)).toEqual([actualFigures(runOf(samples), lens), count]);
    }
  });
  fc.assert(agrees, { seed: 7, numRuns: 100 });
});

test('any row of transforms agrees with the naive tree, under any options', () => {
  const agrees = fc.property(
    plainSamples,
    fc.array(transforms, { maxLength: 3 }),
    anyOptions,
    ranges,
    (samples, chosen, options, range) => {
      const lens = lensOf({ ...options, transforms: chosen, range });
      expect(actualFigures(runOf(samples), lens)).toEqual(naiveFigures(samples, lens));
    },
  );
  fc.assert(agrees, { seed: 4, numRuns: 1500 });
});

test('many transforms in a row agree too, where stacks are deep and merge at every turn', () => {
  const stacks = fc.array(fc.constantFrom('a', 'b', '[libx]s', '[libx]t'), {
    minLength: 1,
    maxLength: 14,
    size: 'max',
  });
  const samples = fc.array(
    stacks.map((frames) => ({ frames, weight: 1, time: 0, thread: 'one', state: 'Running' })),
    { minLength: 1, maxLength: 60, size: 'max' },
  );
  const agrees = fc.property(samples, fc.array(transforms, { minLength: 2, maxLength: 6 }), (dense, chosen) => {
    const lens = lensOf({ transforms: chosen, flattenRecursion: chosen.length % 2 === 0 });
    expect(actualFigures(runOf(dense), lens)).toEqual(naiveFigures(dense, lens));
  });
  fc.assert(agrees, { seed: 6, numRuns: 600 });
});

test('a thread with few of a large tree’s stacks agrees too', () => {
  const stacks = fc.array(fc.constantFrom('a', 'b', '[libx]s'), { minLength: 1, maxLength: 9, size: 'max' });
  const agrees = fc.property(fc.array(stacks, { minLength: 100, maxLength: 150 }), filters, (all, filter) => {
    const samples = all.map((frames, index) => ({
      frames,
      weight: index + 1,
      time: 0,
      thread: index < 4 ? 'two' : 'one',
      state: 'Running',
    }));
    const lens = lensOf({ byThread: true, filter });
    expect(actualFigures(runOf(samples), lens)).toEqual(naiveFigures(samples, lens));
  });
  fc.assert(agrees, { seed: 8, numRuns: 50 });
});

test('a focus on any row shows what was below that row, and keeps its weight under other options', () => {
  const agrees = fc.property(plainSamples, anyOptions, fc.nat(), (samples, seenWith, pick) => {
    const run = runOf(samples);
    const tree = callTreeOf(run, lensOf(seenWith));
    const rows = [...allRows(tree)];
    fc.pre(rows.length > 0);
    const steps = [];
    for (let row = rows.at(pick % rows.length); row; row = rows[row.parentRow])
      steps.unshift(tree.describe(row.node.func));
    fc.pre(steps.every(({ role }) => role !== 'placeholder'));

    const [groups, path] = ['group', 'function'].map((wanted) => steps.filter(({ role }) => role === wanted));
    const focus = [{ kind: 'focus-subtree', groups, path, seenWith }];
    const focused = Object.entries(actualFigures(run, lensOf({ ...seenWith, transforms: focus })));
    const spelled = (from) => from.map(({ name }) => name).join(';');
    const below = (figures, top) =>
      figures
        .filter(([key]) => `${key};`.startsWith(`${top};`))
        .map(([key, [total]]) => [key.slice(top.length), total]);

    const expected = below(Object.entries(naiveFigures(samples, lensOf(seenWith))), spelled(steps));
    expect(Object.fromEntries(below(focused, spelled([...groups, ...path.slice(-1)])))).toEqual(
      Object.fromEntries(expected),
    );
    expect(callTreeOf(run, lensOf({ hideIdle: seenWith.hideIdle, transforms: focus })).root.total).toBe(
      rows[pick % rows.length].node.total,
    );
  });
  fc.assert(agrees, { seed: 5, numRuns: 600 });
});
