import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { EXPORT_FORMATS } from '#shared/export-formats';
import { callTreeOf } from '../analysis/call-tree/tree-cache';
import { exportProfile } from '../export/export-profile';
import { lensFromFlags, type LensFlags } from './lens-flags';
import { readFiles, reportWarnings, type InputFlags } from './read-files';
import { UsageError } from './usage-error';

export async function exportCommand(
  files: string[],
  flags: InputFlags & LensFlags & { format: string; output: string },
): Promise<void> {
  const { output } = flags;
  const format = EXPORT_FORMATS.find((known) => known === flags.format);
  if (!format)
    throw new UsageError(`--format: "${flags.format}" is not a format. Choose from ${EXPORT_FORMATS.join(', ')}.`);
  if (output !== '-' && files.some((file) => resolve(file) === resolve(output))) {
    throw new UsageError(`${output}: This is an input, and would be overwritten. Choose another --output.`);
  }

  const run = await readFiles(files, flags);
  const tree = callTreeOf(run, lensFromFlags(run, flags));
  if (tree.root.total === 0) throw new UsageError(`${run.name}: No sample is in this range and filter. Widen them.`);
  reportWarnings(run);
  const bytes = exportProfile(tree, format);
  await (output === '-' ? pipeline(bytes, process.stdout) : writeWhole(output, bytes));
}

/** A failed write leaves the file that was there. A device or a pipe cannot be swapped, so it is written to. */
async function writeWhole(path: string, bytes: AsyncIterable<Buffer>): Promise<void> {
  const isSpecial = (await stat(path).catch(() => null))?.isFile() === false;
  const draft = isSpecial ? path : `${path}.${process.pid}.part`;
  try {
    await pipeline(bytes, createWriteStream(draft));
    if (!isSpecial) await rename(draft, path);
  } catch (error) {
    if (!isSpecial) await rm(draft, { force: true }).catch(() => {});
    const cause = error instanceof Error ? error.message.split(',')[0] : String(error);
    throw new UsageError(`${path}: It could not be written (${cause}). Check that its folder exists and has room.`);
  }
}
