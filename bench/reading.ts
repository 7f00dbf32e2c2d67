/** `tracedeck summary`, start to finish, beside the least that any reader of the same file must do. */
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { SaxesParser } from 'saxes';
import { elapsedMs, median, printTable, seconds, sizeOf } from './measure';
import { ROUNDS, runTracedeck, timeSummary, type Cost } from './summary-run';

const FLOORS = {
  async saxes(path: string): Promise<void> {
    const parser = new SaxesParser();
    for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark: 1 << 20 }))
      parser.write(String(text));
    parser.close();
  },
  async readline(path: string): Promise<void> {
    await once(
      createInterface(createReadStream(path)).on('line', () => {}),
      'close',
    );
  },
};

export interface ReadingCase {
  title: string;
  path: string;
  floor: keyof typeof FLOORS;
}

export async function benchReading(cases: ReadingCase[]): Promise<void> {
  const rows = [['Input', 'Size', 'Time', 'Speed', 'Floor', 'Speed ÷ floor', 'Peak memory ÷ size']];
  for (const { title, path, floor } of cases) {
    const megabytes = statSync(path).size / 1e6;
    // The two take turns, so that a busy spell of the machine falls on both.
    const [costs, floors] = [new Array<Cost>(), new Array<number>()];
    while (costs.length < ROUNDS) {
      costs.push(timeSummary(path, 1));
      floors.push(await elapsedMs(() => FLOORS[floor](path)));
    }
    const [{ ms: ownMs, peakMegabytes }, floorMs] = [costs.sort((a, b) => a.ms - b.ms)[ROUNDS >> 1], median(floors)];
    const speed = (ms: number): string => `${Math.round((megabytes * 1000) / ms)} MB/s`;
    rows.push([
      title,
      `${Math.round(megabytes)} MB`,
      seconds(ownMs),
      speed(ownMs),
      `${floor}, ${speed(floorMs)}`,
      `${(floorMs / ownMs).toFixed(2)}×`,
      `${(peakMegabytes / megabytes).toFixed(2)}×`,
    ]);
  }
  printTable(rows);
}

/** For files of one's own, so that no gain is the generator's alone. */
export function benchFiles(paths: string[]): void {
  const rows = paths.map((path) => {
    const { ms, peakMegabytes } = timeSummary(path);
    return [
      basename(path),
      `${(statSync(path).size / 1e6).toFixed(1)} MB`,
      seconds(ms),
      `${Math.round(peakMegabytes)} MB`,
    ];
  });
  printTable([['File', 'Size on disk', 'Time', 'Peak memory'], ...rows]);
}

/** Every sample of the generator weighs 1 ms. */
export function benchHugeExport(path: string, sampleCount: number): void {
  const { ms, peakMegabytes, stdout } = runTracedeck(['summary', path, '--json']);
  const [read]: { sampleCount: number; totalWeight: number }[] = JSON.parse(stdout).profiles;
  const isExact = read.sampleCount === sampleCount && read.totalWeight === sampleCount * 1e6;
  printTable([
    ['Input', 'Size', 'Time', 'Peak memory', 'Totals'],
    [
      `xctrace XML, ${sampleCount / 1e6}M samples`,
      sizeOf(path),
      seconds(ms),
      `${Math.round(peakMegabytes)} MB`,
      isExact ? 'exact' : 'WRONG',
    ],
  ]);
}

export function benchSession(source: string, folder: string): void {
  const session = join(folder, 'saved.tracedeck');
  const saving = runTracedeck(['export', source, '--format', 'tracedeck', '--output', session]);
  const [ofSource, ofSession] = [timeSummary(source).ms, timeSummary(session).ms];
  printTable([
    ['Source', 'Session', 'Read and save', 'Open the source', 'Open the session', 'Times faster'],
    [
      sizeOf(source),
      sizeOf(session),
      ...[saving.ms, ofSource, ofSession].map(seconds),
      `${(ofSource / ofSession).toFixed(1)}×`,
    ],
  ]);
}
