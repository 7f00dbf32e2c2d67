let arrays: Int32Array[] = [];

/**
 * `count` arrays of zeros, valid until the next call. For a large tree, getting fresh memory from the system takes
 * longer than the pass that uses it, so passes share these for what they do not keep.
 */
export function scratchArrays(count: number, length: number): Int32Array[] {
  return Array.from({ length: count }, (_, index) => {
    if (!(arrays[index]?.length >= length)) return (arrays[index] = new Int32Array(length));
    return arrays[index].subarray(0, length).fill(0);
  });
}

export function releaseScratchArrays(): void {
  arrays = [];
}
