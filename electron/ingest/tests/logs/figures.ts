/** The source of a pattern for a number. Some locales put a comma before the decimals; none of them groups thousands. */
export const DECIMAL = String.raw`-?\d{1,20}(?:[.,]\d{1,20})?`;

export const parseDecimal = (text: string | undefined): number | null => (text ? Number(text.replace(',', '.')) : null);

export function nanosecondsOf(seconds: string | undefined): number | null {
  const value = parseDecimal(seconds);
  return value === null || value < 0 ? null : Math.round(value * 1e9);
}
