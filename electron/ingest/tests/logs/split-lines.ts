const HEAD = /Test [Cc]ase '(?![^']{1,1000}' started on ').{0,400}/;
const CONSOLE_STAMP = /\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/;
const WHOLE =
  /^Test [Cc]ase '[^']+' (?:started(?: \(Iteration \d+ of \d+\))?\.|(?:passed|failed|skipped) (?:on '.+' )?\(\d+[.,]\d{3} seconds\)\.?)$/;
const LINE_END = /(?:^|[s\d])\)\.?$|(?:^|d)\.$/;
const MAX_TAIL_LENGTH = 400;

/** The start of a test's line that the app's output has broken into, if this is one. */
export const headOf = (text: string): string | null => HEAD.exec(text)?.[0] ?? null;

/**
 * Joins such a start to the rest of its line, which comes after the app's line feed. A console stamp shows where the
 * app broke in. Without one, only a single place may fit, or a single one that spells the name of the running test.
 */
export function rejoin(head: string, tail: string, runningTest: string | null): string | null {
  if (tail.length > MAX_TAIL_LENGTH || !LINE_END.test(tail)) return null;
  const stampAt = head.search(CONSOLE_STAMP);
  const cuts = stampAt >= 0 ? [stampAt] : Array.from(head, (_, at) => at + 1);
  const fits = cuts.map((cut) => head.slice(0, cut) + tail).filter((line) => WHOLE.test(line));
  const likely = fits.length > 1 ? fits.filter((line) => line.includes(`'${runningTest}'`)) : fits;
  return likely.length === 1 ? likely[0] : null;
}
