const VARINT = 0;
const LENGTH_DELIMITED = 2;
const MAX_VARINT_BYTES = 10;

const SAMPLE_TYPE = 1;
const STRING_TABLE = 6;
const LAST_KNOWN_FIELD = 15;
const DELIMITED_FIELDS = new Set([1, 2, 3, 4, 5, 6, 11, 15]);
/** Comments may or may not be packed. */
const COMMENT = 13;
/** More well-formed fields in a row than chance would give. */
const CONVINCING_FIELD_COUNT = 200;

interface Field {
  number: number;
  isDelimited: boolean;
  start: number;
  end: number;
}

/** Walks the fields of one protobuf message for as long as `accept` agrees. */
function walk(bytes: Buffer, accept: (field: Field) => boolean): 'whole' | 'cut' | 'malformed' {
  let offset = 0;
  const varint = (): number => {
    let value = 0;
    for (let place = 0; place < MAX_VARINT_BYTES; place++) {
      const byte = bytes[offset++] ?? 0;
      value += (byte & 0x7f) * 128 ** place;
      if (byte < 0x80) return value;
    }
    return NaN;
  };
  while (offset < bytes.length) {
    const tag = varint();
    const isDelimited = tag % 8 === LENGTH_DELIMITED;
    const value = varint();
    if (tag < 8 || Number.isNaN(value) || !(isDelimited || tag % 8 === VARINT)) return 'malformed';
    const start = offset;
    if (isDelimited) offset += value;
    if (offset > bytes.length) return 'cut';
    if (!accept({ number: Math.floor(tag / 8), isDelimited, start, end: offset })) return 'malformed';
  }
  return 'whole';
}

/** Protobuf has no signature, so the start of a file must be framed as a profile is, and hold what only one would. */
export function looksLikePprof(head: Buffer): boolean {
  let fieldCount = 0;
  let messageCount = 0;
  let isTelling = false;
  const outcome = walk(head, ({ number, isDelimited, start, end }) => {
    if (number > LAST_KNOWN_FIELD) return isTelling;
    if (number !== COMMENT && isDelimited !== DELIMITED_FIELDS.has(number)) return false;
    fieldCount++;
    isTelling ||= number === STRING_TABLE && start === end;
    if (number >= STRING_TABLE) return true;
    messageCount++;
    isTelling ||= (number === SAMPLE_TYPE && start < end) || messageCount > CONVINCING_FIELD_COUNT;
    const isPlausible = (inner: Field): boolean => number !== SAMPLE_TYPE || (!inner.isDelimited && inner.number <= 3);
    return walk(head.subarray(start, end), isPlausible) === 'whole';
  });
  return outcome !== 'malformed' && isTelling && fieldCount >= 2;
}

/** The decoder takes a message that stops early for a whole one. */
export const isWholeMessage = (bytes: Buffer): boolean => walk(bytes, () => true) === 'whole';
