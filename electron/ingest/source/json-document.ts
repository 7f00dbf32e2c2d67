import { constants, isUtf8 } from 'node:buffer';
import { InputError } from '../input-error';
import type { Head } from './input';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

const KEY_BYTES = 64;
const TRAILER_BYTES = 1024;
const MAX_PREAMBLE_LINES = 8;
const OPENING = /^[ \t]*(?:\[\s*)?\{\s*"/m;
const FENCE_OR_PROMPT = /^\s*(?:```|~~~|(?:\(\S+\) )?(?:\[?\S+@\S.*?|PS .*?|[A-Z]:\\.*?|\S*) ?[$%#>❯➜](?: |$))/;

/** The longest string that V8 can hold, and so parse. */
export const MAX_JSON_BYTES = constants.MAX_STRING_LENGTH;

export const jsonTooLarge = (): InputError =>
  new InputError(
    `This JSON must be read whole, and is over the limit of ${Math.round(MAX_JSON_BYTES / 2 ** 20)} MiB. Record a shorter run.`,
  );

/** The offset in bytes of an object or a list of objects that opens the input, perhaps after a prompt or a fence. */
export function findJsonStart({ text, bytes }: Head): number | null {
  const opening = text === '' ? null : OPENING.exec(bytes.toString('latin1'));
  if (!opening) return null;
  const preamble = linesOf(bytes.toString('utf8', 0, opening.index));
  const isWrapped = preamble.length <= MAX_PREAMBLE_LINES && preamble.some((line) => FENCE_OR_PROMPT.test(line));
  return preamble.length === 0 || isWrapped ? opening.index : null;
}

const linesOf = (text: string): string[] => text.split(/[\r\n]+/).filter((line) => line.trim() !== '');

/** A list of objects that is handed over as it is read, so that it may be of any length. */
export interface StreamedList {
  /** Matches the text before the bracket of a list in the outermost object. Null for the document itself. */
  key: RegExp | null;
  onItem(item: unknown): void;
}

/** Gathers one JSON document from chunks that start with it and may go on after it. */
export class JsonDocument {
  isComplete = false;
  /** Some of what was parsed is not UTF-8. */
  hasBrokenText = false;
  private readonly kept: Buffer[] = [];
  private unparsedItems: Buffer[] = [];
  private heldBytes = 0;
  private recent = Buffer.alloc(0);
  private trailer = '';
  private depth = 0;
  /** The depth between the streamed list's items, or 0 outside the list. */
  private listDepth = 0;
  private isInString = false;
  private isEscaped = false;

  constructor(private readonly list?: StreamedList) {}

  /** More than a closing fence or a prompt follows the document. */
  get hasSequel(): boolean {
    return linesOf(this.trailer).some((line) => !FENCE_OR_PROMPT.test(line));
  }

  /** The document is a streamed list that stops after a whole item. */
  get endsBetweenItems(): boolean {
    return this.listDepth === 1 && this.depth === 1;
  }

  push(chunk: Buffer): void {
    const end = this.isComplete ? 0 : this.scan(chunk);
    if (this.trailer.length < TRAILER_BYTES) this.trailer += chunk.toString('utf8', end, end + TRAILER_BYTES);
  }

  /** The document so far, in which a streamed list is empty. */
  text(): string {
    return this.decode(Buffer.concat(this.kept));
  }

  parse(): unknown {
    return parseJson(this.text());
  }

  /** Returns how much of the chunk belongs to the document. */
  private scan(chunk: Buffer): number {
    let { depth, isInString, isEscaped } = this;
    let start = 0;
    let itemsEnd = 0;
    let offset = 0;
    for (; offset < chunk.length && !this.isComplete; offset++) {
      const byte = chunk[offset];
      if (isInString) {
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) {
        isInString = true;
      } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
        if (++depth > 2 || byte === OPEN_BRACE || !this.opensList(chunk, offset, depth)) continue;
        this.hold(chunk.subarray(start, offset + 1));
        start = offset + 1;
        this.listDepth = depth;
      } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
        this.isComplete = --depth === 0;
        if (this.listDepth === 0 || depth > this.listDepth) continue;
        if (depth === this.listDepth) {
          itemsEnd = offset + 1;
          continue;
        }
        if (itemsEnd > start) this.deliver(chunk.subarray(start, itemsEnd));
        this.unparsedItems = [];
        this.listDepth = 0;
        start = offset;
      }
    }
    if (itemsEnd > start) this.deliver(chunk.subarray(start, itemsEnd));
    this.hold(chunk.subarray(Math.max(start, itemsEnd), offset));
    this.recent = Buffer.concat([this.recent, chunk.subarray(-KEY_BYTES)]).subarray(-KEY_BYTES);
    [this.depth, this.isInString, this.isEscaped] = [depth, isInString, isEscaped];
    return offset;
  }

  private opensList(chunk: Buffer, offset: number, depth: number): boolean {
    if (!this.list || this.listDepth > 0) return false;
    if (!this.list.key) return depth === 1;
    const before = Buffer.concat([this.recent, chunk.subarray(Math.max(offset - KEY_BYTES, 0), offset)]);
    return this.list.key.test(before.toString('latin1'));
  }

  private decode(bytes: Buffer): string {
    this.hasBrokenText ||= !isUtf8(bytes);
    return bytes.toString('utf8');
  }

  private hold(bytes: Buffer): void {
    this.heldBytes += bytes.length;
    if (this.heldBytes > MAX_JSON_BYTES) throw jsonTooLarge();
    (this.listDepth > 0 ? this.unparsedItems : this.kept).push(bytes);
  }

  private deliver(lastBytes: Buffer): void {
    this.hold(lastBytes);
    const bytes = Buffer.concat(this.unparsedItems);
    this.unparsedItems = [];
    this.heldBytes -= bytes.length;
    const items = parseJson(`[${this.decode(bytes).replace(/^\s*,/, '')}]`);
    if (Array.isArray(items)) for (const item of items) this.list?.onItem(item);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const cause = error.message.replace(/ in JSON.*|, (?:\.\.\.)?".*/s, '');
    throw new InputError(`It is not valid JSON (${cause}). Save or export it again, without editing it.`);
  }
}
