import type { Cursor } from './cursor';
import type { Region } from './region';

export interface Sections {
  info: Region;
  abbrev: Region;
  aranges: Region;
  line: Region;
  lineStr: Region;
  str: Region;
  strOffsets: Region;
  addr: Region;
  ranges: Region;
  rnglists: Region;
  /** The address that offsets count from. */
  textAddress: bigint;
}

/** `find` gives an empty region for a section that the file lacks. */
export function sectionsFrom(find: (name: string) => Region, textAddress: bigint): Sections {
  return {
    info: find('debug_info'),
    abbrev: find('debug_abbrev'),
    aranges: find('debug_aranges'),
    line: find('debug_line'),
    lineStr: find('debug_line_str'),
    str: find('debug_str'),
    strOffsets: find('debug_str_offsets'),
    addr: find('debug_addr'),
    ranges: find('debug_ranges'),
    rnglists: find('debug_rnglists'),
    textAddress,
  };
}

const DWARF64_MARK = 0xffff_ffff;

/** Takes one unit, line program or address table. The way its length is written tells 32 from 64-bit DWARF. */
export function takeContribution(cursor: Cursor): { body: Cursor; offsetSize: number } {
  const length = cursor.u32();
  if (length !== DWARF64_MARK) return { body: cursor.take(length), offsetSize: 4 };
  return { body: cursor.take(cursor.unsigned(8)), offsetSize: 8 };
}

export function readVersion(cursor: Cursor): number {
  const version = cursor.u16();
  if (version < 2 || version > 5) throw cursor.damaged(`an unknown DWARF version, ${version},`);
  return version;
}
