import type { LogPosition } from '#shared/build';
import { LogRecorder } from './log-recorder';
import { LinePeeler } from './peel';
import type { Spool } from './spool';

const LINES_PER_BLOCK = 2000;
// oxlint-disable-next-line no-control-regex
const ANSI_CODE = /\u001b\[[\d;]*[A-Za-z]/g;
/** A dump of the environment may hold secrets. */
const EXPORT = /^\s*(?:export|declare -x) \w+\\?=|^\s*setenv \w+ /;

export const withoutColours = (text: string): string => text.replace(ANSI_CODE, '');

export const isExport = (line: string): boolean => EXPORT.test(line);

/** The lines of what a tool printed, as they may be shown. */
export function printedLines(text: string): string[] {
  const trimmed = withoutColours(text).trimEnd();
  return trimmed === '' ? [] : trimmed.split(/\r\n?|\n/).filter((line) => !isExport(line));
}

/** Makes a text for the Log view out of a log that is not text. Without a spool it keeps nothing. */
export class Transcript {
  private readonly recorder: LogRecorder | undefined;
  private readonly peeler = new LinePeeler();
  private block: string[] = [];
  private lineCount = 0;

  constructor(
    private readonly name: string,
    private readonly spool: Spool | undefined,
  ) {
    this.recorder = spool && new LogRecorder(name, spool);
  }

  /** Takes lines without line breaks, and returns where the first of them is. */
  write(lines: string[]): LogPosition | null {
    if (!this.recorder || lines.length === 0) return null;
    const position = { file: this.name, line: this.lineCount + 1 };
    for (const line of lines) {
      this.recorder.see(this.peeler.peel(line, ++this.lineCount));
      if (this.block.push(line) === LINES_PER_BLOCK) this.endBlock();
    }
    return position;
  }

  finish(): void {
    if (this.block.length > 0) this.endBlock();
    if (this.recorder && this.lineCount > 0) this.spool?.logs.push(this.recorder.finish());
  }

  private endBlock(): void {
    this.recorder?.endTextBlock(Buffer.from(`${this.block.join('\n')}\n`), this.lineCount - this.block.length + 1);
    this.block = [];
  }
}
