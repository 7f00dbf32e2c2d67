import { createReadStream, existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { checkFileCount, checkWholeSize } from './limits';
import type { Source } from './source';

/** A folder or a zip. Nothing is ever unpacked to disk. */
export interface Bundle {
  name: string;
  isZip: boolean;
  /** Its files, relative to its top and with forward slashes. */
  paths: string[];
  source(path: string): Source;
  /** Only a zip has this: all of a file at once, which is faster, and held against its checksum. */
  checkedBytes?(path: string): Promise<Buffer>;
  close(): void;
}

/** What macOS adds to a folder or a zip without being asked. */
export const isClutter = (path: string): boolean => /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$)/.test(path);

/** DerivedData has far more files than the limit, in folders that say nothing of its builds. */
function isXcodeCache(parent: string, name: string): boolean {
  if (/^(?:Build|Index|TextIndex|SourcePackages)$/.test(name)) return existsSync(join(parent, 'Logs', 'Build'));
  // clang's time traces are among the intermediates, for whoever opens Build itself.
  return name.endsWith('.noindex') && name !== 'Intermediates.noindex';
}

/** Links are not followed, so a bundle cannot lead outside itself. */
export async function folderBundle(name: string, root: string): Promise<Bundle> {
  const paths: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
      const path = posix.join(folder, entry.name);
      if (entry.isDirectory() && !isXcodeCache(join(root, folder), entry.name)) folders.push(path);
      else if (entry.isFile() && !isClutter(path)) paths.push(path);
    }
    checkFileCount(paths.length + folders.length);
  }
  const source = (path: string): Source => ({
    name: posix.basename(path),
    size: null,
    chunks: () => createReadStream(join(root, path)),
  });
  return { name, isZip: false, paths: paths.sort(), source, close() {} };
}

/** All of a stream in one buffer, for a format that cannot be read in order. */
export async function wholeOf(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    checkWholeSize(size);
    parts.push(chunk);
  }
  return Buffer.concat(parts, size);
}
