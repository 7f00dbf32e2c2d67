/** Splits SLF into tokens: a run of digits, a character for the type, and for some types that many bytes. */

export const MAGIC = 'SLF0';

const MAX_PREFIX_BYTES = 20;
const MAX_PAYLOAD_BYTES = 256 << 20;
const DOUBLE_DIGITS = 16;

/** The stream cannot be followed any further. The message is a clause that says why. */
export class SlfError extends Error {}

export const damaged = (): SlfError => new SlfError('it is damaged, or laid out in a way that Tracedeck does not know');

export interface TokenHandler {
  /** Integers above 2^53, which mean "none", are not exact. */
  integer(value: number): void;
  double(value: number): void;
  null(): void;
  /** Text or JSON. It is left as bytes, as most of it is never needed. */
  string(bytes: Buffer, start: number, end: number): void;
  list(length: number): void;
  className(name: string): void;
  object(classNumber: number): void;
}

export class SlfTokens {
  private held: Buffer[] = [];
  private heldBytes = 0;
  private neededBytes = MAGIC.length;
  private bytesToSkip = MAGIC.length;
  private readonly scratch = Buffer.alloc(8);

  constructor(private readonly handler: TokenHandler) {}

  push(chunk: Buffer): void {
    this.held.push(chunk);
    this.heldBytes += chunk.length;
    if (this.heldBytes < this.neededBytes) return;
    const bytes = this.held.length === 1 ? chunk : Buffer.concat(this.held);
    const rest = bytes.subarray(this.scan(bytes, this.bytesToSkip));
    this.held = [rest];
    this.heldBytes = rest.length;
    this.bytesToSkip = 0;
  }

  /** Returns where the first unfinished token starts. */
  private scan(bytes: Buffer, from: number): number {
    const { handler } = this;
    this.neededBytes = 0;
    for (let start = from; ;) {
      let offset = start;
      let number = 0;
      for (; offset < bytes.length; offset++) {
        const byte = bytes[offset];
        if (byte >= 0x30 && byte <= 0x39) number = number * 10 + byte - 0x30;
        else if (byte >= 0x61 && byte <= 0x66) number = NaN;
        else break;
      }
      if (offset - start > MAX_PREFIX_BYTES) throw damaged();
      if (offset === bytes.length) return start;

      const type = String.fromCharCode(bytes[offset]);
      let end = offset + 1;
      if (type === '^' && offset - start === DOUBLE_DIGITS) {
        this.scratch.write(bytes.toString('latin1', start, offset), 'hex');
        handler.double(this.scratch.readDoubleLE());
      } else if (type === '-' && offset === start) handler.null();
      else if (offset === start || Number.isNaN(number)) throw damaged();
      else if (type === '#') handler.integer(number);
      else if (type === '(') handler.list(number);
      else if (type === '@') handler.object(number);
      else if ((type === '"' || type === '*' || type === '%') && number <= MAX_PAYLOAD_BYTES) {
        end += number;
        if (end > bytes.length) {
          this.neededBytes = end - start;
          return start;
        }
        if (type === '%') handler.className(bytes.toString('utf8', offset + 1, end));
        else handler.string(bytes, offset + 1, end);
      } else throw damaged();
      start = end;
    }
  }
}
