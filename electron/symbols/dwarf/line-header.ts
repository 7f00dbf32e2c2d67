import { posix } from 'node:path';
import { Attribute, LineContent } from './constants';
import { Cursor } from './cursor';
import { readValue, type Encoding } from './forms';
import { readVersion, takeContribution } from './sections';
import { isPlaceholder } from './source-frame';
import type { Unit } from './unit';

export interface FileEntry {
  name: string;
  directory: number;
}

export interface LineHeader {
  instructionSize: number;
  lineBase: number;
  lineRange: number;
  /** The first special opcode. */
  opcodeBase: number;
  /** How many operands each standard opcode takes, from opcode 1. */
  operandCounts: Buffer;
  /** Both lists are indexed as the program does it. Directory 0 is where the compiler ran. */
  directories: string[];
  files: FileEntry[];
  program: Cursor;
}

export function readLineHeader(unit: Unit, offset: number): LineHeader {
  const { body: program, offsetSize } = takeContribution(new Cursor(unit.sections.line, offset));
  const version = readVersion(program);
  // The sizes of an address and of a segment selector.
  if (version === 5) program.skip(2);
  const header = program.take(program.unsigned(offsetSize));
  const instructionSize = header.u8();
  // Operations per instruction, since DWARF 4, and whether rows start as statements.
  header.skip(version >= 4 ? 2 : 1);
  const lineBase = (header.u8() << 24) >> 24;
  const lineRange = header.u8();
  const opcodeBase = header.u8();
  if (lineRange === 0 || opcodeBase === 0) throw header.damaged('a line table without opcodes');
  const operandCounts = header.bytes(opcodeBase - 1);

  const compilerDirectory = unit.string(unit.root.get(Attribute.compDir)) ?? '';
  const directories: string[] = [];
  let files: FileEntry[];
  if (version === 5) {
    const encoding = { version, offsetSize, addressSize: unit.addressSize };
    for (const { name } of readDescribedEntries(header, unit, encoding)) directories.push(name);
    directories[0] ||= compilerDirectory;
    files = readDescribedEntries(header, unit, encoding);
  } else {
    directories.push(compilerDirectory);
    for (let name = header.string(); name; name = header.string()) directories.push(name);
    files = [{ name: '', directory: 0 }];
    for (let name = header.string(); name; name = header.string()) files.push(readFileEntry(name, header));
  }
  return { instructionSize, lineBase, lineRange, opcodeBase, operandCounts, directories, files, program };
}

/** What follows a file's name up to DWARF 4: its directory, time and size. */
export function readFileEntry(name: string, cursor: Cursor): FileEntry {
  const directory = cursor.uleb();
  cursor.uleb();
  cursor.uleb();
  return { name, directory };
}

/** DWARF 5 lists directories and files alike, after a description of their columns. */
function readDescribedEntries(header: Cursor, unit: Unit, encoding: Encoding): FileEntry[] {
  const columns = Array.from({ length: header.u8() }, () => ({ content: header.uleb(), form: header.uleb() }));
  const count = header.uleb();
  if (count > header.remaining) throw header.damaged('a list of more files than it has room for');
  const entries: FileEntry[] = [];
  while (entries.length < count) {
    const entry = { name: '', directory: 0 };
    for (const { content, form } of columns) {
      const value = readValue(header, form, encoding);
      if (content === LineContent.path) entry.name = unit.string(value, unit.sections.line) ?? '';
      if (content === LineContent.directoryIndex) entry.directory = value.raw;
    }
    entries.push(entry);
  }
  return entries;
}

/** Swift's `<compiler-generated>` and the like, which lie in no directory whatever the table says. */
const PSEUDO_FILE = /^<[^<>]+>$/;

export function filePath({ files, directories }: LineHeader, index: number): string | null {
  const file: FileEntry | undefined = files[index];
  if (!file?.name || isPlaceholder(file.name)) return null;
  const baseName = posix.basename(file.name);
  if (PSEUDO_FILE.test(baseName)) return baseName;

  let path = file.name;
  for (const directory of new Set([file.directory, 0])) {
    const parent: string | undefined = directories[directory];
    if (posix.isAbsolute(path) || parent === undefined || isPlaceholder(parent)) break;
    path = posix.join(parent, path);
  }
  return posix.normalize(path);
}
