import type { Input } from './input';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const LINE_FEED = 0x0a;

/**
 * Calls `onObject` with the text and first line of each outermost JSON object, whether the objects are in an array
 * or one to a line. Resolves to false when the input ends inside an object.
 */
export async function forEachJsonObject(
  input: Input,
  onObject: (json: string, line: number) => void,
): Promise<boolean> {
  let pieces: Buffer[] = [];
  let depth = 0;
  let line = 1;
  let firstLine = 1;
  let isInString = false;
  let isEscaped = false;
  for await (const chunk of input.chunks) {
    let start = 0;
    for (let offset = 0; offset < chunk.length; offset++) {
      const byte = chunk[offset];
      if (byte === LINE_FEED) line++;
      if (isInString) {
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) {
        isInString = depth > 0;
      } else if (byte === OPEN_BRACE && depth++ === 0) {
        start = offset;
        firstLine = line;
      } else if (byte === CLOSE_BRACE && depth > 0 && --depth === 0) {
        onObject(Buffer.concat([...pieces, chunk.subarray(start, offset + 1)]).toString('utf8'), firstLine);
        pieces = [];
      }
    }
    if (depth > 0) pieces.push(chunk.subarray(start));
  }
  return depth === 0;
}
