/**
 * What a line must hold to begin a report, a build step or a test: text that is anywhere in it, or a pattern without
 * flags that starts with `^`. Text of 8 characters or more costs next to nothing to look for.
 */
export type Cue = string | RegExp;

const GRAM = 4;
const STRIDE = 5;
const isLong = (text: string): boolean => text.length >= GRAM + STRIDE - 1;

const sourceOf = (cue: Cue): string =>
  typeof cue === 'string' ? cue.replace(/[$()*+.?[\\\]^{|}]/g, String.raw`\$&`) : cue.source;

export const patternOf = (cues: Cue[]): RegExp => new RegExp(cues.map(sourceOf).join('|') || '(?!)');

/** Tests a line for cues. Of a plain line only the start is looked at, as the sieve has ruled out the rest. */
export function cueTest(cues: Cue[]): (line: { text: string; isPlain?: boolean }) => boolean {
  const [all, anchored] = [patternOf(cues), patternOf(cues.filter((cue) => typeof cue !== 'string'))];
  return ({ text, isPlain }) => (isPlain ? anchored : all).test(text);
}

const gramAt = (text: string, at: number): number =>
  Math.imul(
    text.charCodeAt(at) ^
      (text.charCodeAt(at + 1) << 8) ^
      (text.charCodeAt(at + 2) << 16) ^
      (text.charCodeAt(at + 3) << 24),
    0x9e3779b1,
  ) >>> 18;

/**
 * Finds the cues that are text in many lines at once, several times faster than one pattern of them can.
 * It looks only at every fifth place, as any 8 characters in a row hold 4 that start at such a place.
 */
export class CueSieve {
  private readonly isWanted = new Uint8Array(1 << 14);
  /** By the hash of four characters: the cues that hold them, and how far in. */
  private readonly candidates = new Map<number, { cue: string; offset: number }[]>();
  private readonly shortCues: string[];

  constructor(cues: Cue[]) {
    const texts = [...new Set(cues.filter((cue) => typeof cue === 'string'))];
    this.shortCues = texts.filter((cue) => !isLong(cue));
    for (const cue of texts.filter(isLong)) {
      for (let offset = 0; offset < STRIDE; offset++) {
        const gram = gramAt(cue, offset);
        this.isWanted[gram] = 1;
        this.candidates.set(gram, [...(this.candidates.get(gram) ?? []), { cue, offset }]);
      }
    }
  }

  /** At least one place in each line that has a cue, ascending. Each line ends in a line feed. */
  placesIn(text: string): Int32Array {
    const { isWanted } = this;
    const places: number[] = [];
    for (let at = 0, last = text.length - GRAM; at <= last; at += STRIDE)
      if (isWanted[gramAt(text, at)] === 1 && this.isCueAround(text, at)) places.push(at);
    for (const cue of this.shortCues)
      for (let at = text.indexOf(cue); at >= 0; at = text.indexOf(cue, text.indexOf('\n', at))) places.push(at);
    return new Int32Array(places).sort();
  }

  private isCueAround(text: string, at: number): boolean {
    return this.candidates.get(gramAt(text, at))?.some(({ cue, offset }) => text.startsWith(cue, at - offset)) === true;
  }
}
