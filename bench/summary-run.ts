import { spawnSync } from 'node:child_process';
import { medianMs } from './measure';

export const ROUNDS = 3;
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** The whole of `tracedeck summary`, start-up included. */
export async function timeSummary(path: string): Promise<{ ms: number; peakMegabytes: number }> {
  let peakMegabytes = 0;
  const ms = await medianMs(ROUNDS, () => {
    const { status, stderr } = spawnSync(process.execPath, ['--import', PRINT_PEAK, 'dist/cli.cjs', 'summary', path], {
      encoding: 'utf8',
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status !== 0) throw new Error(stderr);
    peakMegabytes = (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6;
  });
  return { ms, peakMegabytes };
}
