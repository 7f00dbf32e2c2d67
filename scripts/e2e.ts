/** Sets up Electron, Chromium and a display, and runs Playwright with the given arguments. */
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { needsVirtualDisplay, provideBrowser } from './test-browser';
import { NO_ELECTRON, provideElectron } from './test-electron';

try {
  provideBrowser();
  const electron = provideElectron();
  if (!electron && process.env.CI) throw new Error(NO_ELECTRON);
  const env = { ...process.env, ...(electron ?? { TRACEDECK_TESTS_LACK_ELECTRON: '1' }) };
  const playwright = [
    process.execPath,
    createRequire(import.meta.url).resolve('@playwright/test/cli'),
    'test',
    ...process.argv.slice(2),
  ];
  const [command, ...args] = needsVirtualDisplay()
    ? ['xvfb-run', '-a', '-s', '-screen 0 2880x1800x24', ...playwright]
    : playwright;
  process.exitCode = spawnSync(command, args, { stdio: 'inherit', env }).status ?? 1;
  if (!electron) console.warn(`No test ran in Electron, only in the browser. ${NO_ELECTRON}`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
