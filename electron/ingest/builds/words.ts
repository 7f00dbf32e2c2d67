const WORD = /(?:[^\s"\\]+|\\.?|"[^"]*"?){1,1000}/g;

/** Splits a task header or a command line, in which a space inside a word is escaped or quoted. */
export const splitWords = (text: string): string[] =>
  (text.match(WORD) ?? []).map((word) => word.replace(/\\(.)|"/g, '$1'));

export const fileName = (path: string): string => {
  const end = path.endsWith('/') ? path.length - 1 : path.length;
  return path.slice(path.lastIndexOf('/', end - 1) + 1, end);
};

/** Xcode prints a point or, in some locales, a comma before the decimals, and never groups thousands. */
export const parseDecimal = (text: string): number =>
  /^\d{1,15}(?:[.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
