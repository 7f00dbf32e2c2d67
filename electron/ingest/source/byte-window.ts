export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The bytes that a scanner has yet to get through. One buffer serves all chunks, as fresh memory is slow to get. */
export class ByteWindow {
  private buffer: Buffer = Buffer.alloc(0);
  bytes = this.buffer;

  /** Copies the chunk, and overwrites what has been dropped. */
  append(chunk: Buffer): Buffer {
    const length = this.bytes.length + chunk.length;
    if (length > this.buffer.length) this.buffer = Buffer.allocUnsafe(length * 2);
    this.bytes.copy(this.buffer);
    chunk.copy(this.buffer, this.bytes.length);
    return (this.bytes = this.buffer.subarray(0, length));
  }

  drop(count: number): void {
    this.bytes = this.bytes.subarray(count);
  }
}
