import type { Head } from '../source/input';

const MAX_HEAD_LINES = 400;

/** The first whole lines of an input. */
export function headLines({ text, isWhole }: Head): string[] {
  const lines = text.split(/\r\n?|\n/, MAX_HEAD_LINES + 1);
  return isWhole && lines.length <= MAX_HEAD_LINES ? lines : lines.slice(0, -1);
}

/** The cells of a record, trimmed. Null when it ends inside quotes, and so goes on in the next line. */
export function cellsOf(record: string, delimiter: string): string[] | null {
  const cells: string[] = [];
  for (let start = 0; start <= record.length;) {
    let quoted = '';
    let opening = start;
    while (record[opening] === ' ' && record[opening] !== delimiter) opening++;
    if (record[opening] === '"') {
      let closing = record.indexOf('"', opening + 1);
      while (closing >= 0 && record[closing + 1] === '"') closing = record.indexOf('"', closing + 2);
      if (closing < 0) return null;
      quoted = record.slice(opening + 1, closing).replaceAll('""', '"');
      start = closing + 1;
    }
    const next = record.indexOf(delimiter, start);
    const end = next < 0 ? record.length : next;
    cells.push((quoted + record.slice(start, end)).trim());
    start = end + delimiter.length;
  }
  return cells;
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
