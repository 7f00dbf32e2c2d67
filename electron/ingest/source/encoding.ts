import { isUtf8 } from 'node:buffer';
import type { Chunks } from './streams';

export type Encoding = 'binary' | 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'windows-1252';

const SAMPLE_BYTES = 4096;
const TAB = 9;
const CARRIAGE_RETURN = 13;
const ESCAPE = 27;

export function detectEncoding(start: Buffer): Encoding {
  if (start[0] === 0xef && start[1] === 0xbb && start[2] === 0xbf) return 'utf-8-bom';
  if (start[0] === 0xff && start[1] === 0xfe) return start[2] === 0 && start[3] === 0 ? 'binary' : 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';

  const sample = start.subarray(0, SAMPLE_BYTES);
  const zerosByParity = [0, 0];
  let controls = 0;
  for (const [offset, byte] of sample.entries()) {
    if (byte === 0) zerosByParity[offset % 2]++;
    else if (byte < TAB || (byte > CARRIAGE_RETURN && byte < 32 && byte !== ESCAPE)) controls++;
  }
  const [evenZeros, oddZeros] = zerosByParity;
  const isMostlyText = controls <= sample.length * 0.02;
  if (isMostlyText && oddZeros > sample.length * 0.4 && evenZeros === 0) return 'utf-16le';
  if (isMostlyText && evenZeros > sample.length * 0.4 && oddZeros === 0) return 'utf-16be';
  if (controls + evenZeros + oddZeros > sample.length * 0.02) return 'binary';
  if (!isLegacyCodePage(start)) return 'utf-8';
  // Binary data that is mostly names, as a pprof profile can be, must not be transcoded.
  return controls + evenZeros + oddZeros > 0 ? 'binary' : 'windows-1252';
}

/** UTF-8 with a few broken characters, as a cut log line leaves, still has more whole characters than broken ones. */
function isLegacyCodePage(start: Buffer): boolean {
  if (isUtf8(start)) return false;
  const text = start.toString('utf8').slice(0, -1);
  const broken = text.match(/\uFFFD/g)?.length ?? 0;
  const whole = text.match(/[\u0080-\uFFFC]/g)?.length ?? 0;
  return broken > whole;
}

/** Readers see only UTF-8 without a byte order mark. */
export async function* toUtf8(chunks: Chunks, encoding: Exclude<Encoding, 'binary' | 'utf-8'>): Chunks {
  const decoder = new TextDecoder(encoding === 'utf-8-bom' ? 'utf-8' : encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}
