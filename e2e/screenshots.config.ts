import { defineConfig } from '@playwright/test';

/** `npm run screenshots` takes the pictures in docs/images from the real Electron window. */
export default defineConfig({
  testMatch: 'screenshots.ts',
  outputDir: '../test-results',
  reporter: 'dot',
  timeout: 120_000,
});
