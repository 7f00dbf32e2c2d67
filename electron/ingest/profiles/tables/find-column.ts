import type { Column, IndexColumn, NumericColumn, Table } from '#shared/model';

type Test = (column: Column) => boolean;

export function numericColumn({ columns }: Table, test: Test): NumericColumn | undefined {
  return columns.find((column): column is NumericColumn => column.values instanceof Float64Array && test(column));
}

export function indexColumn({ columns }: Table, test: Test): IndexColumn | undefined {
  return columns.find((column): column is IndexColumn => column.values instanceof Int32Array && test(column));
}

export const timeColumn = (table: Table): NumericColumn | undefined =>
  numericColumn(table, ({ kind }) => kind === 'time');

export const threadColumn = (table: Table): IndexColumn | undefined =>
  indexColumn(table, ({ kind }) => kind === 'thread');

/** How long a row lasts, as opposed to a time that it measures, such as its time on a core. */
export const durationColumn = (table: Table): NumericColumn | undefined =>
  numericColumn(table, ({ id, kind }) => kind === 'duration' && id === 'duration') ??
  numericColumn(table, ({ type }) => type === 'duration');

/** Reads the first of these text columns that has a value in the row. Gives '' if none has. */
export function textReader(table: Table, strings: readonly string[], ...ids: string[]): (row: number) => string {
  const columns = ids.flatMap((wanted) => indexColumn(table, ({ id, kind }) => id === wanted && kind === 'text') ?? []);
  return (row) => {
    for (const { values } of columns) if (strings[values[row]]) return strings[values[row]];
    return '';
  };
}

export function numberReader(table: Table, wanted: string): (row: number) => number {
  const values = numericColumn(table, ({ id }) => id === wanted)?.values;
  return (row) => values?.[row] ?? NaN;
}
