import { expect } from '@playwright/test';
import { callTree, expectTree, test } from './support/app';
import { environmentFor, serve } from './support/hosts';

const OBSTACLES = [
  { reason: 'There is no display', changes: { DISPLAY: '', WAYLAND_DISPLAY: '' } },
  // Without a PATH, no browser of the machine's own is started.
  {
    reason: "Electron's binary could not be downloaded",
    changes: { ELECTRON_OVERRIDE_DIST_PATH: '/nowhere', PATH: '' },
  },
];

for (const { reason, changes } of OBSTACLES) {
  test(`"${reason}" leads to the same window in a browser`, async ({ page, file, home }) => {
    test.skip(process.platform !== 'linux', 'Only Linux can be without a display.');
    const server = await serve([file('a.folded', 'a 1\n')], { ...environmentFor(home), ...changes });
    try {
      await page.goto(server.url);
      await expectTree(callTree(page), ['a | 1']);
      expect(server.stderr()).toContain(reason);
      await page.reload();
      await expectTree(callTree(page), ['a | 1']);
    } finally {
      await server.stop();
    }
    await expect(page.getByRole('alert')).toContainText('The engine has stopped');
  });
}
