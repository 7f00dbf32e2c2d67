import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const FOLDER = 'dist/licenses';
const PACKAGE_FOLDER = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(?:licen[cs]e|copying|notice)/i;

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
}

/**
 * Writes a notice for each package that has code in the bundle, or whose files are `copied` beside it.
 * Vite's own `build.license` misses both workers and copied files.
 */
export function licenceNotices({ copied = [] }: { copied?: string[] } = {}): Plugin {
  return {
    name: 'licence-notices',
    generateBundle(_, bundle) {
      const bundled = Object.values(bundle)
        .flatMap((output) => (output.type === 'chunk' ? output.moduleIds : []))
        .filter((id) => !id.startsWith('\0'))
        .flatMap((id) => PACKAGE_FOLDER.exec(id.replaceAll('\\', '/'))?.[0] ?? []);
      mkdirSync(FOLDER, { recursive: true });
      for (const folder of new Set([...bundled, ...copied.map((name) => join('node_modules', name))]))
        writeNotice(folder);
    },
  };
}

function writeNotice(folder: string): void {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license, author }: Manifest = JSON.parse(read('package.json'));
  const heading = [`${name} ${version}`, license, typeof author === 'object' ? author.name : author];
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => read(entry.name));
  const notice = [heading.filter(Boolean).join('\n'), ...texts].join('\n\n');
  writeFileSync(join(FOLDER, `${name.replace('/', '-')}-${version}.txt`), `${notice}\n`);
}
