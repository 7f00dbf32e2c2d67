/** The row numbers in ascending order of `values`, or null when the rows are in that order already. */
export function ascendingOrder(values: Float64Array): number[] | null {
  let row = 1;
  while (row < values.length && values[row - 1] <= values[row]) row++;
  if (row >= values.length) return null;
  // A plain array's sort merges runs, so rows that are nearly in order cost nearly nothing.
  return Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
}

export function reordered(values: Int32Array, order: readonly number[]): Int32Array;
export function reordered(values: Float64Array, order: readonly number[]): Float64Array;
export function reordered(values: Int32Array | Float64Array, order: readonly number[]): Int32Array | Float64Array {
  const result = values.slice(0, order.length);
  for (let row = 0; row < order.length; row++) result[row] = values[order[row]];
  return result;
}
