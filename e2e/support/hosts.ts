import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, expect, type Browser, type ElectronApplication, type Page } from '@playwright/test';

export const CLI = resolve('dist/cli.cjs');
export const MAIN = resolve('dist/main.cjs');
export const ELECTRON_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

export interface Hosted {
  page: Page;
  /** Null in the browser host. */
  electron: ElectronApplication | null;
  /** Answers the Open dialog that `trigger` brings up. */
  choose(paths: string | string[], trigger: () => Promise<unknown>): Promise<void>;
  /** Answers the Save dialog that `trigger` brings up, and reads what was saved. */
  download(trigger: () => Promise<unknown>): Promise<{ name: string; text: string }>;
  /** Has the session that `trigger` saves written to `path`. */
  save(path: string, trigger: () => Promise<unknown>): Promise<void>;
  close(): Promise<void>;
}

export const environmentFor = (home: string) => ({ ...process.env, TRACEDECK_HOME: home });

export async function launchElectron(files: string[], home: string, flags: string[] = []): Promise<Hosted> {
  const args = [MAIN, ...ELECTRON_FLAGS, '--disable-gpu', ...flags, ...files];
  const electron = await _electron.launch({ args, env: environmentFor(home) });
  const page = await electron.firstWindow();
  return {
    page,
    electron,
    async choose(paths, trigger) {
      await electron.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      }, [paths].flat());
      await trigger();
    },
    async download(trigger) {
      const path = join(home, 'download');
      const saved = electron.evaluate(
        ({ session }, savePath) =>
          new Promise<string>((done) => {
            session.defaultSession.once('will-download', (_, item) => {
              const name = item.getFilename();
              item.setSavePath(savePath);
              item.once('done', () => done(name));
            });
          }),
        path,
      );
      await trigger();
      return { name: await saved, text: readFileSync(path, 'utf8') };
    },
    async save(path, trigger) {
      await electron.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, path);
      await trigger();
      await expect.poll(() => existsSync(path)).toBe(true);
    },
    async close() {
      // Closing the app hangs while a window is open.
      await Promise.all(electron.windows().map((window) => window.close()));
      await electron.close();
    },
  };
}

/** Runs the command line until it has printed an address. */
export async function serve(args: string[], env: NodeJS.ProcessEnv, firstInput = '') {
  const server = spawn(process.execPath, [CLI, ...args], { env });
  server.stdin.write(firstInput);
  let stderr = '';
  server.stderr.on('data', (text) => (stderr += text));
  const [url] = await once(createInterface(server.stdout), 'line');
  const exited = once(server, 'exit');
  return {
    url: String(url),
    stdin: server.stdin,
    stderr: () => stderr,
    async stop() {
      server.kill();
      await exited;
    },
  };
}

export async function launchInBrowser(files: string[], home: string, browser: Browser): Promise<Hosted> {
  const server = await serve(['serve', '--no-open', ...files], environmentFor(home));
  const context = await browser.newContext({
    viewport: { width: 1360, height: 830 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const page = await context.newPage();
  await page.goto(server.url);
  return {
    page,
    electron: null,
    async choose(paths, trigger) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), trigger()]);
      await chooser.setFiles(paths);
    },
    async download(trigger) {
      const [download] = await Promise.all([page.waitForEvent('download'), trigger()]);
      return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
    },
    async save(path, trigger) {
      const [download] = await Promise.all([page.waitForEvent('download'), trigger()]);
      await download.saveAs(path);
    },
    async close() {
      await context.close();
      await server.stop();
    },
  };
}
