import { describe, expect, it } from 'vitest';
import { CODE_END, handBuilt, SymbolType, type HandBuilt } from './fixtures/hand-built';
import { bufferFile, imagesIn, type Image } from './image';

const open = (options: HandBuilt): Image => imagesIn(bufferFile(handBuilt(options)))[0];

function namesAt(options: HandBuilt, ...offsets: number[]): (string | null)[] {
  const image = open(options);
  return offsets.map((offset) => image.symbolAt(offset));
}

describe('the symbol table', () => {
  it('gives the nearest name within the section, less one underscore', () => {
    const symbols: HandBuilt['symbols'] = [
      ['__ZN4lark4openEv', 0x300],
      ['-[LPDocument save]', 0x200],
      ['__mh_execute_header', 0, SymbolType.external],
    ];
    expect(namesAt({ symbols }, 0x1ff, 0x200, 0x2ff, 0x300, CODE_END - 1, CODE_END)).toEqual([
      null,
      '-[LPDocument save]',
      '-[LPDocument save]',
      '_ZN4lark4openEv',
      '_ZN4lark4openEv',
      null,
    ]);
  });

  it('passes over stabs, undefined symbols and labels, and prefers an external name', () => {
    const symbols: HandBuilt['symbols'] = [
      ['_save', 0x200, SymbolType.external],
      ['_save_alias', 0x200],
      ['ltmp0', 0x200],
      ['_stab', 0x210, SymbolType.functionStab],
      ['_imported', 0x220, SymbolType.undefined],
      ['LBB0_1', 0x230],
    ];
    expect(namesAt({ symbols }, 0x200, 0x210, 0x220, 0x230)).toEqual(['save', 'save', 'save', 'save']);
  });

  it.each(['__hidden#12_', '<redacted>'])('gives no name for %s, not even the one before', (placeholder) => {
    const symbols: HandBuilt['symbols'] = [
      ['_save', 0x200],
      [placeholder, 0x300],
    ];
    expect(namesAt({ symbols }, 0x2ff, 0x300)).toEqual(['save', null]);
  });

  it('ends a Thumb function where the next one starts', () => {
    const thumb: HandBuilt = { cpu: [12, 9], symbols: [['_save', 0x200]], functionStarts: [0x201, 0x40] };
    expect(namesAt(thumb, 0x200, 0x201, 0x23f, 0x240)).toEqual(['save', 'save', 'save', null]);
  });

  it('trusts only exact offsets in a stripped file without function starts', () => {
    expect(namesAt({ symbols: [['_save', 0x200, SymbolType.external]] }, 0x200, 0x204)).toEqual(['save', null]);
  });
});

it.each([
  ['arm64e', 0x0100_000c, 0x8000_0002],
  ['armv7', 12, 9],
  ['armv7k', 12, 12],
  ['i386', 7, 3],
  ['x86_64h', 0x0100_0007, 8],
  ['cpu 0x63', 99, 0],
])('names the architecture %s', (architecture, type, subtype) => {
  expect(open({ cpu: [type, subtype] })).toMatchObject({ architecture, uuid: null, hasDebugInfo: false });
});
