import type { Notices } from '../run/notices';
import type { Head, Input } from '../source/input';
import { forEachJsonObject } from '../source/json-objects';
import { levelNamed } from './entry-facts';
import type { LogEntry, LogLine } from './log-line';

/** The output of `log show --style json` or `ndjson`. */
export const isJsonLog = ({ text }: Head): boolean => /"eventMessage" ?: ?"/.test(text) && /^\[?\s*\{/m.test(text);

/** Gives each entry's message as lines, all numbered by the line on which the entry starts. */
export async function forEachJsonLogLine(
  input: Input,
  notices: Notices,
  onLine: (line: LogLine) => void,
): Promise<void> {
  const isWhole = await forEachJsonObject(input, (json, number) => {
    const field = fieldsOf(json);
    if (!field) return notices.warn('An entry that is not valid JSON was skipped.', `line ${number}`);
    if (field('timestamp') === '') return;
    const entry: LogEntry = {
      stamp: field('timestamp'),
      process: field('processImagePath').replace(/^.*\//, ''),
      prefix: '',
      facts: {
        level: levelNamed(field('messageType')),
        pid: field('processID') === '' ? null : Number(field('processID')),
        tid: Number(field('threadID')) || null,
        subsystem: field('subsystem'),
        category: field('category'),
      },
    };
    for (const [index, text] of field('eventMessage').split('\n').entries()) {
      onLine({ text: text.trimEnd(), number, entry: index === 0 ? entry : null });
    }
  });
  if (!isWhole) notices.warn('The file ends in the middle of an entry, which was left out.');
}

function fieldsOf(json: string): ((name: string) => string) | null {
  try {
    const object: unknown = JSON.parse(json);
    return (name) => {
      const value: unknown = Reflect.get(Object(object), name);
      return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
    };
  } catch {
    return null;
  }
}
