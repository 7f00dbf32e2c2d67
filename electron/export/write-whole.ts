import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** A failed write leaves the file that was there. A device or a pipe cannot be swapped, so it is written to. */
export async function writeWhole(path: string, bytes: AsyncIterable<Buffer>): Promise<void> {
  try {
    const old = await stat(path).catch(() => null);
    if (old && !old.isFile()) await pipeline(bytes, createWriteStream(path));
    else await replace(old ? await realpath(path) : path, bytes, old?.mode);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const isOfSystem = error instanceof Error && 'syscall' in error;
    const why = isOfSystem ? ` (${message.split(',')[0]}). Check that its folder exists and has room.` : `. ${message}`;
    throw new Error(`${path}: It could not be written${why}`, { cause: error });
  }
}

async function replace(path: string, bytes: AsyncIterable<Buffer>, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.tracedeck-${randomUUID()}.part`);
  const file = await open(draft, 'wx', mode);
  try {
    // Without the sync, a power cut can leave the new name on a file that is still empty.
    await writeFile(file, bytes)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
}
