import fc from 'fast-check';
import { expect, test } from 'vitest';
import { actualFigures, naiveFigures, plainSamples, ranges, runOf } from '../../testing/naive-tree';
import { lensOf } from '../../testing/print-tree';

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
