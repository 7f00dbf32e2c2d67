/** What ten times the input costs `tracedeck summary`, in processor time and in peak memory. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crashReports } from './crash-folder';
import { consoleLog, cpuProfile, foldedStacks, xctraceXml } from './inputs';
import { printTable } from './measure';
import * as inputs from './scaling-inputs';
import { timeSummary, type Cost } from './summary-run';

interface Family {
  title: string;
  /** The smaller of the two sizes. */
  count: number;
  pieces: (count: number) => Iterable<string | Buffer>;
  /** Each piece is a file of its own. */
  isFolder?: boolean;
}

const FAMILIES: Family[] = [
  { title: 'xctrace XML, samples', count: 20_000, pieces: xctraceXml },
  { title: 'Folded, stacks', count: 3000, pieces: foldedStacks },
  { title: '.cpuprofile, samples', count: 30_000, pieces: cpuProfile },
  { title: 'speedscope, stacks', count: 3000, pieces: inputs.speedscopeJson },
  { title: 'Chrome trace, events', count: 10_000, pieces: inputs.chromeTrace },
  { title: 'sample, threads', count: 400, pieces: inputs.sampleReport },
  { title: 'perf script, samples', count: 500, pieces: inputs.perfScript },
  { title: 'Console log, lines', count: 100_000, pieces: consoleLog },
  { title: 'Console log, violations', count: 200, pieces: inputs.violationLog },
  { title: 'Crash folder, reports', count: 100, pieces: crashReports, isFolder: true },
  { title: 'Activity log, steps', count: 1500, pieces: inputs.activityLog },
  { title: 'Build log, steps', count: 2000, pieces: inputs.buildLog },
  { title: 'Test log, tests', count: 2000, pieces: inputs.testRunLog },
  { title: 'JUnit, tests', count: 4000, pieces: inputs.junitReport },
];

function write(path: string, { pieces, isFolder }: Family, count: number): void {
  const parts = Array.from(pieces(count), (piece) => Buffer.from(piece));
  if (!isFolder) return writeFileSync(path, Buffer.concat(parts));
  mkdirSync(path);
  for (const [index, part] of parts.entries()) writeFileSync(join(path, `${index}.ips`), part);
}

/** The cost of starting is taken off both sizes, as it would hide any growth. */
export function benchScaling(folder: string): void {
  const path = join(folder, 'scaling');
  writeFileSync(path, 'main;draw 1\n');
  const start = timeSummary(path, 5);
  const rows = [['Input', 'Counts', 'Time', 'Growth', 'Memory', 'Growth']];
  for (const family of FAMILIES) {
    const counts = [family.count, family.count * 10];
    const costs = counts.map((count, index) => {
      rmSync(path, { recursive: true });
      write(path, family, count);
      return timeSummary(path, index === 0 ? 3 : 1);
    });
    const cells = (key: keyof Cost, unit: string): string[] => {
      const [small, large] = costs.map((cost) => Math.max(cost[key] - start[key], 1));
      return [`${Math.round(small)} → ${Math.round(large)} ${unit}`, `${(large / small).toFixed(1)}×`];
    };
    const sizes = counts.map((count) => count.toLocaleString('en-US')).join(' → ');
    rows.push([family.title, sizes, ...cells('processorMs', 'ms'), ...cells('peakMegabytes', 'MB')]);
  }
  rmSync(path, { recursive: true });
  printTable(rows);
}
