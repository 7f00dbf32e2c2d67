import { posix } from 'node:path';
import type { Readable } from 'node:stream';
import type { Entry, ZipFile } from 'yauzl';
import { InputError } from '../input-error';
import { checkFileCount, isClutter, wholeOf, type Bundle } from './bundle';
import type { Input } from './input';
import type { Source } from './source';

export const isZip = (start: Buffer): boolean => ['504b0304', '504b0506'].includes(start.toString('hex', 0, 4));

const damagedZip = (cause: string): InputError =>
  new InputError(`The zip is cut off or damaged (${cause}). Copy or compress it again.`);

/** A zip on disk is read where it lies; one from a pipe or inside gzip is held in memory. */
export async function zipBundle(source: Source, input: Input, refusal = damagedZip): Promise<Bundle> {
  const damaged = (error: unknown): InputError =>
    error instanceof InputError ? error : refusal(error instanceof Error ? error.message.split('.')[0] : String(error));
  const { default: yauzl } = await import('yauzl');
  const place = source.onDisk && !input.isInflated ? source.onDisk.path : await wholeOf(input.chunks);
  const zip = await new Promise<ZipFile>((resolve, reject) => {
    const options = { lazyEntries: true, autoClose: false };
    const opened = (error: Error | null, file: ZipFile): void => (error ? reject(damaged(error)) : resolve(file));
    if (typeof place === 'string') yauzl.open(place, options, opened);
    else yauzl.fromBuffer(place, options, opened);
  });

  try {
    checkFileCount(zip.entryCount);
    const entries = await listFiles(zip);
    return {
      name: source.name.replace(/\.zip$/i, ''),
      isZip: true,
      paths: [...entries.keys()].sort(),
      source: (path) => entrySource(zip, path, entries.get(path), damaged),
      checksum: (path) => entries.get(path)?.crc32,
      close: () => zip.close(),
    };
  } catch (error) {
    zip.close();
    throw damaged(error);
  }
}

function listFiles(zip: ZipFile): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: Entry) => {
      if (!entry.fileName.endsWith('/') && !isClutter(entry.fileName)) entries.set(entry.fileName, entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

function entrySource(
  zip: ZipFile,
  path: string,
  entry: Entry | undefined,
  damaged: (error: unknown) => InputError,
): Source {
  return {
    name: posix.basename(path),
    size: entry?.uncompressedSize ?? null,
    async *chunks() {
      if (!entry) throw new InputError(`The zip lacks ${path}. Compress the whole bundle again.`);
      try {
        yield* await new Promise<Readable>((resolve, reject) =>
          zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream))),
        );
      } catch (error) {
        throw damaged(error);
      }
    },
  };
}
