/** Maps runs of bytes to values without making a string for a run that it has seen before. */
export class ByteInterner<Value> {
  private readonly values: Value[] = [];
  private readonly hashes: number[] = [];
  /** Entry n's bytes are `pool[ends[n], ends[n + 1])`. */
  private readonly ends = [0];
  private pool = Buffer.alloc(4096);
  /** Holds entry + 1, so that a zero is empty. */
  private slots = new Int32Array(256);

  constructor(private readonly create: (text: string) => Value) {}

  get(bytes: Buffer, start: number, end: number): Value {
    let hash = 0;
    for (let offset = start; offset < end; offset++) hash = extendHash(hash, bytes[offset]);
    return this.getHashed(bytes, start, end, hash);
  }

  /** For a scanner that computed the hash with `extendHash` while it looked for the end. */
  getHashed(bytes: Buffer, start: number, end: number, hash: number): Value {
    const mask = this.slots.length - 1;
    for (let slot = spread(hash) & mask; this.slots[slot] !== 0; slot = (slot + 1) & mask) {
      const entry = this.slots[slot] - 1;
      if (this.hashes[entry] === hash && this.holds(entry, bytes, start, end)) return this.values[entry];
    }
    return this.add(bytes.subarray(start, end), hash);
  }

  private holds(entry: number, bytes: Buffer, start: number, end: number): boolean {
    const { pool } = this;
    let position = this.ends[entry];
    if (this.ends[entry + 1] - position !== end - start) return false;
    for (let offset = start; offset < end; offset++) if (pool[position++] !== bytes[offset]) return false;
    return true;
  }

  private add(bytes: Buffer, hash: number): Value {
    const entry = this.values.length;
    const used = this.ends[entry];
    if (used + bytes.length > this.pool.length) this.pool = Buffer.concat([this.pool], (used + bytes.length) * 2);
    bytes.copy(this.pool, used);
    this.ends.push(used + bytes.length);
    this.hashes.push(hash);
    this.values.push(this.create(bytes.toString('utf8')));

    if (this.values.length * 2 > this.slots.length) {
      this.slots = new Int32Array(this.slots.length * 2);
      for (let earlier = 0; earlier < entry; earlier++) this.place(earlier);
    }
    this.place(entry);
    return this.values[entry];
  }

  private place(entry: number): void {
    const mask = this.slots.length - 1;
    let slot = spread(this.hashes[entry]) & mask;
    while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
    this.slots[slot] = entry + 1;
  }
}

export const extendHash = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193);

const spread = (hash: number): number => hash ^ (hash >>> 15);
