import { createGunzip } from 'node:zlib';
import type { Chunks } from './streams';

/** Deflate expands at most about a thousandfold, so this bounds what one step can hold. */
const STEP_BYTES = 1 << 16;

export const isGzip = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b;

/**
 * Inflates as much as can be inflated, then calls `onDamage` if the stream was cut or corrupt.
 * It is driven by hand because a piped stream throws away its buffered output when it fails.
 */
export async function* gunzip(chunks: Chunks, onDamage: () => void): Chunks {
  const inflater = createGunzip({ chunkSize: 1 << 20 });
  const inflated: Buffer[] = [];
  let isDamaged = false;
  let wake = (): void => {};
  const closed = new Promise((resolve) => inflater.on('close', resolve));
  inflater.on('data', (chunk: Buffer) => inflated.push(chunk));
  inflater.on('error', () => (isDamaged = true));
  inflater.on('close', () => wake());

  try {
    for await (const chunk of chunks) {
      for (let offset = 0; offset < chunk.length && !inflater.destroyed; offset += STEP_BYTES) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          inflater.write(chunk.subarray(offset, offset + STEP_BYTES), () => resolve());
        });
        yield* inflated.splice(0);
      }
      if (inflater.destroyed) break;
    }
    inflater.end();
    await closed;
    yield* inflated.splice(0);
    if (isDamaged) onDamage();
  } finally {
    inflater.destroy();
  }
}
