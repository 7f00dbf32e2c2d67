import { viewOf } from './byte-window';

const WORD_BYTES = 8;

/**
 * Text that a scanner expects. It is compared eight bytes at a time, as floats, since no integer type is both that
 * wide and fast. Floats are equal just when their bytes are, but for zeros and NaNs, which printable ASCII never makes.
 */
export class ByteLiteral {
  readonly length: number = 0;
  private readonly bytes: Buffer;
  /** The first and the last word, which may overlap and are all of most literals. */
  private readonly head: number = NaN;
  private readonly tail: number = NaN;
  private readonly view: DataView;

  /** `text` is printable ASCII. */
  constructor(text: string) {
    const bytes = (this.bytes = Buffer.from(text, 'latin1'));
    this.length = bytes.length;
    this.view = viewOf(bytes);
    if (bytes.length < WORD_BYTES) return;
    this.head = bytes.readDoubleLE(0);
    this.tail = bytes.readDoubleLE(bytes.length - WORD_BYTES);
  }

  /** Whether it stands at `offset`, and ends by `end`. */
  isAt(view: DataView, offset: number, end: number): boolean {
    const { length } = this;
    if (offset + length > end) return false;
    if (length < WORD_BYTES) return this.isShortAt(view, offset);
    return (
      view.getFloat64(offset, true) === this.head &&
      view.getFloat64(offset + length - WORD_BYTES, true) === this.tail &&
      (length <= 2 * WORD_BYTES || this.isMiddleAt(view, offset))
    );
  }

  private isMiddleAt(view: DataView, offset: number): boolean {
    for (let index = WORD_BYTES; index < this.length - WORD_BYTES; index += WORD_BYTES) {
      if (view.getFloat64(offset + index, true) !== this.view.getFloat64(index, true)) return false;
    }
    return true;
  }

  private isShortAt(view: DataView, offset: number): boolean {
    const { bytes, length } = this;
    for (let index = 0; index < length; index++) if (view.getUint8(offset + index) !== bytes[index]) return false;
    return true;
  }
}
