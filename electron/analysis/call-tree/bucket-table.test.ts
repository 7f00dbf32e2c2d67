import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BucketTable } from './bucket-table';

test('buckets are the distinct keys, in the order in which they first come', () => {
  const index = fc.integer({ min: -1, max: 8 });
  const property = fc.property(fc.array(fc.tuple(index, index, index), { maxLength: 1500, size: 'max' }), (keys) => {
    const table = new BucketTable();
    const buckets = keys.map((key) => table.bucketOf(...key));
    const distinct = [...new Set(keys.map(String))];
    expect(buckets).toEqual(keys.map((key) => distinct.indexOf(String(key))));
    const { stack, thread, state } = table.columns();
    expect(Array.from(stack, (value, bucket) => String([value, thread[bucket], state[bucket]]))).toEqual(distinct);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
