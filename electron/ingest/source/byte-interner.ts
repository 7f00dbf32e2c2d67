import { viewOf } from './byte-window';

/** A slot holds an entry's number + 1 (zero is empty), its hash, and the start and length of its bytes in the pool. */
const ENTRY = 0;
const HASH = 1;
const START = 2;
const LENGTH = 3;
const SLOT_SIZE = 4;
const LOW_BITS = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/**
 * Maps runs of bytes to values without making a string for a run that it has seen before.
 * Each of the three ways to ask hashes differently, so a run asked for in two ways may be created twice.
 */
export class ByteInterner<Value> {
  /** Where the run of the latest `getUntil` ended. */
  runEnd = 0;
  private readonly values: Value[] = [];
  private slots = new Int32Array(256 * SLOT_SIZE);
  private pool: Buffer = Buffer.alloc(4096);
  private poolView = viewOf(this.pool);
  private poolLength = 0;
  private viewed = this.pool;
  private view = this.poolView;

  constructor(private readonly create: (text: string) => Value) {}

  get(bytes: Buffer, start: number, end: number): Value {
    let hash = 0;
    for (let offset = start; offset < end; offset++) hash = extendHash(hash, bytes[offset]);
    return this.getHashed(bytes, start, end, hash);
  }

  /** The run that stops before the next `delimiter`, or at `limit`. It is found and hashed four bytes at a time. */
  getUntil(bytes: Buffer, start: number, limit: number, delimiter: number): Value {
    const view = this.look(bytes);
    const delimiters = Math.imul(delimiter, LOW_BITS);
    let hash = 0;
    let end = start;
    for (; end + 4 <= limit; end += 4) {
      const word = view.getInt32(end, true);
      if (hasZeroByte(word ^ delimiters)) break;
      hash = extendHash(hash, word);
    }
    for (; end < limit && bytes[end] !== delimiter; end++) hash = extendHash(hash, bytes[end]);
    this.runEnd = end;
    return this.getHashed(bytes, start, end, hash);
  }

  /** For a scanner that computed the hash with `extendHash` while it looked for the end. */
  getHashed(bytes: Buffer, start: number, end: number, hash: number): Value {
    const { slots } = this;
    const length = end - start;
    let slot = firstSlot(slots, hash);
    for (; slots[slot + ENTRY] !== 0; slot = nextSlot(slots, slot)) {
      const isAlike = slots[slot + HASH] === hash && slots[slot + LENGTH] === length;
      if (isAlike && this.holds(slots[slot + START], this.look(bytes), start, length)) {
        return this.values[slots[slot + ENTRY] - 1];
      }
    }
    return this.add(slot, bytes.subarray(start, end), hash);
  }

  private look(bytes: Buffer): DataView {
    if (bytes === this.viewed) return this.view;
    this.viewed = bytes;
    return (this.view = viewOf(bytes));
  }

  private holds(pooled: number, view: DataView, start: number, length: number): boolean {
    const { poolView } = this;
    let index = 0;
    // Equal floats have equal bytes, but for the two zeros. Words that do not pass as floats are compared again below.
    for (; index + 8 <= length; index += 8) {
      const word = view.getFloat64(start + index, true);
      if (word !== poolView.getFloat64(pooled + index, true) || word === 0) break;
    }
    for (; index < length; index++)
      if (poolView.getUint8(pooled + index) !== view.getUint8(start + index)) return false;
    return true;
  }

  private add(slot: number, bytes: Buffer, hash: number): Value {
    const value = this.create(bytes.toString('utf8'));
    const start = this.poolLength;
    this.poolLength += bytes.length;
    if (this.poolLength > this.pool.length) {
      const larger = Buffer.allocUnsafe(this.poolLength * 2);
      larger.set(this.pool);
      [this.pool, this.poolView] = [larger, viewOf(larger)];
    }
    this.pool.set(bytes, start);
    this.slots.set([this.values.push(value), hash, start, bytes.length], slot);
    if (this.values.length * 2 * SLOT_SIZE > this.slots.length) this.growSlots();
    return value;
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    for (let from = 0; from < old.length; from += SLOT_SIZE) {
      if (old[from + ENTRY] === 0) continue;
      let slot = firstSlot(slots, old[from + HASH]);
      while (slots[slot + ENTRY] !== 0) slot = nextSlot(slots, slot);
      for (let field = 0; field < SLOT_SIZE; field++) slots[slot + field] = old[from + field];
    }
  }
}

/** A product carries changes only upwards, so the rotation brings the high bits down again. */
export const extendHash = (hash: number, byte: number): number =>
  Math.imul(((hash << 13) | (hash >>> 19)) ^ byte, 0x9e3779b1);

const hasZeroByte = (word: number): boolean => (((word - LOW_BITS) | 0) & ~word & HIGH_BITS) !== 0;

const firstSlot = (slots: Int32Array, hash: number): number => ((hash ^ (hash >>> 15)) << 2) & (slots.length - 1);
const nextSlot = (slots: Int32Array, slot: number): number => (slot + SLOT_SIZE) & (slots.length - 1);
