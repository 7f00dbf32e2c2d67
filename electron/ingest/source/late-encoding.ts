import { isAscii, isUtf8 } from 'node:buffer';
import type { Notices } from '../run/notices';
import { codePageOf, isLegacyCodePage } from './encoding';
import { peek, type Chunks } from './streams';

const JUDGED_BYTES = 1 << 16;
const LETTERS_BEFORE = 20;
/** No code page has a byte below this inside a character. */
const LOWEST_TRAIL = 0x30;

/** For text that starts as plain ASCII: its encoding is judged where its first other character comes. */
export async function* judgedLater(input: AsyncIterable<Buffer>, notices: Notices): Chunks {
  const chunks = joined([], input);
  let next = await chunks.next();
  for (; !next.done && isAscii(next.value); next = await chunks.next()) yield next.value;
  if (next.done) return;
  const first = next.value;
  const from = Math.max(0, first.findIndex((byte) => byte > 0x7f) - LETTERS_BEFORE);
  const [following, rest] = await peek(chunks, JUDGED_BYTES);
  const sample = Buffer.concat([first.subarray(from), following]).subarray(0, JUDGED_BYTES);
  const remaining = joined([first], rest);
  yield* isLegacyCodePage(sample) ? withLinesIn(await codePageOf(sample, notices), remaining) : remaining;
}

async function* joined(first: Buffer[], rest: AsyncIterable<Buffer>): Chunks {
  yield* first;
  yield* rest;
}

/** Lines that are valid UTF-8 stay as they are, or one stray byte would garble the rest of a long log. */
async function* withLinesIn(codePage: string, chunks: Chunks): Chunks {
  const decoder = new TextDecoder(codePage);
  const mended = (line: Buffer): Buffer =>
    isUtf8(line) ? line : Buffer.from(decoder.decode(line, { stream: true }) + decoder.decode());
  const mendedLines = (bytes: Buffer): Buffer =>
    isUtf8(bytes)
      ? bytes
      : Buffer.concat(
          bytes
            .toString('latin1')
            .split(/(?<=\n)/)
            .map((line) => mended(Buffer.from(line, 'latin1'))),
        );

  const unfinished: Buffer[] = [];
  for await (const chunk of chunks) {
    let end = chunk.length;
    while (end > 0 && chunk[end - 1] >= LOWEST_TRAIL) end--;
    // A long run without such a byte is no text, and is not held back.
    if (end === 0 && chunk.length >= JUDGED_BYTES) end = chunk.length;
    if (end > 0) yield mendedLines(Buffer.concat([...unfinished.splice(0), chunk.subarray(0, end)]));
    unfinished.push(chunk.subarray(end));
  }
  yield mendedLines(Buffer.concat(unfinished));
}
