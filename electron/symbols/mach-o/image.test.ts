import { describe, expect, it } from 'vitest';
import { DSYM_FIXTURES, fixtureBytes, recordedSlices, type FixtureName, type RecordedSlice } from './fixtures';
import { bufferFile, imagesIn, isMachO, type Image, type SourceFrame } from './image';

const open = (name: FixtureName): Image[] => imagesIn(bufferFile(fixtureBytes(name)));

/** The offsets at which the image and the recording disagree. */
function differences(image: Image, { stretches }: RecordedSlice, expected: (frames: SourceFrame[]) => SourceFrame[]) {
  expect(stretches.length).toBeGreaterThan(5);
  return stretches.flatMap(({ start, end, frames }) =>
    Array.from({ length: end - start }, (_, index) => start + index)
      .map((offset) => ({ offset, actual: image.framesAt(offset), expected: expected(frames) }))
      .filter((answer) => JSON.stringify(answer.actual, FIELDS) !== JSON.stringify(answer.expected, FIELDS)),
  );
}
const FIELDS = ['symbol', 'file', 'line', 'column'];

describe('against llvm-symbolizer', () => {
  it.each([...DSYM_FIXTURES, 'unstripped'] as const)('agrees on every byte of code in %s', (name) => {
    const images = open(name);
    const slices = recordedSlices(name);
    expect(images).toMatchObject(
      slices.map(({ architecture, uuid, textAddress }) => ({
        architecture,
        uuid,
        textAddress: BigInt(textAddress),
        hasDebugInfo: name !== 'unstripped',
      })),
    );
    for (const [index, slice] of slices.entries()) {
      // LLVM gives the padding after a function that function's name. It is no part of it.
      const located = slice.stretches.flatMap(({ frames }) => frames.filter(({ file }) => file));
      const isPadding = ([first, caller]: SourceFrame[]): boolean =>
        !caller && !first.file && located.some(({ symbol }) => symbol === first.symbol);
      expect(differences(images[index], slice, (frames) => (isPadding(frames) ? [] : frames)).slice(0, 3)).toEqual([]);
    }
  });

  it('names in a stripped binary only the functions that kept their names', () => {
    const exported = ['main', 'save_note', 'latest_revision', 'layout_page', '_ZNK4lark4Page5linesEi'];
    const [image] = open('stripped');
    const [truth] = recordedSlices('unstripped');
    expect(differences(image, truth, (frames) => frames.filter(({ symbol }) => exported.includes(symbol)))).toEqual([]);
  });
});

describe('an image', () => {
  it.each(['dwarf4', 'dylib', 'unstripped', 'stripped'] as const)('has nothing outside the code of %s', (name) => {
    const [image] = open(name);
    const [{ stretches }] = recordedSlices(name);
    const outside = [0, 1, stretches[0].start - 1, stretches[stretches.length - 1].end, -4, 2 ** 40, NaN];
    expect(outside.flatMap((offset) => image.framesAt(offset))).toEqual([]);
    expect(outside.filter((offset) => image.symbolAt(offset))).toEqual([]);
    expect(image.textSize).toBe(0x4000);
  });

  it('differs in UUID from another build of the same app', () => {
    expect(open('second-build')[0].uuid).not.toBe(open('dwarf4')[0].uuid);
    expect(open('stripped')[0].uuid).toBe(open('dwarf4')[0].uuid);
  });

  it('is found behind a 64-bit fat header', () => {
    const slice = fixtureBytes('dwarf4');
    const header = Buffer.alloc(40);
    header.write('cafebabf00000001', 'hex');
    header.writeBigUInt64BE(BigInt(header.length), 16);
    header.writeBigUInt64BE(BigInt(slice.length), 24);
    const [image] = imagesIn(bufferFile(Buffer.concat([header, slice])));
    expect(differences(image, recordedSlices('dwarf4')[0], (frames) => frames)).toEqual([]);
  });

  it('is opened by reading one page for each header', () => {
    const file = bufferFile(fixtureBytes('fat'));
    const lengths: number[] = [];
    imagesIn({ size: file.size, read: (offset, length) => (lengths.push(length), file.read(offset, length)) });
    expect(lengths).toEqual([4096, 4096, 4096]);
  });
});

describe('isMachO', () => {
  it.each(['dwarf4', 'fat', 'arm64_32'] as const)('knows %s by eight bytes', (name) => {
    expect(isMachO(fixtureBytes(name).subarray(0, 8))).toBe(true);
  });

  it.each([
    ['a Java class', 'cafebabe00000034'],
    ['the oldest Java class', 'cafebabe0003002d'],
    ['an ELF file', '7f454c4602010100'],
    ['too few bytes', 'cffaedfe'],
  ])('refuses %s', (_, hex) => {
    expect(isMachO(Buffer.from(hex, 'hex'))).toBe(false);
  });
});
