import { giveUp } from '../give-up';

/** What each spelling of one or more characters stands for. */
export type Spellings<Meaning> = Readonly<Record<string, Meaning>>;

const LONGEST_SPELLING = 4;
const LARGEST_NUMBER = 2 ** 31;

/** Reads a mangled name from left to right. */
export class Cursor {
  private position = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.position === this.text.length;
  }

  get isAtDigit(): boolean {
    const next = this.peek();
    return next >= '0' && next <= '9';
  }

  peek(): string {
    return this.text.charAt(this.position);
  }

  take(length = 1): string {
    if (this.position + length > this.text.length) giveUp();
    this.position += length;
    return this.text.slice(this.position - length, this.position);
  }

  takeRest(): string {
    return this.take(this.text.length - this.position);
  }

  accept(expected: string): boolean {
    if (!this.text.startsWith(expected, this.position)) return false;
    this.position += expected.length;
    return true;
  }

  expect(expected: string): void {
    if (!this.accept(expected)) giveUp();
  }

  /** Takes the longest of the spellings that comes next, if any does. */
  acceptOneOf<Meaning>(spellings: Spellings<Meaning>): Meaning | null {
    for (let length = LONGEST_SPELLING; length > 0; length--) {
      const spelling = this.text.slice(this.position, this.position + length);
      if (Object.hasOwn(spellings, spelling) && this.accept(spelling)) return spellings[spelling];
    }
    return null;
  }

  oneOf<Meaning>(spellings: Spellings<Meaning>): Meaning {
    return this.acceptOneOf(spellings) ?? giveUp();
  }

  digits(): string {
    const start = this.position;
    while (this.isAtDigit) this.position++;
    return this.text.slice(start, this.position) || giveUp();
  }

  natural(): number {
    const value = Number(this.digits());
    return value < LARGEST_NUMBER ? value : giveUp();
  }

  /** `_` is 0, `0_` is 1, and so on. */
  index(): number {
    const value = this.isAtDigit ? this.natural() + 1 : 0;
    this.expect('_');
    return value;
  }
}
