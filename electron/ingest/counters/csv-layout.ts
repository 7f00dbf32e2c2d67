/** Finds a table of readings at the start of a text: its heading, its time column and how it writes numbers. */
import { decimalMarkOf, type DecimalMark } from '../profiles/reports/local-numbers';
import type { Head } from '../source/input';
import { headLines, Records } from './cells';
import { digitsOf, isBlank } from './csv-numbers';
import { isClock, isDate, timeUnitOf, wordsOf, type TimeStyle } from './csv-times';

export interface CsvLayout {
  delimiter: string;
  headingLine: number;
  headings: string[];
  /** A date and a time of day may be in two columns. */
  timeColumns: number[];
  timeStyle: TimeStyle;
  roles: ('time' | 'interval' | 'core' | 'number' | 'text')[];
  /** Null when no number shows it. */
  mark: DecimalMark | null;
}

interface Row {
  cells: string[];
  line: number;
}

const DELIMITERS = ['\t', ';', ',', '|'];
/** Titles and notes may stand above the heading. */
const MAX_ROWS_BEFORE_HEADING = 12;
const MAX_HEADING_LENGTH = 200;

const TIME_NAME =
  /^(?:(?:sample|start|elapsed|relative|wall|unix|epoch|local|utc|date) )?(?:t|ts|time(?: ?stamp)?|date(?:time)?|elapsed|uptime|epoch|start|zeit|temps|tiempo|tempo|tijd|时间|時間|時刻)(?: in| utc)?$/;
/** A table with one of these is a log that was saved as CSV. */
const LOG_HEADING = /^(?:event ?|composed ?|log ?)?(?:message|msg)$/i;

export const isEmptyRow = (cells: string[]): boolean =>
  cells.every((cell) => cell === '') || /^(?:#|```)/.test(cells[0]);

export function csvLayoutOf(head: Head): CsvLayout | undefined {
  const lines = headLines(head);
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? '')?.[1];
  for (const delimiter of declared ? [declared] : DELIMITERS) {
    if (!head.text.includes(delimiter)) continue;
    const rows: Row[] = [];
    const records = new Records(delimiter, (cells, line) => {
      if (cells.some(Boolean)) rows.push({ cells, line });
    });
    for (const [index, line] of lines.entries()) records.add(line, index + 1);
    records.flush(lines.length);
    for (const [index, heading] of rows.slice(0, MAX_ROWS_BEFORE_HEADING).entries()) {
      const layout = mayBeHeading(heading.cells) && layoutUnder(heading, rows.slice(index + 1), delimiter);
      if (layout) return layout;
    }
  }
  return undefined;
}

const mayBeHeading = (cells: string[]): boolean =>
  cells.filter(Boolean).length > 1 &&
  cells.every((cell) => cell.length <= MAX_HEADING_LENGTH && !isDate(cell) && !isClock(cell)) &&
  !cells.some((cell) => LOG_HEADING.test(cell)) &&
  !/^[-\d]/.test(cells[0]);

function namesTime(heading: string): boolean {
  const words = wordsOf(heading.replace(/\([^()]*\)|\[[^[\]]*\]/g, ''));
  const hasUnit = timeUnitOf(words.join(' ')) !== undefined;
  const name = (hasUnit ? words.slice(0, -1) : words).join(' ');
  return TIME_NAME.test(name) || (hasUnit && name === '');
}

function layoutUnder({ cells, line }: Row, below: Row[], delimiter: string): CsvLayout | undefined {
  // Tracedeck's own export puts an apostrophe before a name that looks like a formula.
  const headings = cells.map((cell, column) => cell.replace(column === 0 ? /^#\s*/ : /^'(?=[=+\-@'])/, ''));
  const rows = below.map((row) => row.cells).filter((row) => !isEmptyRow(row));
  if (rows.filter((row) => row.slice(headings.length).some(Boolean)).length * 2 > rows.length) return undefined;
  const columns = headings.map((_, column) => rows.map((row) => row.at(column) ?? '').filter((cell) => !isBlank(cell)));
  const isNumber = (cell: string): boolean => digitsOf(cell) !== undefined;
  // Under a heading there may be a row of units, and at the end one of totals.
  const enough = Math.max(1, Math.min(rows.length * 0.8, rows.length - 2), rows.length / 2);
  const isAll = (column: number, test: (cell: string) => boolean): boolean =>
    columns[column].filter(test).length >= enough;

  const candidates = [...headings.keys()].filter((column) => column === 0 || namesTime(headings[column]));
  const date = candidates.find((column) => isAll(column, isDate));
  const clock = candidates.find((column) => isAll(column, isClock));
  const number = candidates.find((column) => namesTime(headings[column]) && isAll(column, isNumber));
  const isDayOnly = date !== undefined && !columns[date].some((cell) => cell.includes(':'));
  const [timeStyle, timeColumns]: [TimeStyle, (number | undefined)[]] =
    date !== undefined && (!isDayOnly || clock !== undefined || number === undefined)
      ? ['date', [date, isDayOnly ? clock : undefined]]
      : clock === undefined
        ? ['number', [number]]
        : ['clock', [clock]];
  if (timeColumns[0] === undefined) return undefined;

  const roles = headings.map((heading, column): CsvLayout['roles'][number] => {
    if (timeColumns.includes(column)) return 'time';
    if (isAll(column, (cell) => /^CPU ?\d+\b/i.test(cell))) return 'core';
    if (columns[column].filter(isNumber).length * 2 < columns[column].length) return 'text';
    return /^interval\b/i.test(heading) && timeUnitOf(heading) ? 'interval' : 'number';
  });
  if (!roles.some((role, column) => role === 'number' && columns[column].length > 0)) return undefined;
  const numbers = columns.filter((_, column) => roles[column] !== 'text').flat();
  return {
    delimiter,
    headingLine: line,
    headings,
    timeColumns: timeColumns.filter((column) => column !== undefined),
    timeStyle,
    roles,
    mark: decimalMarkOf(numbers.flatMap((cell) => digitsOf(cell) ?? [])),
  };
}
