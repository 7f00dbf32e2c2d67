import { posix } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { constants, createInflate } from 'node:zlib';
import type { Bundle } from '../../source/bundle';
import type { ReadControl } from '../../source/input';
import { checkInflatedSize } from '../../source/limits';
import { peek, type Chunks } from '../../source/streams';
import { Undecodable } from './undecodable';

const STEP_BYTES = 1 << 18;
const MAX_WHOLE_BYTES = 1 << 30;

const isZlib = (start: Buffer): boolean => start.length >= 2 && start[0] === 0x78 && start.readUInt16BE(0) % 31 === 0;

/** The files of one `.trace` bundle, by their paths inside it. Any of them may be a zlib stream. */
export class TraceFiles {
  readonly name: string;
  readonly paths: string[];
  private readonly known: Set<string>;

  constructor(
    private readonly bundle: Bundle,
    private readonly root: string,
    private readonly signal: ReadControl['signal'],
  ) {
    this.name = posix.basename(root) || bundle.name;
    this.paths = bundle.paths.filter((path) => path.startsWith(root)).map((path) => path.slice(root.length));
    this.known = new Set(this.paths);
  }

  has(path: string): boolean {
    return this.known.has(path);
  }

  /** The first group of `pattern` in the paths that match it, each once. */
  find(pattern: RegExp): string[] {
    return [...new Set(this.paths.flatMap((path) => pattern.exec(path)?.[1] ?? []))];
  }

  /** Inflated, and with a pause after each chunk so that queries and Cancel get through. */
  async *chunks(path: string): Chunks {
    if (!this.has(path)) throw new Undecodable(`the file ${posix.basename(path)} is missing`);
    const stored = this.stored(path);
    try {
      const [start, whole] = await peek(stored, 2);
      for await (const chunk of isZlib(start) ? inflated(whole) : whole) {
        this.signal?.throwIfAborted();
        yield chunk;
        await setImmediate();
      }
    } finally {
      await stored.return();
    }
  }

  async whole(path: string): Promise<Buffer> {
    const parts: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.chunks(path)) {
      size += chunk.length;
      if (size > MAX_WHOLE_BYTES) throw new Undecodable(`the file ${posix.basename(path)} is over the limit of 1 GiB`);
      parts.push(chunk);
    }
    return Buffer.concat(parts, size);
  }

  private async *stored(path: string): Chunks {
    yield* this.bundle.source(this.root + path).chunks();
  }
}

/** A stream that is cut off yields what it has; its reader knows how much there should be. */
async function* inflated(chunks: Chunks): Chunks {
  const inflater = createInflate({ chunkSize: STEP_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  let size = 0;
  try {
    // A failure of either stream surfaces while iterating.
    for await (const chunk of pipeline(Readable.from(chunks), inflater, () => {})) {
      size += chunk.length;
      checkInflatedSize(size, inflater.bytesWritten, 'bundle');
      yield chunk;
    }
  } catch (error) {
    const isZlibError = error instanceof Error && 'code' in error && String(error.code).startsWith('Z_');
    throw isZlibError ? new Undecodable('a compressed file is damaged') : error;
  }
}
