/** Checks that are cheap enough for lists of millions. A value of the wrong type reads as an absent one. */

export type JsonObject = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

export const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});

export const listOf = (value: unknown): readonly unknown[] => (isList(value) ? value : []);

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

/** NaN unless it is a finite number. Some writers quote their numbers. */
export function numberOf(value: unknown): number {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : NaN;
}

/** Null unless it is a whole number that is not negative. */
export function naturalOf(value: unknown): number | null {
  const number = numberOf(value);
  return Number.isInteger(number) && number >= 0 ? number : null;
}

/** An id that may be written as a number or as text. */
export const idOf = (value: unknown): string => (typeof value === 'number' ? String(value) : textOf(value));

/** The entry that an index from the file points at, if there is one. */
export const entryAt = <Entry>(list: ArrayLike<Entry>, index: unknown): Entry | undefined => list[numberOf(index)];
