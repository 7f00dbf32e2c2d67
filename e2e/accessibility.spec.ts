import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { test } from './support/app';

async function seriousFindings(page: Page): Promise<string[]> {
  // Electron cannot open the blank page that axe would otherwise finish in.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious in any view, in ${colorScheme}`, async ({ launch }) => {
    const { page } = await launch();
    await page.emulateMedia({ colorScheme });
    const example = page.getByRole('button', { name: /^Before Image/ });
    await example.waitFor();
    expect(await seriousFindings(page)).toEqual([]);

    await example.click();
    await page.getByRole('tablist').waitFor();
    for (const tab of await page.getByRole('tab').all()) {
      await tab.click();
      await expect(page.getByText('Working…')).toHaveCount(0);
      expect(await seriousFindings(page)).toEqual([]);
    }
  });
}
