import { ByteLiteral } from '../../source/byte-literal';

const DOUBLE_QUOTE = 0x22;
const SLASH = 0x2f;
const ZERO = 0x30;
const GREATER = 0x3e;
const REFERENCE_END = DOUBLE_QUOTE | (SLASH << 8) | (GREATER << 16);
const FORMAT = new ByteLiteral('" fmt="');

/** Nine digits always fit 32 bits, and fifteen fit a double exactly. */
const MAX_ID_DIGITS = 9;
export const MAX_EXACT_DIGITS = 15;
/** Leaves this near the end of the bytes are left alone, so that digits can be read without a check of bounds. */
const MARGIN = 32;
const NOT_TAKEN = -1;

/** Each method may be offered an element whole. If it returns false, the element is opened and closed as any other. */
export interface LeafHandler<Tag> {
  /** `<name ref="12"/>` */
  takeReference(tag: Tag, ref: number): boolean;
  /** `<name id="12" fmt="…">345</name>` */
  takeNumber(tag: Tag, id: number, value: number): boolean;
}

/** An element name, with the markup in which it is expected. */
export class ElementName<Tag> {
  readonly reference: ByteLiteral | null;
  readonly definition: ByteLiteral | null;
  readonly closing: ByteLiteral | null;
  /** The element that began after the latest of this name. */
  follower: ElementName<Tag> = this;

  constructor(
    name: string,
    readonly tag: Tag,
  ) {
    const isPlain = /^[\w-]{1,100}$/.test(name);
    this.reference = isPlain ? new ByteLiteral(`<${name} ref="`) : null;
    this.definition = isPlain ? new ByteLiteral(`<${name} id="`) : null;
    this.closing = isPlain ? new ByteLiteral(`</${name}>`) : null;
  }
}

/**
 * A shortcut through the references and numbers that are most of an export. Rows repeat, so the next element's name
 * can be guessed, and its markup need only be compared. What is spelled in any other way is left to the scanner.
 */
export class LeafScanner<Tag> {
  private latest: ElementName<Tag> | null = null;

  constructor(private readonly handler: LeafHandler<Tag>) {}

  /** To be told of each element that was not taken here. */
  see(name: ElementName<Tag>): void {
    if (this.latest) this.latest.follower = name;
    this.latest = name;
  }

  /** Takes leaves for as long as they come one after another, and returns the offset after them. */
  scan(view: DataView, start: number, length: number): number {
    const end = length - MARGIN;
    let position = start;
    let { latest } = this;
    while (latest !== null) {
      const name = latest.follower;
      let next = NOT_TAKEN;
      if (name.reference?.isAt(view, position, end)) {
        next = this.scanReference(name.tag, view, position + name.reference.length);
      } else if (name.definition?.isAt(view, position, end)) {
        next = this.scanNumber(name, view, position + name.definition.length, end);
      }
      if (next === NOT_TAKEN) break;
      position = next;
      latest = name;
    }
    this.latest = latest;
    return position;
  }

  private scanReference(tag: Tag, view: DataView, start: number): number {
    let offset = start;
    let ref = 0;
    for (; offset < start + MAX_ID_DIGITS; offset++) {
      const digit = view.getUint8(offset) - ZERO;
      if (digit < 0 || digit > 9) break;
      ref = (ref * 10 + digit) | 0;
    }
    const isWhole = offset > start && (view.getInt32(offset, true) & 0xffffff) === REFERENCE_END;
    return isWhole && this.handler.takeReference(tag, ref) ? offset + 3 : NOT_TAKEN;
  }

  private scanNumber({ tag, closing }: ElementName<Tag>, view: DataView, start: number, end: number): number {
    let offset = start;
    let id = 0;
    for (; offset < start + MAX_ID_DIGITS; offset++) {
      const digit = view.getUint8(offset) - ZERO;
      if (digit < 0 || digit > 9) break;
      id = (id * 10 + digit) | 0;
    }
    if (offset === start || !FORMAT.isAt(view, offset, end)) return NOT_TAKEN;
    offset += FORMAT.length;
    while (offset < end && view.getUint8(offset) !== DOUBLE_QUOTE) offset++;
    if (offset === end || view.getUint8(offset + 1) !== GREATER) return NOT_TAKEN;

    const textStart = (offset += 2);
    let value = 0;
    for (; offset < textStart + MAX_EXACT_DIGITS; offset++) {
      const digit = view.getUint8(offset) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (offset === textStart || !closing?.isAt(view, offset, end)) return NOT_TAKEN;
    return this.handler.takeNumber(tag, id, value) ? offset + closing.length : NOT_TAKEN;
  }
}
