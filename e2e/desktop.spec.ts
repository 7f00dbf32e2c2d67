import { spawnSync } from 'node:child_process';
import { expect } from '@playwright/test';
import { callTree, expectTree, test } from './support/app';
import { CLI, environmentFor, type Hosted } from './support/hosts';

test('the window is sandboxed, and its menu drives it', async ({ launch, file }) => {
  const path = file('a.folded', 'main;a 1\n');
  const { page, electron } = await launch(path);
  await expectTree(callTree(page), ['main | 1', '  a | 1']);
  expect(await page.evaluate(() => ['require', 'process'].filter((name) => name in window))).toEqual([]);

  const recent = () =>
    electron?.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('recent')?.submenu?.items[0].label);
  await expect.poll(recent).toBe(path);
  await electron?.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('invert')?.click());
  await expectTree(callTree(page), ['a | 1']);
});

test('a second launch and the system hand their files to the open window', async ({ launch, file, home }) => {
  const { page, electron } = await launch();
  await page.getByText('Drop a trace here').waitFor();

  file('second.folded', 'second 2\n');
  expect(
    spawnSync(process.execPath, [CLI, 'second.folded'], { cwd: home, env: environmentFor(home), timeout: 60_000 })
      .status,
  ).toBe(0);
  await expectTree(callTree(page), ['second | 2']);

  await electron?.evaluate(
    ({ app }, path) => app.emit('open-file', { preventDefault() {} }, path),
    file('third.folded', 'third 3\n'),
  );
  await expectTree(callTree(page), ['third | 3']);
  expect(electron?.windows()).toHaveLength(1);
});

const killEngine = (electron: Hosted['electron']) =>
  electron?.evaluate(({ app }) => {
    const engine = app.getAppMetrics().find(({ serviceName }) => serviceName?.includes('NodeService'));
    if (engine) process.kill(engine.pid, 'SIGKILL');
  });

test('when the engine dies, the window says so and reopens the files', async ({ launch, file }) => {
  const { page, electron } = await launch(file('a.folded', 'a 1\n'));
  await expectTree(callTree(page), ['a | 1']);
  await killEngine(electron);
  await expect(page.getByRole('alert')).toContainText('The engine has stopped');
  await page.getByRole('button', { name: 'Reopen Files' }).click();
  await expectTree(callTree(page), ['a | 1']);
});

test('an engine that is killed in mid-load leaves a working window', async ({ launch, file }) => {
  const app = await launch(file('a.folded', 'a 1\n'));
  const { page, electron } = app;
  await expectTree(callTree(page), ['a | 1']);
  const long = file('long.log', 'Main Thread Checker: UI API called on a background thread: -[A b]\n'.repeat(1e6));
  await app.choose(long, () => page.getByRole('button', { name: 'Open…' }).click());
  await page.getByRole('progressbar').waitFor();
  await killEngine(electron);
  await page.getByRole('button', { name: 'Reopen Files' }).click();
  await expectTree(callTree(page), ['a | 1']);
  await expect(page.getByRole('progressbar')).toHaveCount(0);
});
