import { parseLocalNumber, type DecimalMark } from '../profiles/reports/local-numbers';

const MAX_LENGTH = 60;
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const DIGITS = String.raw`\d{1,3}(?:[.,\s'’]\d{2,3})*[.,\s'’]\d{3}(?:[.,]\d+)?|\d+(?:[.,]\d*)?|[.,]\d+`;
const QUANTITY = new RegExp(String.raw`^([-+−]?)(${DIGITS})(?:[eE]([-+]?\d+))?\s?(%|[\p{L}°][\p{L}/]{0,7})?$`, 'u');

/** Accountants write −5 as (5). */
const partsOf = (cell: string): RegExpExecArray | null => QUANTITY.exec(cell.replace(/^\((.+)\)$/, '-$1'));

/** How spreadsheets and scripts say that a cell has no value. */
export const isBlank = (cell: string): boolean => /^(?:|[-–—]|n\/?a|nan|null|none|#.{3,8}|<not \w+>)$/i.test(cell);

/** A number's digits with their marks, or undefined for a cell that is none. */
export const digitsOf = (cell: string): string | undefined =>
  cell.length > MAX_LENGTH ? undefined : partsOf(cell)?.[2];

/** Reads "1,234.5", "1.234,5", "1.2E+05", "12 %" or "40 ms". The mark settles what the number itself leaves open. */
export function parseQuantity(cell: string, mark: DecimalMark): { value: number; unit: string } | null {
  if (cell.length > MAX_LENGTH) return null;
  if (mark === '.' && PLAIN.test(cell)) return { value: Number(cell), unit: '' };
  const [, sign, digits, exponent = '0', unit = ''] = partsOf(cell) ?? [];
  if (digits === undefined) return null;
  const value = scaled(parseLocalNumber(digits, mark).value, Number(exponent));
  return Number.isFinite(value) ? { value: sign === '' || sign === '+' ? value : -value, unit } : null;
}

/** Rounded, as 1.1 × 100 is not quite 110. */
const scaled = (value: number, exponent: number): number =>
  exponent === 0 ? value : Number((value * 10 ** exponent).toPrecision(15));
