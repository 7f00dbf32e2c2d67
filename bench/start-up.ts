/** `tracedeck summary` on small files, beside Node doing nothing. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { consoleLog, cpuProfile, foldedStacks, writeInput, xctraceXml } from './inputs';
import { elapsedMs, median, printTable } from './measure';
import { QUIET_START } from './summary-run';

const ROUNDS = 15;
const ALLOWANCE_MS = 50;

function runNode(args: string[]): void {
  const { status, stderr } = spawnSync(process.execPath, args, { env: QUIET_START, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
}

export async function benchStartUp(folder: string): Promise<void> {
  const commands = [{ title: 'node -e 0', args: ['-e', '0'], times: new Array<number>() }];
  const inputs = {
    'small.xml': xctraceXml(100),
    'small.cpuprofile': cpuProfile(100, 10),
    'small.folded': foldedStacks(10),
    'small.log': consoleLog(100),
  };
  for (const [name, pieces] of Object.entries(inputs)) {
    await writeInput(join(folder, name), pieces);
    commands.push({
      title: `tracedeck summary ${name}`,
      args: ['dist/cli.cjs', 'summary', join(folder, name)],
      times: [],
    });
  }
  // The commands take turns, so that a busy spell of the machine falls on all alike.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { args, times } of commands) times.push(await elapsedMs(() => runNode(args)));
  }
  const target = `${Math.round(2 * median(commands[0].times) + ALLOWANCE_MS)} ms`;
  printTable([
    ['Command', 'Time', 'Target'],
    ...commands.map(({ title, times }, index) => [title, `${Math.round(median(times))} ms`, index > 0 ? target : '']),
  ]);
}
