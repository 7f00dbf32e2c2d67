import { join } from 'node:path';
import type { Run } from '#shared/model';
import type { ExampleName } from '#shared/protocol';
import { readRuns } from '../ingest/read-runs';
import { mergeRuns } from '../ingest/run/merge-runs';
import { fileSource } from '../ingest/source/source';

/** The build writes these with the script in `samples/`, and they are read like any other file. */
const FILES = ['time-profile.xml.gz', 'console.log'];

export async function readExample(folder: string, name: ExampleName): Promise<Run> {
  const parts = await Promise.all(FILES.map(async (file) => readRuns(await fileSource(join(folder, name, file)))));
  const message = 'This is a synthetic example: a script made up the app and every figure.';
  return { ...mergeRuns(parts.flat()), name: `Bookcase ${name} (synthetic)`, notices: [{ level: 'info', message }] };
}
