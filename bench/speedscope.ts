/** Tracedeck beside speedscope, on the same files and in the same Chromium. */
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { printTable, seconds, sizeOf } from './measure';
import { inChromium, inWindow, pagePeakMemory, peakMemoryOf, SETTLING_MS, type Memory } from './stopwatch';
import { ROUNDS } from './summary-run';

const PATIENCE_MS = 45_000;

interface Cost {
  ms: number;
  /** Null on a system that does not tell another process's peak. */
  memory: Memory | null;
}

/** Its own timer, which stops before it draws. Null if the page crashes or takes too long. */
function speedscopeCost(path: string): Promise<Cost | null> {
  return inChromium(async (page) => {
    await page.goto(pathToFileURL(createRequire(import.meta.url).resolve('speedscope/dist/release/index.html')).href);
    await page.waitForTimeout(SETTLING_MS);
    const timer = page
      .waitForEvent('console', { predicate: (message) => message.type() === 'timeEnd', timeout: PATIENCE_MS })
      .catch(() => null);
    await page.locator('input[type=file]').first().setInputFiles(path);
    const message = await timer;
    return message && { ms: parseFloat(message.text().split(': ')[1]), memory: await pagePeakMemory(page) };
  });
}

const ownCost = (path: string, home: string): Promise<Cost> =>
  inWindow(path, home, async (page, { loadMs, enginePid }) => {
    const [ofPage, ofEngine] = [await pagePeakMemory(page), peakMemoryOf(enginePid)];
    return {
      ms: loadMs,
      memory: ofPage && ofEngine && { resident: ofPage.resident + ofEngine.resident, own: ofPage.own + ofEngine.own },
    };
  });

/** One that never finished counts as the slowest. */
const medianOf = <Found extends Cost | null>(costs: Found[]): Found =>
  costs.sort((a, b) => (a?.ms ?? PATIENCE_MS) - (b?.ms ?? PATIENCE_MS))[costs.length >> 1];

/** In turns, so that a busy spell of the machine falls on both. */
async function medianCosts(path: string, home: string): Promise<[own: Cost, other: Cost | null]> {
  const own: Cost[] = [];
  const other: (Cost | null)[] = [];
  while (own.length < ROUNDS) {
    own.push(await ownCost(path, home));
    other.push(await speedscopeCost(path));
  }
  return [medianOf(own), medianOf(other)];
}

const described = (cost: Cost | null): string =>
  cost
    ? `${seconds(cost.ms)}${cost.memory ? `, ${Math.round(cost.memory.resident)} MB` : ''}`
    : `nothing after ${PATIENCE_MS / 1000} s`;

export async function benchBesideSpeedscope(cases: { title: string; path: string }[], home: string): Promise<void> {
  const rows = [
    ['Input', 'Size', 'Tracedeck', 'speedscope', 'Times faster', 'Share of its memory', 'Without program files'],
  ];
  for (const { title, path } of cases) {
    const [own, other] = await medianCosts(path, home);
    const share = (kind: keyof Memory): string =>
      own.memory && other?.memory ? (own.memory[kind] / other.memory[kind]).toFixed(2) : '';
    rows.push([
      title,
      sizeOf(path),
      described(own),
      described(other),
      other ? `${(other.ms / own.ms).toFixed(1)}×` : '',
      share('resident'),
      share('own'),
    ]);
  }
  printTable(rows);
}
