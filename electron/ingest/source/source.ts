import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../input-error';
import { SUPPORTED_FORMATS } from '../supported-formats';

/** Small enough that the engine answers queries between two chunks without a visible pause. */
const CHUNK_BYTES = 1 << 20;

/** Raw bytes with a name: a file, a pipe or pasted text. */
export interface Source {
  name: string;
  /** Null when it is not known in advance, as for a pipe. */
  size: number | null;
  chunks(): AsyncIterable<Buffer>;
}

export async function fileSource(path: string): Promise<Source> {
  const info = await stat(path);
  if (info.isDirectory()) throw new InputError(`This is a folder. ${SUPPORTED_FORMATS}`);
  return {
    name: basename(path),
    size: info.isFile() ? info.size : null,
    chunks: () => createReadStream(path, { highWaterMark: CHUNK_BYTES }),
  };
}

export function bufferSource(name: string, bytes: Buffer, chunkBytes = CHUNK_BYTES): Source {
  return {
    name,
    size: bytes.length,
    async *chunks() {
      for (let offset = 0; offset < bytes.length; offset += chunkBytes) {
        yield bytes.subarray(offset, offset + chunkBytes);
      }
    },
  };
}
