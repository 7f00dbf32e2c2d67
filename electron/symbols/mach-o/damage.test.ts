import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fixtureBytes, recordedSlices, type FixtureName } from './fixtures';
import { bufferFile, DamagedSymbolsError, imagesIn, type RangeFile } from './image';

const NAMES = ['dwarf2', 'dwarf4', 'dwarf5', 'lto-dwarf5', 'fat', 'arm64_32', 'stripped'] as const;
const SEED = 20_240_607;

/** Fails the test on a read outside the file. */
function strictFile(bytes: Buffer): RangeFile {
  return {
    size: bytes.length,
    read(offset, length) {
      if (!Number.isInteger(offset) || offset < 0 || offset + length > bytes.length) throw new RangeError('Outside');
      return bytes.subarray(offset, offset + length);
    },
  };
}

function unlessDamaged<Result>(action: () => Result): Result | 'damaged' {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof DamagedSymbolsError)) throw error;
    if (!/^[A-Z].+\.$/.test(error.message)) throw new Error('The message is not a sentence.', { cause: error });
    return 'damaged';
  }
}

/** Some offsets in every unit, and one that sends the reader through all units in vain. */
const offsetsIn = (name: FixtureName): number[] => [
  ...recordedSlices(name).flatMap(({ stretches }) => stretches.filter((_, i) => i % 8 === 0).map(({ start }) => start)),
  0x10,
];

function answers(bytes: Buffer, offsets: number[]): unknown[] {
  const images = unlessDamaged(() => imagesIn(strictFile(bytes)));
  if (images === 'damaged') return [images];
  return images.flatMap((image) =>
    offsets.flatMap((offset) => [
      unlessDamaged(() => image.framesAt(offset)),
      unlessDamaged(() => image.symbolAt(offset)),
    ]),
  );
}

describe.each(NAMES)('a damaged %s', (name) => {
  const whole = fixtureBytes(name);
  const offsets = offsetsIn(name);

  it('answers or is refused in a sentence when bytes change', () => {
    // Most of a file is padding, where a change would test nothing.
    const used = [...whole.keys()].filter((index) => whole[index] || whole[index - 1] || whole[index - 3]);
    const change = fc.tuple(fc.nat(used.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x80, 0xff)));
    let refusals = 0;
    fc.assert(
      fc.property(fc.array(fc.noBias(change), { minLength: 1, maxLength: 6 }), (changes) => {
        const bytes = Buffer.from(whole);
        for (const [index, byte] of changes) bytes[used[index]] = byte;
        if (answers(bytes, offsets).includes('damaged')) refusals++;
      }),
      { seed: SEED, numRuns: 200 },
    );
    expect(refusals).toBeGreaterThan(10);
  });

  it('never answers differently when cut short', () => {
    const expected = answers(whole, offsets);
    fc.assert(
      fc.property(fc.nat(whole.length), (length) => {
        const actual = answers(whole.subarray(0, length), offsets);
        expect(actual).toEqual(actual.map((answer, index) => (answer === 'damaged' ? answer : expected[index])));
      }),
      { seed: SEED, numRuns: 60 },
    );
  });
});

it('still names a function from the symbol table when the DWARF is cut off', () => {
  const [{ start, frames }] = recordedSlices('dwarf4')[0].stretches;
  const [image] = imagesIn(bufferFile(fixtureBytes('dwarf4').subarray(0, -4000)));
  expect(() => image.framesAt(start)).toThrow(/^The end of the __debug_\w+ section lies outside the file\.$/);
  expect(image.symbolAt(start)).toBe(frames.at(-1)?.symbol);
});

it('refuses a file that shrinks while it is read', () => {
  expect(() => imagesIn({ size: 9000, read: () => Buffer.alloc(10) })).toThrow(DamagedSymbolsError);
});
