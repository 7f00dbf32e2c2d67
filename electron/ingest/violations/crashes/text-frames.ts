import type { FrameIndex } from '#shared/model';
import type { CodeBuilder } from '../../run/code-builder';
import { canonicalUuid, internCrashFrame, type BinaryImage } from './crash-frame';

/** A frame as it is printed. Its image is settled only by the list at the end of the report. */
export interface TextFrame {
  number: number;
  imageName: string;
  address: bigint;
  description: string;
}

const FRAME = /^(\d{1,7})\s{1,80}(?:(\S.{0,200}?)\s{1,80})??(0x[0-9a-f]{1,16}|0{8,18})(?:\s{1,80}|$)/i;
const PLACE = / \(([^()]{1,1000}):(-?\d{1,10})\)$/;
const OFFSET = / \+ (\d{1,20})$/;
const KSCRASH_SYMBOL = /^0x[0-9a-f]{1,16} \+ \d{1,20} \((.+) \+ \d{1,20}\)$/i;
const IMAGE_START = /^(?:0x[0-9a-f]+|0|[0-9a-f]{8}-[0-9a-f-]{27}|<unavailable>|<unknown>|_+mh_execute_header)$/i;
const NO_SYMBOL = /^(?:\?\?\?|<redacted>|0x[0-9a-f]+(?: \+)?)$/i;
const MAX_DESCRIPTION = 1 << 14;

export function parseTextFrame(text: string): TextFrame | null {
  const match = FRAME.exec(text);
  if (!match) return null;
  const [{ length }, number, imageName = '', address] = match;
  const description = text.slice(length, length + MAX_DESCRIPTION);
  return { number: Number(number), imageName, address: BigInt(address), description };
}

/** `(0x18f018e1c 0x1bc056eec …)`, which is how an exception's stack is printed before symbolication. */
export function parseAddressList(text: string): TextFrame[] {
  if (!text.startsWith('(0x')) return [];
  const addresses = text.slice(0, MAX_DESCRIPTION).match(/0x[0-9a-f]{1,16}(?=[ )])/gi) ?? [];
  return addresses.map((address, number) => ({ number, imageName: '', address: BigInt(address), description: '' }));
}

function describe({ description, imageName }: TextFrame) {
  let text = description.replace(' [inlined]', '');
  const place = PLACE.exec(text);
  if (place) text = text.slice(0, place.index);
  const source = { file: place?.[1] ?? null, line: place ? Math.max(Number(place[2]), 0) : null };
  text = KSCRASH_SYMBOL.exec(text)?.[1] ?? text;
  const offset = OFFSET.exec(text);
  if (offset) text = text.slice(0, offset.index);
  // atos names the image, and some versions of iOS splice the image offset into the name.
  text = text.replace(/ \(in [^()]{1,200}\)$/, '').replace(/(?<=\S)\+ \d{1,20} (?=\()/, '');
  if (offset && (text === imageName || IMAGE_START.test(text))) {
    return { ...source, symbol: '', imageOffset: Number(offset[1]) };
  }
  return { ...source, symbol: NO_SYMBOL.test(text) || IMAGE_START.test(text) ? '' : text, imageOffset: null };
}

const IMAGE_RANGE = /^(0x[0-9a-f]{1,16}) {1,40}- {1,40}(0x[0-9a-f]{1,16}|\?\?\?)\s/i;
const IMAGE_DETAILS = /^\+?(.*?)(?: \([^()]*\))?(?: (?:arm\w*|x86_64h?|i386|ppc\w*))?(?: <([^<>]*)>)?(?: ([/*~].*))?$/;

interface ListedImage {
  start: number;
  end: number;
  details: string;
  image?: BinaryImage;
}

/** A report's `Binary Images`. Of the hundreds listed, only those that frames lie in are parsed. */
export class BinaryImages {
  private readonly listed: ListedImage[] = [];
  private isSorted = true;

  /** Returns whether the line lists an image. */
  add(text: string): boolean {
    const range = IMAGE_RANGE.exec(text);
    if (!range) return false;
    const [start, end] = [Number(range[1]), Number(range[2])];
    if (start > 0) this.listed.push({ start, end, details: text.slice(range[0].length, 1500) });
    this.isSorted = false;
    return true;
  }

  addKnown(start: number, end: number, image: BinaryImage): void {
    if (start > 0) this.listed.push({ start, end, details: '', image });
    this.isSorted = false;
  }

  intern(code: CodeBuilder, frame: TextFrame): FrameIndex {
    const { address, imageName } = frame;
    const described = describe(frame);
    const listed = this.holding(Number(address));
    const image = listed ? (listed.image ??= parseImage(listed.details)) : null;
    return internCrashFrame(code, {
      ...described,
      address,
      image: image ?? (imageName ? { name: imageName, path: '', uuid: '' } : null),
      imageOffset: listed ? Number(address) - listed.start : described.imageOffset,
    });
  }

  private holding(address: number): ListedImage | null {
    const { listed } = this;
    if (!this.isSorted) listed.sort((a, b) => a.start - b.start);
    this.isSorted = true;
    let [low, high] = [0, listed.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (listed[middle].start <= address) low = middle + 1;
      else high = middle;
    }
    return low > 0 && address <= listed[low - 1].end ? listed[low - 1] : null;
  }
}

function parseImage(details: string): BinaryImage {
  const [, name = '???', uuid = '', path = ''] = IMAGE_DETAILS.exec(details.trim().replace(/\s+/g, ' ')) ?? [];
  const fileName = path.slice(path.lastIndexOf('/') + 1);
  // macOS lists bundle ids, where every other format has the file's name.
  return { name: fileName && fileName !== '*' && uuid ? fileName : name, path, uuid: canonicalUuid(uuid) };
}
