/** Two large profiles compared in the window. */
import type { Step } from './large-runs';
import { inWindow, newRangeMs, toPaintMs } from './stopwatch';

export function timeComparison(paths: [string, string], home: string): Promise<Step[]> {
  return inWindow(paths, home, async (page) => {
    await page.waitForTimeout(5000);
    await page.getByRole('button', { name: 'Compare' }).click();
    const steps: Step[] = [
      [
        'Two runs of 1M samples: Changes, first use',
        await toPaintMs(page, () => page.getByRole('tab', { name: 'Changes' }).click()),
      ],
    ];
    for (const name of ['Functions', 'Merged Tree', 'Flame Graph']) {
      await page.getByRole('group', { name: 'Part' }).getByRole('button', { name }).click();
      steps.push([`Two runs of 1M samples: ${name}, new range`, await newRangeMs(page)]);
    }
    return steps;
  });
}
