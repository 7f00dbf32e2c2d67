import type { Run } from '#shared/model';
import { InputError } from './input-error';
import { BUNDLE_READERS, READERS } from './registry';
import { RunBuilder } from './run/run-builder';
import { damaged as damagedSession } from './session/damage';
import { holdsSession, startsLikeSession } from './session/detect';
import { folderBundle, type Bundle } from './source/bundle';
import { openInput, type Input, type ReadControl } from './source/input';
import type { Source } from './source/source';
import { isZip, zipBundle } from './source/zip';
import { SUPPORTED_FORMATS } from './supported-formats';
import { withSymbolsIn } from './symbolication/add-symbols';
import { holdsDsym, SymbolsAloneError } from './symbolication/readers';

/**
 * Recognises a source by its content and reads it. Only a bundle can hold more than one run.
 * Throws an InputError when there is nothing to show.
 */
export function readRuns(source: Source, control: ReadControl = {}): Promise<Run[]> {
  return readSource(source, control).catch((error: unknown) => {
    if (error instanceof SymbolsAloneError) error.source = source;
    throw error;
  });
}

async function readSource(source: Source, control: ReadControl, isInZip = false): Promise<Run[]> {
  if (source.onDisk?.isFolder) return readBundle(await folderBundle(source.name, source.onDisk.path), source, control);

  const run = new RunBuilder(source.name);
  const input = await openInput(source, run.notices, control);
  try {
    if (startsLikeSession(input.head)) {
      const bundle = await zipBundle(source, input, damagedSession);
      return await readSession(bundle, control).finally(() => bundle.close());
    }
    // Any other zip in a zip is not followed, as it can hold itself.
    if (isZip(input.head.bytes) && !isInZip) return await readBundle(await zipBundle(source, input), source, control);
    await readStream(input, run);
    return [run.finish()];
  } finally {
    await input.close();
  }
}

const readSession = async (bundle: Bundle, control: ReadControl): Promise<Run[]> =>
  (await import('./session/read-session')).readSession(bundle, control);

async function readStream(input: Input, run: RunBuilder): Promise<void> {
  if (input.head.isBlank) {
    throw new InputError('The file is empty. The tool that wrote it may have failed; produce it again.');
  }
  const reader = READERS.find((candidate) => candidate.detect(input.head));
  if (!reader) throw new InputError(`This is a binary file of an unknown kind. ${SUPPORTED_FORMATS}`);
  run.formats.add(reader.id);
  await reader.read(input, run);
}

async function readBundle(bundle: Bundle, source: Source, control: ReadControl): Promise<Run[]> {
  try {
    if (await holdsSession(bundle)) return await readSession(bundle, control);
    for (const reader of BUNDLE_READERS) {
      const runs = reader.detect(bundle) ? await reader.read(bundle, control) : [];
      if (runs.length === 0) continue;
      for (const run of runs) run.formats.add(reader.id);
      const finished = runs.map((run) => run.finish());
      if (!holdsDsym(bundle)) return finished;
      return await Promise.all(finished.map((run) => withSymbolsIn(run, source, control.signal)));
    }
    // A zip of one file is that file.
    return await readSource(bundle.source(bundle.paths[0]), control, true);
  } finally {
    bundle.close();
  }
}
