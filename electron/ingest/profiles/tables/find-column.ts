import type { Column, IndexColumn, NumericColumn, Table } from '#shared/model';

type Test = (column: Column) => boolean;

export function numericColumn({ columns }: Table, test: Test): NumericColumn | undefined {
  return columns.find((column): column is NumericColumn => column.values instanceof Float64Array && test(column));
}

export function indexColumn({ columns }: Table, test: Test): IndexColumn | undefined {
  return columns.find((column): column is IndexColumn => column.values instanceof Int32Array && test(column));
}
