import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedSlice } from './sorted-slice';

test('gives what sorting everything would, for any window', () => {
  const lists = fc.uniqueArray(fc.integer(), { maxLength: 900, size: 'max' });
  const agrees = fc.property(lists, fc.nat(1000), fc.nat(80), (items, start, count) => {
    const expected = items.toSorted((a, b) => b - a).slice(start, start + count);
    expect(sortedSlice(items, (a, b) => b - a, { start, count })).toEqual(expected);
  });
  fc.assert(agrees, { seed: 3, numRuns: 200 });
});
