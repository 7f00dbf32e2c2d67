import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { EXPORT_FORMATS, type ExportFormat } from '#shared/export-formats';
import { DEFAULT_LENS, type Lens } from '#shared/lens';
import type { Run } from '#shared/model';
import { callTreeOf } from '../analysis/call-tree/tree-cache';
import { groupViolations } from '../analysis/violations/groups';
import { exportProfile } from '../export/export-profile';
import { junitLines } from '../export/junit';
import { violationsAsSarif } from '../export/sarif';
import { lensFromFlags, type LensFlags } from './lens-flags';
import { readFiles, reportWarnings, type InputFlags } from './read-files';
import { UsageError } from './usage-error';
import { withoutSuppressed } from './violations';

export const FORMATS = [...EXPORT_FORMATS, 'sarif', 'junit'] as const;

export async function exportCommand(
  files: string[],
  flags: InputFlags & LensFlags & { format: string; output: string; suppressions?: string },
): Promise<void> {
  const { output } = flags;
  const format = FORMATS.find((known) => known === flags.format);
  if (!format) throw new UsageError(`--format: "${flags.format}" is not a format. Choose from ${FORMATS.join(', ')}.`);
  if (output !== '-' && files.some((file) => resolve(file) === resolve(output))) {
    throw new UsageError(`${output}: This is an input, and would be overwritten. Choose another --output.`);
  }

  const run = await readFiles(files, flags);
  const bytes =
    format === 'sarif'
      ? await sarifOf(run, flags)
      : format === 'junit'
        ? junitOf(run)
        : profileOf(run, lensFromFlags(run, flags), format);
  reportWarnings(run);
  await (output === '-' ? pipeline(bytes, process.stdout) : writeWhole(output, bytes));
}

function profileOf(run: Run, lens: Lens, format: ExportFormat): AsyncIterable<Buffer> {
  const tree = callTreeOf(run, lens);
  if (tree.root.total === 0) throw new UsageError(`${run.name}: No sample is in this range and filter. Widen them.`);
  return exportProfile(tree, format);
}

function junitOf({ name, tests }: Run): AsyncIterable<Buffer> {
  if (!tests) throw new UsageError(`${name}: It holds no tests. Export a test log or an .xcresult.`);
  if (Object.values(tests.unlisted).some((count) => count > 0))
    console.error('warning: The input lists only some of its tests, and only those are written.');
  return Readable.from([Buffer.from(`${[...junitLines(tests)].join('\n')}\n`)]);
}

async function sarifOf(whole: Run, flags: LensFlags & { suppressions?: string }): Promise<AsyncIterable<Buffer>> {
  // A clean log has no profile to choose from, and gives a file without results.
  const { range, filter } = whole.violations.length > 0 ? lensFromFlags(whole, flags) : DEFAULT_LENS;
  const run = await withoutSuppressed(whole, flags.suppressions);
  return Readable.from([Buffer.from(violationsAsSarif(run, groupViolations(run, { range, filter }).groups))]);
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
