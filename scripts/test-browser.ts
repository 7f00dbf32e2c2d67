/** Finds or installs a Chromium, and on Linux a virtual display. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const BROWSER_PATHS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  String.raw`C:\Program Files\Google\Chrome\Application\chrome.exe`,
];

/** Keeps Chromium from calling home, which on a closed network only fills the log with refusals. */
export const QUIET_BROWSER_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

function onPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

export function findChromium(): string | undefined {
  const candidates = [
    process.env.TRACEDECK_CHROMIUM,
    ...BROWSER_NAMES.map(onPath),
    ...BROWSER_PATHS,
    chromium.executablePath(),
  ];
  return candidates.find((path) => path && existsSync(path));
}

export const needsVirtualDisplay = (): boolean => process.platform === 'linux' && !process.env.DISPLAY;

/** Installs what is missing where that takes no password, and otherwise gives the command to run. */
export function provideBrowser(): void {
  const missing = [
    ...(findChromium() ? [] : ['chromium']),
    ...(needsVirtualDisplay() && !(onPath('xvfb-run') && onPath('xauth')) ? ['xvfb', 'xauth'] : []),
  ];
  if (missing.length === 0) return;
  if (!onPath('apt-get')) {
    const display = missing.includes('xvfb') ? ", and install Xvfb and xauth with your system's package manager" : '';
    throw new Error(`The tests need ${missing.join(', ')}. Run: npx playwright install chromium${display}`);
  }

  const command = `apt-get update -qq && apt-get install -y -qq ${missing.join(' ')}`;
  const advice = `The tests need ${missing.join(', ')}. Run: sudo sh -c '${command}'`;
  if (process.getuid?.() !== 0) throw new Error(advice);
  console.log(`Installing ${missing.join(', ')}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  if (spawnSync('sh', ['-c', command], { stdio: ['ignore', 'ignore', 'inherit'], env }).status !== 0)
    throw new Error(advice);
}
