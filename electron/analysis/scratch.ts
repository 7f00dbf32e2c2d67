/** For a large tree, getting fresh memory from the system takes longer than the pass that uses it. */
import { PrefixTree } from '#shared/prefix-tree';

const SPARE_COUNT = 2;

let arrays: Int32Array[] = [];
let spares: Int32Array[] = [];

/** `count` arrays of zeros, valid until the next call. Passes share these for what they do not keep. */
export function scratchArrays(count: number, length: number): Int32Array[] {
  return Array.from({ length: count }, (_, index) => {
    if (!(arrays[index]?.length >= length)) return (arrays[index] = new Int32Array(length));
    return arrays[index].subarray(0, length).fill(0);
  });
}

/** A tree that keeps its nodes in spare memory if there is some. `zeros` is scratch of `capacity + 2` or more. */
export function newTree(capacity: number, zeros: Int32Array): PrefixTree {
  const take = (): Int32Array => {
    const fits = spares.length > 0 && spares[0].length > capacity && spares[0].length < capacity * 4;
    return (fits && spares.shift()?.subarray(0, capacity + 1)) || new Int32Array(capacity + 1);
  };
  return new PrefixTree({ key: take(), parent: take(), zeros });
}

/** Gets the memory for the next tree ahead of time. Writing to it is what makes the system hand it over. */
export function stockSpareMemory(): void {
  const length = arrays.at(0)?.length ?? 0;
  spares = spares.filter((spare) => spare.length === length);
  while (spares.length < SPARE_COUNT) spares.push(new Int32Array(length).fill(1));
}

export function releaseScratchArrays(): void {
  arrays = [];
  spares = [];
}
