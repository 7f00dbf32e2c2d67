import { Form } from './constants';
import type { Cursor } from './cursor';

export interface Encoding {
  version: number;
  addressSize: number;
  offsetSize: number;
}

/** An attribute's value, not yet looked up: most are never needed. */
export interface Value {
  form: number;
  /** The number itself, or the position of what does not fit one: an address, a string or a block. */
  raw: number;
}

export function readValue(cursor: Cursor, declaredForm: number, encoding: Encoding): Value {
  let form = declaredForm;
  while (form === Form.indirect) form = cursor.uleb();
  return { form, raw: readRaw(cursor, form, encoding) };
}

function readRaw(cursor: Cursor, form: number, encoding: Encoding): number {
  switch (form) {
    case Form.flagPresent:
      return 1;
    case Form.data1:
    case Form.flag:
    case Form.ref1:
    case Form.strx1:
    case Form.addrx1:
      return cursor.u8();
    case Form.data2:
    case Form.ref2:
    case Form.strx2:
    case Form.addrx2:
      return cursor.u16();
    case Form.strx3:
    case Form.addrx3:
      return cursor.unsigned(3);
    case Form.data4:
    case Form.ref4:
    case Form.refSup4:
    case Form.strx4:
    case Form.addrx4:
      return cursor.u32();
    case Form.data8:
    case Form.ref8:
    case Form.refSig8:
    case Form.refSup8:
      return cursor.unsigned(8);
    case Form.strp:
    case Form.lineStrp:
    case Form.secOffset:
    case Form.strpSup:
    case Form.gnuRefAlt:
    case Form.gnuStrpAlt:
      return cursor.unsigned(encoding.offsetSize);
    case Form.refAddr:
      return cursor.unsigned(encoding.version === 2 ? encoding.addressSize : encoding.offsetSize);
    case Form.udata:
    case Form.refUdata:
    case Form.strx:
    case Form.addrx:
    case Form.loclistx:
    case Form.rnglistx:
    case Form.gnuAddrIndex:
    case Form.gnuStrIndex:
      return cursor.uleb();
    case Form.sdata:
      return cursor.sleb();
    case Form.addr:
      return cursor.skip(encoding.addressSize);
    case Form.string:
      return cursor.skipString();
    case Form.data16:
      return cursor.skip(16);
    case Form.block1:
      return cursor.skip(cursor.u8());
    case Form.block2:
      return cursor.skip(cursor.u16());
    case Form.block4:
      return cursor.skip(cursor.u32());
    case Form.block:
    case Form.exprloc:
      return cursor.skip(cursor.uleb());
    case Form.llvmAddrxOffset: {
      const start = cursor.position;
      cursor.uleb();
      cursor.u32();
      return start;
    }
    default:
      throw cursor.damaged(`a value of the unknown form 0x${form.toString(16)}`);
  }
}
