import { newIntegers } from '../scratch';

const bitCount = (word: number): number => {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
};

/** Some of the numbers below a limit, at a bit each, so that millions of them stay in the cache. */
export class IndexSet {
  private readonly words: Int32Array;
  /** By word, how many members come before it. */
  private readonly before: Int32Array;

  constructor(limit: number) {
    this.words = newIntegers((limit >> 5) + 1);
    this.before = newIntegers(this.words.length + 1);
  }

  add(index: number): void {
    this.words[index >> 5] |= 1 << index;
  }

  /** The members, ascending. Call it after the last `add` and before the first `placeOf`. */
  list(): Int32Array {
    const { words, before } = this;
    for (let word = 0; word < words.length; word++) before[word + 1] = before[word] + bitCount(words[word]);
    const members = newIntegers(before[words.length]);
    for (let word = 0, count = 0; word < words.length; word++) {
      for (let bits = words[word]; bits !== 0; bits &= bits - 1)
        members[count++] = word * 32 + 31 - Math.clz32(bits & -bits);
    }
    return members;
  }

  /** Where a member is in the list. */
  placeOf(index: number): number {
    return this.before[index >> 5] + bitCount(this.words[index >> 5] & ~(-1 << index));
  }
}
