import type { Input } from '../source/input';
import { decodedPieces, lineBlocks } from '../source/lines';
import type { CueSieve } from './cues';
import type { LogLine } from './log-line';
import { LinePeeler } from './peel';

/** Peels each line of a text, and marks those that the sieve lets through as plain. */
export async function forEachTextLogLine(
  input: Input,
  sieve: CueSieve,
  onLine: (line: LogLine) => void,
  afterBlock: (block: Buffer, firstLine: number) => void,
): Promise<void> {
  const peeler = new LinePeeler();
  let number = 0;
  const readPiece = (text: string, places: Int32Array): void => {
    for (let start = 0, next = 0; start < text.length;) {
      const end = text.indexOf('\n', start);
      const isPlain = next === places.length || places[next] > end;
      while (next < places.length && places[next] <= end) next++;
      onLine(peeler.peel(text.slice(start, end), ++number, isPlain));
      start = end + 1;
    }
  };
  for await (const block of lineBlocks(input)) {
    const firstLine = number + 1;
    for (const text of decodedPieces(block)) readPiece(text, sieve.placesIn(text));
    afterBlock(block, firstLine);
  }
}
