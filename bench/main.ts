/** Prints every figure of docs/performance.md. `npm run bench -- window`, `reading`, `crashes` or `builds` prints one part. */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { timeBuild, timeTests } from './builds-and-tests';
import { timeComparison } from './compare';
import { benchCrashFolder } from './crash-folder';
import { consoleLog, foldedStacks, writeInput, xctraceXml } from './inputs';
import { printSteps, timeCrashFolder, timeLog } from './large-runs';
import { benchReading } from './reading';
import { benchWindow } from './window';

const wants = (part: string): boolean => process.argv.length === 2 || process.argv.includes(part);
const folder = mkdtempSync(join(tmpdir(), 'tracedeck-bench-'));

async function written(name: string, pieces: Iterable<string>): Promise<string> {
  await writeInput(join(folder, name), pieces);
  return join(folder, name);
}

try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
  const xml = await written('profile.xml', xctraceXml(1_000_000));
  if (wants('reading')) {
    const log = await written('console.log', consoleLog(11_000_000));
    await benchReading([
      { title: 'xctrace XML, 1M samples', path: xml, floor: 'saxes' },
      { title: 'Folded stacks', path: await written('stacks.folded', foldedStacks(70_000)), floor: 'readline' },
      { title: 'Console log', path: log, floor: 'readline' },
      { title: 'Log of short, bare lines', path: await written('bare.log', consoleLog(6e6, false)), floor: 'readline' },
    ]);
    printSteps(await timeLog(log, folder));
  }
  if (wants('crashes')) {
    await benchCrashFolder(join(folder, 'crashes'));
    printSteps(await timeCrashFolder(join(folder, 'crashes'), folder));
  }
  if (wants('builds')) printSteps([...(await timeBuild(folder)), ...(await timeTests(folder))]);
  if (wants('compare'))
    printSteps(await timeComparison([xml, await written('other.xml', xctraceXml(990_000))], folder));
  if (wants('window')) await benchWindow(xml, await written('small.xml', xctraceXml(10_000)), folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
