import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

/** Builds the window. Chromium 114 is the oldest that the tests run it in. */
export default defineConfig({
  root: 'renderer',
  plugins: [react()],
  worker: { format: 'es' },
  build: {
    license: { fileName: 'licenses.md' },
    target: 'chrome114',
    outDir: '../dist/renderer',
    emptyOutDir: true,
    chunkSizeWarningLimit: 1500,
  },
});
