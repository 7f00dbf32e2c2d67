import { defineConfig } from '@playwright/test';
import { findChromium, QUIET_BROWSER_FLAGS } from './scripts/test-browser';

/** The same specs run in both hosts, but for one that is about each host. The `launch` fixture goes by the project's name. */
export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'dot',
  forbidOnly: Boolean(process.env.CI),
  use: { launchOptions: { executablePath: findChromium(), args: QUIET_BROWSER_FLAGS } },
  projects: [
    ...(process.env.TRACEDECK_TESTS_LACK_ELECTRON ? [] : [{ name: 'electron', testIgnore: 'serve.spec.ts' }]),
    { name: 'browser', testIgnore: 'desktop.spec.ts' },
  ],
});
