import { Attribute, Form, RangeEntry } from './constants';
import { Cursor } from './cursor';
import type { Value } from './forms';
import type { Range } from './range-index';
import type { Attributes, Unit } from './unit';

type AddressPairs = Generator<[start: bigint, end: bigint]>;

/** Where the code of a unit, a function or an inlined call lies. Empty for declarations and abstract functions. */
export function codeRanges(unit: Unit, attributes: Attributes): Range[] {
  const { textAddress } = unit.sections;
  return Array.from(addressPairs(unit, attributes), ([start, end]) => ({
    start: Number(start - textAddress),
    end: Number(end - textAddress),
  }));
}

function* addressPairs(unit: Unit, attributes: Attributes): AddressPairs {
  const list = attributes.get(Attribute.ranges);
  const high = attributes.get(Attribute.highPc);
  if (list) {
    const base = lowPc(unit, unit.root) ?? 0n;
    yield* unit.version === 5 ? taggedList(unit, taggedListOffset(unit, list), base) : plainList(unit, list.raw, base);
  } else if (high) {
    const low = lowPc(unit, attributes);
    // Since DWARF 4 the end may be given as a length.
    if (low !== null) yield [low, unit.address(high) ?? low + BigInt(high.raw)];
  }
}

function lowPc(unit: Unit, attributes: Attributes): bigint | null {
  const value = attributes.get(Attribute.lowPc);
  if (!value) return null;
  const address = unit.address(value);
  if (address === null) throw unit.damaged('code whose start is not an address');
  return address;
}

/** A list in .debug_ranges, up to DWARF 4. */
function* plainList({ sections, addressSize }: Unit, offset: number, unitBase: bigint): AddressPairs {
  const cursor = new Cursor(sections.ranges, offset);
  const bits = addressSize * 8;
  const newBaseMark = BigInt.asUintN(bits, -1n);
  let base = unitBase;
  for (;;) {
    const start = cursor.address(addressSize);
    const end = cursor.address(addressSize);
    if (start === 0n && end === 0n) return;
    if (start === newBaseMark) base = end;
    // Code that was moved before its unit's base is reached by wrapping around.
    else yield [BigInt.asUintN(bits, base + start), BigInt.asUintN(bits, base + end)];
  }
}

function taggedListOffset(unit: Unit, { form, raw }: Value): number {
  if (form !== Form.rnglistx) return raw;
  const table = unit.tableBase(Attribute.rnglistsBase);
  return table + new Cursor(unit.sections.rnglists, table + raw * unit.offsetSize).unsigned(unit.offsetSize);
}

/** A list in .debug_rnglists, in DWARF 5. */
function* taggedList(unit: Unit, offset: number, unitBase: bigint): AddressPairs {
  const cursor = new Cursor(unit.sections.rnglists, offset);
  const direct = (): bigint => cursor.address(unit.addressSize);
  const indexed = (): bigint => unit.indexedAddress(cursor.uleb());
  const past = (address: bigint): bigint => address + BigInt(cursor.uleb());
  const withLength = (start: bigint): [bigint, bigint] => [start, past(start)];
  let base = unitBase;
  for (;;) {
    switch (cursor.u8()) {
      case RangeEntry.endOfList:
        return;
      case RangeEntry.baseAddress:
        base = direct();
        break;
      case RangeEntry.baseAddressx:
        base = indexed();
        break;
      case RangeEntry.offsetPair:
        yield [past(base), past(base)];
        break;
      case RangeEntry.startEnd:
        yield [direct(), direct()];
        break;
      case RangeEntry.startxEndx:
        yield [indexed(), indexed()];
        break;
      case RangeEntry.startLength:
        yield withLength(direct());
        break;
      case RangeEntry.startxLength:
        yield withLength(indexed());
        break;
      default:
        throw cursor.damaged('an address range of an unknown kind');
    }
  }
}
