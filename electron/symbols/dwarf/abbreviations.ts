import { Form } from './constants';
import type { Cursor } from './cursor';

/** The layout that entries with one code share. */
export interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  fields: { attribute: number; form: number; implicitValue: number }[];
}

export type Abbreviations = Map<number, Abbreviation>;

/** Some forms take no bytes, so without a limit a one-byte entry could cost any amount of time. */
const MOST_FIELDS = 256;

export function readAbbreviations(cursor: Cursor): Abbreviations {
  const abbreviations: Abbreviations = new Map();
  while (cursor.remaining > 0) {
    const code = cursor.uleb();
    if (code === 0) break;
    abbreviations.set(code, { tag: cursor.uleb(), hasChildren: cursor.u8() !== 0, fields: readFields(cursor) });
  }
  return abbreviations;
}

function readFields(cursor: Cursor): Abbreviation['fields'] {
  const fields: Abbreviation['fields'] = [];
  while (fields.length < MOST_FIELDS) {
    const attribute = cursor.uleb();
    const form = cursor.uleb();
    if (attribute === 0 && form === 0) return fields;
    fields.push({ attribute, form, implicitValue: form === Form.implicitConst ? cursor.sleb() : 0 });
  }
  throw cursor.damaged('an abbreviation without an end');
}
