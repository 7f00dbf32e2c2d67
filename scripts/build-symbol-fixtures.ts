/**
 * Builds the Mach-O fixtures and records what llvm-symbolizer says of every byte of their code.
 * Needs clang, lld and llvm 14 and 19 under their Debian names. Run with `npx tsx scripts/build-symbol-fixtures.ts`.
 */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { FixtureName, RecordedSlice } from '../electron/symbols/mach-o/fixtures';

const FIXTURES = fileURLToPath(new URL('../electron/symbols/mach-o/fixtures', import.meta.url));
const SOURCE_ROOT = '/Users/dev/Larkpad';
const C_SOURCES = ['main.c', 'notes.c', 'layout.cpp'];
const PLATFORMS = {
  arm64: ['macos', '12'],
  x86_64: ['macos', '12'],
  arm64_32: ['watchos', '8'],
};

interface Build {
  architecture?: keyof typeof PLATFORMS;
  llvm?: 14 | 19;
  sources?: string[];
  compile?: string[];
  link?: string[];
}

interface SymbolizerAnswer {
  Symbol: { FunctionName: string; FileName: string; Line: number; Column: number }[];
}

const directory = realpathSync(mkdtempSync(join(tmpdir(), 'larkpad-')));
const recorded: Partial<Record<FixtureName, RecordedSlice[]>> = {};

function run(command: string, args: string[], input?: string): string {
  const env = { ...process.env, ZERO_AR_DATE: '1' };
  return execFileSync(command, args, { cwd: directory, env, input, encoding: 'utf8', maxBuffer: 1 << 28 });
}

/** Leaves the binary in `name` and its debug information in `name.dwarf`. */
function build(name: string, options: Build = {}): string {
  const { architecture = 'arm64', llvm = 14, sources = [...C_SOURCES, 'LPDocument.m'] } = options;
  const [platform, version] = PLATFORMS[architecture];
  run(`clang-${llvm}`, [
    `--target=${architecture}-apple-${platform}${version}`,
    `-fdebug-compilation-dir=${SOURCE_ROOT}`,
    `-fdebug-prefix-map=${directory}=${SOURCE_ROOT}`,
    ...'-c -O2 -gdwarf-4 -Iinclude -nostdinc -nostdinc++ -fno-exceptions -fno-stack-protector'.split(' '),
    ...(options.compile ?? []),
    ...sources,
  ]);
  run(`ld64.lld-${llvm}`, [
    ...`-arch ${architecture} -platform_version ${platform} ${version} ${version}`.split(' '),
    ...`-undefined dynamic_lookup -oso_prefix . -o ${name}`.split(' '),
    ...(options.link ?? []),
    ...sources.map((source) => source.replace(/\.\w+$/, '.o')),
  ]);
  run(`dsymutil-${llvm}`, ['--flat', `--oso-prepend-path=${directory}`, name]);
  return `${name}.dwarf`;
}

function match(text: string, pattern: RegExp): string[] {
  const found = pattern.exec(text);
  if (!found) throw new Error(`The load commands have nothing like ${pattern.source}.`);
  return found.slice(1);
}

function record(path: string, architecture: string): RecordedSlice {
  const commands = run('llvm-objdump-19', ['--macho', '--private-headers', `--arch=${architecture}`, path]);
  const [uuid] = match(commands, /uuid (\S+)/);
  const [textAddress] = match(commands, /segname __TEXT\s+vmaddr (\w+)/).map(Number);
  const [start, size] = match(commands, /sectname __text\s+segname __TEXT\s+addr (\w+)\s+size (\w+)/).map(Number);
  const addresses = Array.from({ length: size }, (_, index) => start + index).join('\n');
  const answers = run(
    'llvm-symbolizer-19',
    [`--obj=${path}`, `--default-arch=${architecture}`, '--no-demangle', '--output-style=JSON'],
    `${addresses}\n`,
  );

  const stretches: RecordedSlice['stretches'] = [];
  for (const [index, answer] of answers.trim().split('\n').entries()) {
    const parsed: SymbolizerAnswer = JSON.parse(answer);
    const frames = parsed.Symbol.map(({ FunctionName, FileName, Line, Column }) => ({
      symbol: FunctionName,
      file: FileName ? posix.normalize(FileName) : null,
      line: Line,
      column: Column,
    }));
    const offset = start - textAddress + index;
    const last = stretches.at(-1);
    if (last && JSON.stringify(last.frames) === JSON.stringify(frames)) last.end = offset + 1;
    else stretches.push({ start: offset, end: offset + 1, frames });
  }
  return { architecture, uuid, textAddress, stretches };
}

function keep(name: FixtureName, path: string): void {
  const bytes = readFileSync(join(directory, path));
  if (bytes.includes(directory)) throw new Error(`${name} holds the path it was built in.`);
  writeFileSync(join(FIXTURES, `${name}.gz`), gzipSync(bytes, { level: 9 }));
  const architectures = run('llvm-lipo-14', ['-archs', path]).trim().split(' ');
  recorded[name] = architectures.map((architecture) => record(path, architecture));
}

try {
  cpSync(join(FIXTURES, 'sources'), directory, { recursive: true });

  keep('dwarf4', build('Larkpad'));
  run('llvm-strip-19', ['--strip-debug', 'Larkpad', '-o', 'unstripped']);
  keep('unstripped', 'unstripped');
  run('llvm-strip-19', ['--discard-all', 'unstripped', '-o', 'stripped']);
  keep('stripped', 'stripped');
  run('llvm-lipo-14', ['-create', 'Larkpad.dwarf', build('intel', { architecture: 'x86_64' }), '-output', 'fat']);
  keep('fat', 'fat');

  keep('dwarf2', build('dwarf2', { compile: ['-gdwarf-2'] }));
  keep('dwarf3', build('dwarf3', { compile: ['-gdwarf-3'] }));
  keep('dwarf5', build('dwarf5', { llvm: 19, compile: ['-gdwarf-5'] }));
  keep('second-build', build('second', { compile: ['-DSECOND_BUILD', '-O1'] }));
  keep('ordered', build('ordered', { link: ['-order_file', 'order.txt'] }));
  keep('dylib', build('LarkKit', { link: ['-dylib', '-install_name', '@rpath/LarkKit'] }));
  keep('arm64_32', build('watch', { architecture: 'arm64_32', llvm: 19, sources: C_SOURCES }));
  for (const version of [2, 5] as const) {
    const link = ['-object_path_lto', join(directory, `lto${version}.o`), '-export_dynamic'];
    const compile = ['-flto', `-gdwarf-${version}`];
    keep(`lto-dwarf${version}`, build(`lto${version}`, { llvm: 19, compile, link }));
  }

  writeFileSync(join(FIXTURES, 'answers.json.gz'), gzipSync(JSON.stringify(recorded), { level: 9 }));
} finally {
  rmSync(directory, { recursive: true });
}
