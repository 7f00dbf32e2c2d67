import type { Run } from '#shared/model';
import { InputError } from './input-error';
import { READERS } from './registry';
import { RunBuilder } from './run/run-builder';
import { openInput, type ReadControl } from './source/input';
import type { Source } from './source/source';
import { SUPPORTED_FORMATS } from './supported-formats';

/** Recognises a source by its content and reads it. Throws an InputError when there is nothing to show. */
export async function readRun(source: Source, control: ReadControl = {}): Promise<Run> {
  const run = new RunBuilder(source.name);
  const input = await openInput(source, run.notices, control);
  try {
    if (input.head.isBlank) {
      throw new InputError('The file is empty. The tool that wrote it may have failed; produce it again.');
    }
    const reader = READERS.find((candidate) => candidate.detect(input.head));
    if (!reader) throw new InputError(`This is a binary file of an unknown kind. ${SUPPORTED_FORMATS}`);
    run.formats.add(reader.id);
    await reader.read(input, run);
    return run.finish();
  } finally {
    await input.close();
  }
}
