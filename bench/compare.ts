/** Two large profiles compared in the window. */
import type { Step } from './large-runs';
import { median } from './measure';
import { inWindow, toPaintMs } from './stopwatch';

export function timeComparison(paths: [string, string], home: string): Promise<Step[]> {
  return inWindow(paths, home, async (page) => {
    await page.waitForTimeout(3000);
    await page.getByRole('button', { name: 'Compare' }).click();
    const steps: Step[] = [
      [
        'Two runs of 1M samples: Changes, first use',
        await toPaintMs(page, () => page.getByRole('tab', { name: 'Changes' }).click()),
      ],
    ];
    const box = page.getByRole('textbox', { name: 'Range start' }).first();
    for (const [index, name] of ['Functions', 'Merged Tree', 'Flame Graph'].entries()) {
      await page.getByRole('group', { name: 'Part' }).getByRole('button', { name }).click();
      const times: number[] = [];
      while (times.length < 5) {
        await box.fill(`${index + 1}.${times.length}s`);
        times.push(await toPaintMs(page, () => box.press('Enter')));
      }
      steps.push([`Two runs of 1M samples: ${name}, new range`, median(times)]);
    }
    return steps;
  });
}
