import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** The absolute paths for a window to open. Standard input is saved to a file that goes when this process does. */
export function resolveForWindow(files: string[]): Promise<string[]> {
  return Promise.all(files.map(async (file) => (file === '-' ? saveStandardInput() : resolve(file))));
}

async function saveStandardInput(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'tracedeck-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, 'standard input');
  await pipeline(process.stdin, createWriteStream(path));
  return path;
}
