/** Fills the start of `values` with the table's entries for the indices. */
export function lookUp(indices: Int32Array, table: Int32Array, values: Int32Array): Int32Array {
  for (let place = 0; place < indices.length; place++) values[place] = table[indices[place]];
  return values;
}
