/** What ten times the input costs `tracedeck summary`, in processor time and in peak memory. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crashReports } from './crash-folder';
import { consoleLog, cpuProfile, foldedStacks, xctraceXml } from './inputs';
import { median, printTable } from './measure';
import * as inputs from './scaling-inputs';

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

/** On Linux `maxRSS` starts from that of the process that spawned this one, so the kernel's own figure is preferred. */
const PRINT_USAGE = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync } from 'node:fs';
  process.on('exit', () => {
    const usage = process.resourceUsage();
    if (existsSync('/proc/self/status')) usage.maxRSS = parseInt(readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]);
    console.error(JSON.stringify(usage));
  });`)}`;

interface Cost {
  ms: number;
  megabytes: number;
}

function costOf(path: string, rounds: number): Cost {
  const usages = Array.from({ length: rounds }, (): NodeJS.ResourceUsage => {
    const { status, stderr } = spawnSync(process.execPath, ['--import', PRINT_USAGE, 'dist/cli.cjs', 'summary', path], {
      encoding: 'utf8',
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stderr.slice(stderr.lastIndexOf('{')));
  });
  return {
    ms: median(usages.map(({ userCPUTime, systemCPUTime }) => (userCPUTime + systemCPUTime) / 1e3)),
    megabytes: median(usages.map(({ maxRSS }) => (maxRSS * 1024) / 1e6)),
  };
}

function write(path: string, { pieces, isFolder }: Family, count: number): void {
  const parts = Array.from(pieces(count), (piece) => Buffer.from(piece));
  if (!isFolder) return writeFileSync(path, Buffer.concat(parts));
  mkdirSync(path);
  for (const [index, part] of parts.entries()) writeFileSync(join(path, `${index}.ips`), part);
}

/** The cost of starting is taken off both sizes, as it would hide any growth. `scale` multiplies all sizes. */
export function benchScaling(folder: string, scale = 1): void {
  const path = join(folder, 'scaling');
  writeFileSync(path, 'main;draw 1\n');
  const start = costOf(path, 5);
  const rows = [['Input', 'Counts', 'Time', 'Growth', 'Memory', 'Growth']];
  for (const family of FAMILIES) {
    const counts = [family.count * scale, family.count * scale * 10];
    const costs = counts.map((count, index) => {
      rmSync(path, { recursive: true });
      write(path, family, count);
      return costOf(path, index === 0 ? 3 : 1);
    });
    const cells = (key: keyof Cost, unit: string): string[] => {
      const [small, large] = costs.map((cost) => Math.max(cost[key] - start[key], 1));
      return [`${Math.round(small)} → ${Math.round(large)} ${unit}`, `${(large / small).toFixed(1)}×`];
    };
    const sizes = counts.map((count) => count.toLocaleString('en-US')).join(' → ');
    rows.push([family.title, sizes, ...cells('ms', 'ms'), ...cells('megabytes', 'MB')]);
  }
  rmSync(path, { recursive: true });
  printTable(rows);
}
