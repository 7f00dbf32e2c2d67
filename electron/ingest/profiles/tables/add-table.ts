import type { Table } from '#shared/model';
import type { RunBuilder } from '../../run/run-builder';
import { addSamplingProfile, SAMPLING_SCHEMAS } from './sampling';

/** Adds an Instruments table to the run, with whatever its columns make it. */
export function addTable(run: RunBuilder, table: Table): void {
  run.tables.push(table);
  const name = SAMPLING_SCHEMAS.get(table.schema);
  if (table.length === 0) run.notices.inform(`The ${table.schema} table has no rows.`);
  else if (name) addSamplingProfile(run, table, name);
  else run.notices.inform(`The ${table.schema} table holds no CPU samples and is not shown.`);
}
