/** `tracedeck summary`, start to finish, beside the least that any reader of the same file must do. */
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { SaxesParser } from 'saxes';
import { medianMs, printTable } from './measure';
import { ROUNDS, timeSummary } from './summary-run';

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
    const { ms: ownMs, peakMegabytes } = await timeSummary(path);
    const floorMs = await medianMs(ROUNDS, () => FLOORS[floor](path));
    const speed = (ms: number): string => `${Math.round((megabytes * 1000) / ms)} MB/s`;
    rows.push([
      title,
      `${Math.round(megabytes)} MB`,
      `${(ownMs / 1000).toFixed(2)} s`,
      speed(ownMs),
      `${floor}, ${speed(floorMs)}`,
      `${(floorMs / ownMs).toFixed(2)}×`,
      `${(peakMegabytes / megabytes).toFixed(2)}×`,
    ]);
  }
  printTable(rows);
}
