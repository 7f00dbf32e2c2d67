const MAX_TITLE_LENGTH = 300;
const MAX_HEADLINE_LENGTH = 8000;
const UUID = /\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b/gi;

/** As much of a line as is worth matching, which bounds the cost of every pattern. */
export const headOf = (text: string): string => text.trimStart().slice(0, MAX_HEADLINE_LENGTH);

/** A message's first line without the addresses and ids that would keep repeats of one fault apart. */
export function titleFrom(message: string): string {
  const title = headOf(message)
    .split('\n', 1)[0]
    .replace(UUID, '…')
    .replace(/\b0x[0-9a-f]+/gi, '0x…')
    .replace(/\b\d{5,}\b/g, '…')
    .trim();
  return title.length > MAX_TITLE_LENGTH ? `${title.slice(0, MAX_TITLE_LENGTH)}…` : title;
}
