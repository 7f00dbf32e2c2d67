type KeyOf<Item> = (item: Item) => number;

/** Below this, comparing is faster. */
const MIN_RADIX_LENGTH = 400;
const BYTES_PER_KEY = 8;

/**
 * A copy in ascending order of the first key, then of the next, and then as the items came. Every new range sorts all
 * functions again, and for that many a radix sort takes a fraction of the time that comparing does.
 */
export function sortedBy<Item>(items: readonly Item[], ...keys: KeyOf<Item>[]): Item[] {
  if (items.length < 2) return [...items];
  if (items.length < MIN_RADIX_LENGTH) return [...items].sort((a, b) => compareBy(keys, a, b));
  let order = new Int32Array(items.length);
  for (let index = 0; index < order.length; index++) order[index] = index;
  let spare = new Int32Array(items.length);
  const values = new Float64Array(items.length);
  for (const keyOf of [...keys].reverse()) {
    // Adding zero turns -0 into 0.
    for (let index = 0; index < values.length; index++) values[index] = keyOf(items[index]) + 0;
    const bytes = asSortableBytes(values);
    for (let byte = 0; byte < BYTES_PER_KEY; byte++)
      if (distribute(order, spare, bytes.subarray(byte))) [order, spare] = [spare, order];
  }
  const sorted = [...items];
  for (let place = 0; place < order.length; place++) sorted[place] = items[order[place]];
  return sorted;
}

function compareBy<Item>(keys: KeyOf<Item>[], a: Item, b: Item): number {
  let difference = 0;
  for (let key = 0; key < keys.length && !difference; key++) difference = keys[key](a) - keys[key](b);
  return difference;
}

/** Changes floats in place into unsigned integers of the same order, lowest byte first. */
function asSortableBytes({ buffer }: Float64Array): Uint8Array {
  const halves = new Int32Array(buffer);
  for (let low = 0; low < halves.length; low += 2) {
    const sign = halves[low + 1] >> 31;
    halves[low] ^= sign;
    halves[low + 1] ^= sign | (1 << 31);
  }
  return new Uint8Array(buffer);
}

/** One stable pass, by the first byte of each key. False, with nothing done, if they are all the same. */
function distribute(from: Int32Array, to: Int32Array, bytes: Uint8Array): boolean {
  const next = new Int32Array(257);
  for (let index = 0; index < from.length; index++) next[bytes[index * BYTES_PER_KEY] + 1]++;
  if (next[bytes[0] + 1] === from.length) return false;
  for (let value = 1; value < next.length; value++) next[value] += next[value - 1];
  for (let place = 0; place < from.length; place++) to[next[bytes[from[place] * BYTES_PER_KEY]]++] = from[place];
  return true;
}
