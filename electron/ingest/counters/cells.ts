import Papa from 'papaparse';
import type { Head } from '../source/input';

const MAX_HEAD_LINES = 400;

/** The first whole lines of an input. */
export function headLines({ text, isWhole }: Head): string[] {
  const lines = text.split(/\r\n?|\n/, MAX_HEAD_LINES + 1);
  return isWhole && lines.length <= MAX_HEAD_LINES ? lines : lines.slice(0, -1);
}

/** The cells of a record, trimmed. Null when it ends inside quotes, and so goes on in the next line. */
export function cellsOf(record: string, delimiter: string): string[] | null {
  if (!record.includes('"')) return record.split(delimiter).map((cell) => cell.trim());
  const { data, errors }: Papa.ParseResult<string[]> = new Papa.Parser({ delimiter }).parse(record, 0, false);
  return errors.some(({ code }) => code === 'MissingQuotes') ? null : data[0].map((cell) => cell.trim());
}

/** A quote that is still open after this many lines was a stray one. */
const MAX_RECORD_LINES = 20;

/** Joins lines into records, as a quoted cell may hold line breaks. */
export class Records {
  private open: string[] = [];

  constructor(
    private readonly delimiter: string,
    private readonly onRecord: (cells: string[], line: number) => void,
  ) {}

  add(text: string, line: number): void {
    const first = line - this.open.length;
    const cells = cellsOf(this.open.length > 0 ? [...this.open, text].join(' ') : text, this.delimiter);
    if (cells) {
      this.open = [];
      this.onRecord(cells, first);
    } else if (this.open.push(text) === MAX_RECORD_LINES) {
      this.flush(line);
    }
  }

  /** Takes the lines of an unfinished record one by one. `line` is the number of the last. */
  flush(line: number): void {
    for (const [index, text] of this.open.entries()) {
      const cells = cellsOf(text, this.delimiter) ?? text.split(this.delimiter).map((cell) => cell.trim());
      this.onRecord(cells, line - this.open.length + 1 + index);
    }
    this.open = [];
  }
}
