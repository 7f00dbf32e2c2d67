/** Reads damaged copies of a file of every format: `npm run fuzz -- [SECONDS] [FIRST_SEED] [FORMAT]`. */
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { checkSurvives, damagedCopy, fuzzInputs } from '../electron/testing/fuzzing';

const SLOW_MS = 3000;
const HANG_MS = 30_000;
const MAX_MEMORY_BYTES = 2 ** 31;

const [seconds = '300', firstSeed = String(Date.now() % 1e9), onlyFormat] = process.argv.slice(2);
const inputs = Object.entries(await fuzzInputs()).filter(([format]) => !onlyFormat || format === onlyFormat);
const folder = mkdtempSync(join(tmpdir(), 'tracedeck-fuzz-'));

// Only another thread can notice a loop that never ends.
const watchdog = new Worker(
  `let timer;
  require('node:worker_threads').parentPort.on('message', (name) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      require('node:fs').writeSync(2, name + ': It hangs.\\n');
      process.kill(process.pid, 'SIGKILL');
    }, ${HANG_MS});
  });`,
  { eval: true, execArgv: [] },
);

async function faultOf(bytes: Buffer): Promise<string | null> {
  const [start, peakBefore] = [performance.now(), process.resourceUsage().maxRSS];
  try {
    await checkSurvives(bytes);
  } catch (error) {
    return (error instanceof Error ? (error.stack ?? error.message) : String(error)).split('\n', 3).join('\n');
  }
  const peak = process.resourceUsage().maxRSS;
  if (peak > peakBefore && peak * 1024 > MAX_MEMORY_BYTES) return 'It takes too much memory.';
  return performance.now() - start > SLOW_MS ? 'It is slow.' : null;
}

const faults = new Set<string>();
const deadline = performance.now() + Number(seconds) * 1000;
let seed = Number(firstSeed);
for (; performance.now() < deadline; seed++) {
  for (const [format, input] of inputs) {
    const [name, bytes] = [`${format}, seed ${seed}`, damagedCopy(input, seed)];
    watchdog.postMessage(name);
    const fault = await faultOf(bytes);
    if (fault === null || faults.has(format + fault)) continue;
    faults.add(format + fault);
    writeFileSync(join(folder, name), bytes);
    console.error(`${join(folder, name)}: ${fault}`);
  }
}
await watchdog.terminate();
console.log(`${(seed - Number(firstSeed)) * inputs.length} files from seed ${firstSeed}: ${faults.size} faults.`);
process.exitCode = faults.size > 0 ? 1 : 0;
