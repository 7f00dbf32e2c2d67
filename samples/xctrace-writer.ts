/** Writes tables the way `xctrace export` does, for the examples, the benchmark and the tests. */

export interface SyntheticFrame {
  name: string;
  /** The path of its binary. */
  path: string;
  source?: { file: string; line: number };
}

export interface SyntheticThread {
  name: string;
  tid: number;
}

export interface SyntheticSample {
  time: number;
  thread: SyntheticThread;
  /** Outermost first. Reuse an array, a frame or a thread and it is written as a ref. */
  stack: readonly SyntheticFrame[];
}

export interface SyntheticProcess {
  name: string;
  pid: number;
}

const COLUMNS =
  'time:sample-time thread:thread process:process core:core thread-state:thread-state weight:weight stack:backtrace';
const CLOSING = '</node></trace-query-result>\n';

function opening(schema: string, columns: string): string {
  const headings = columns.split(' ').map((column) => {
    const [id, type] = column.split(':');
    const title = id.replace('-', ' ').replace(/\b\w/g, (letter) => letter.toUpperCase());
    return `<col><mnemonic>${id}</mnemonic><name>${title}</name><engineering-type>${type}</engineering-type></col>`;
  });
  const node = `<node xpath='//trace-toc[1]/run[1]/data[1]/table[1]'>`;
  return `<?xml version="1.0"?>\n<trace-query-result>\n${node}<schema name="${schema}">${headings.join('')}</schema>`;
}

/** An export of any small table. A column is `mnemonic:type`, and a row is its cells as XML. */
export function tableXml(schema: string, columns: string, rows: string[]): string {
  return opening(schema, columns) + rows.map((row) => `<row>${row}</row>\n`).join('') + CLOSING;
}

const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

function clock(ns: number): string {
  const digits = new Date(ns / 1e6).toISOString().slice(14, 23);
  return `${digits}.${String(Math.floor(ns / 1e3) % 1000).padStart(3, '0')}`;
}

/** Yields the export piece by piece. Every sample weighs 1 ms. */
export function* timeProfileXml(process: SyntheticProcess, samples: Iterable<SyntheticSample>): Generator<string> {
  const ids = new Map<unknown, number>();
  let nextId = 1;
  /** `rest` gives what follows the id in the element's first appearance. */
  const once = (tag: string, key: unknown, rest: () => string): string => {
    const known = ids.get(key);
    if (known !== undefined) return `<${tag} ref="${known}"/>`;
    const id = nextId++;
    ids.set(key, id);
    return `<${tag} id="${id}"${rest()}</${tag}>`;
  };
  const cell = (tag: string, fmt: string, value: string | number): string =>
    once(tag, `${tag} ${value}`, () => ` fmt="${fmt}">${value}`);

  const processCell = (): string =>
    once(
      'process',
      process,
      () => ` fmt="${process.name} (${process.pid})">${cell('pid', `${process.pid}`, process.pid)}`,
    );
  const threadCell = (thread: SyntheticThread): string =>
    once('thread', thread, () => {
      const hex = `0x${thread.tid.toString(16)}`;
      const label = `${escaped(thread.name)}  ${hex} (${process.name}, pid: ${process.pid})`;
      return ` fmt="${label}">${cell('tid', hex, thread.tid)}${processCell()}`;
    });
  const frameCell = (frame: SyntheticFrame): string =>
    once('frame', frame, () => {
      const { name, path, source } = frame;
      const binary = once('binary', path, () => ` name="${path.replace(/.*\//, '')}" arch="arm64" path="${path}">`);
      const place =
        source && `<source line="${source.line}">${once('path', source.file, () => `>${source.file}`)}</source>`;
      return ` name="${escaped(name)}" addr="0x${(0x1_0400_0000 + nextId * 16).toString(16)}">${binary}${place ?? ''}`;
    });

  yield opening('time-profile', COLUMNS);
  for (const { time, thread, stack } of samples) {
    const core = thread.tid % 6;
    yield [
      `<row><sample-time id="${nextId++}" fmt="${clock(time)}">${time}</sample-time>`,
      threadCell(thread),
      processCell(),
      cell('core', `CPU ${core}`, core),
      cell('thread-state', 'Running', 'Running'),
      cell('weight', '1.00 ms', 1_000_000),
      once('backtrace', stack, () => `>${stack.toReversed().map(frameCell).join('')}`),
      '</row>\n',
    ].join('');
  }
  yield CLOSING;
}
