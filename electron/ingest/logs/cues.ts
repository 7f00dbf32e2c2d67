import { viewOf } from '../source/byte-window';

/**
 * What a line must hold to begin a report, a build step or a test: text that is anywhere in it, or a pattern without
 * flags that starts with `^`. Text of 8 characters or more costs next to nothing to look for.
 */
export type Cue = string | RegExp;

const sourceOf = (cue: Cue): string =>
  typeof cue === 'string' ? cue.replace(/[$()*+.?[\\\]^{|}]/g, String.raw`\$&`) : cue.source;

export const patternOf = (cues: Cue[]): RegExp => new RegExp(cues.map(sourceOf).join('|') || '(?!)');

/** Tests a line for cues. Of a plain line only the start is looked at, as the sieve has ruled out the rest. */
export function cueTest(cues: Cue[]): (line: { text: string; isPlain?: boolean }) => boolean {
  const [all, anchored] = [patternOf(cues), patternOf(cues.filter((cue) => typeof cue !== 'string'))];
  return ({ text, isPlain }) => (isPlain ? anchored : all).test(text);
}

const MAX_KEPT_BYTES = 1 << 20;

/** The low byte of each character, so that offsets are those of the text, and room for a word at the last of them. */
function lowBytes(text: string, room?: Buffer): Buffer {
  const bytes = room && room.length >= text.length + 4 ? room : Buffer.alloc(text.length + 4);
  bytes.write(text, 'latin1');
  return bytes;
}

const hashOf = (gram: number): number => Math.imul(gram, 0x9e3779b1) >>> 18;

/**
 * Looks at a few characters, a gram, at every `stride`th place only. Wherever a cue of `gramLength + stride - 1`
 * characters or more stands, one of its first `stride` grams falls on such a place.
 */
class GramSieve {
  private readonly mask: number;
  /** By the hash of a gram: an index + 1 into `candidates`, or zero. */
  private readonly lists = new Uint16Array(1 << 14);
  /** The cues that hold a gram, and how far in. */
  private readonly candidates: { cue: string; offset: number; opening: number }[][] = [];

  constructor(
    cues: string[],
    private readonly gramLength: number,
    private readonly stride: number,
  ) {
    this.mask = (-1 >>> (32 - 8 * gramLength)) | 0;
    for (const cue of cues) {
      const bytes = lowBytes(cue);
      for (let offset = 0; offset < stride; offset++) {
        const list = (this.lists[hashOf(bytes.readInt32LE(offset) & this.mask)] ||= this.candidates.push([]));
        this.candidates[list - 1].push({ cue, offset, opening: bytes.readInt32LE(0) });
      }
    }
  }

  addPlaces(text: string, view: DataView, places: number[]): void {
    const { lists, mask, stride } = this;
    for (let at = 0, last = text.length - this.gramLength; at <= last; at += stride) {
      const list = lists[hashOf(view.getInt32(at, true) & mask)];
      if (list !== 0 && this.isCueAround(text, view, at, list - 1)) places.push(at);
    }
  }

  private isCueAround(text: string, view: DataView, at: number, list: number): boolean {
    for (const { cue, offset, opening } of this.candidates[list]) {
      const start = at - offset;
      if (start >= 0 && view.getInt32(start, true) === opening && text.startsWith(cue, start)) return true;
    }
    return false;
  }
}

/** Finds the cues that are text in many lines at once, several times faster than one pattern of them can. */
export class CueSieve {
  private readonly sieves: GramSieve[];
  private readonly tinyCues: string[];
  private room: Buffer | undefined;

  constructor(cues: Cue[]) {
    const texts = [...new Set(cues.filter((cue) => typeof cue === 'string'))];
    const ofLength = (min: number, max: number): string[] =>
      texts.filter(({ length }) => length >= min && length <= max);
    this.sieves = [new GramSieve(ofLength(8, Infinity), 4, 5), new GramSieve(ofLength(4, 7), 2, 3)];
    this.tinyCues = ofLength(1, 3);
  }

  /** At least one place in each line that has a cue, ascending. Each line ends in a line feed. */
  placesIn(text: string): Int32Array {
    const places: number[] = [];
    const bytes = lowBytes(text, this.room);
    if (bytes.length <= MAX_KEPT_BYTES) this.room = bytes;
    const view = viewOf(bytes);
    for (const sieve of this.sieves) sieve.addPlaces(text, view, places);
    for (const cue of this.tinyCues)
      for (let at = text.indexOf(cue); at >= 0; at = text.indexOf(cue, text.indexOf('\n', at))) places.push(at);
    return new Int32Array(places).sort();
  }
}
