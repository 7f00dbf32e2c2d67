import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IndexSet } from './index-set';

test('lists and places its members as a sorted Set would', () => {
  const agrees = fc.property(fc.array(fc.integer({ min: -1, max: 127 }), { size: 'large' }), (indices) => {
    const set = new IndexSet(128);
    for (const index of indices) set.add(index);
    const sorted = [...new Set(indices)].sort((a, b) => a - b);
    expect([...set.list()]).toEqual(sorted);
    expect(sorted.map((index) => set.placeOf(index))).toEqual([...sorted.keys()]);
  });
  fc.assert(agrees, { seed: 1 });
});
