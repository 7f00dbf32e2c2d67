/** Large profiles in the window: from an action to the paint that shows its answer. */
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { median, printTable } from './measure';
import { inWindow } from './stopwatch';
import { ROUNDS } from './summary-run';
import { Actions, type Scene } from './window-scenes';

/** The same actions on a profile a hundredth the size are the floor: what the window itself costs on this machine. */
export async function benchWindow(scene: Scene, path: string, smallPath: string, folder: string): Promise<void> {
  // Each window has settings of its own, as a library's mark is remembered.
  const timed = (file: string): Promise<Map<string, number>> =>
    inWindow(file, mkdtempSync(join(folder, 'home-')), async (page, { loadMs, longestStallMs }) => {
      const actions = new Actions(page);
      if (scene.timesLoad)
        actions.times
          .set('Load, to the first tree', loadMs)
          .set('Longest stall of the window meanwhile (0 is under 50 ms)', longestStallMs);
      // People look before they act, and the engine uses that time.
      await page.waitForTimeout(3000);
      await scene.play(actions);
      return actions.times;
    });
  // A first use can be timed only once in a window.
  const large: Map<string, number>[] = [];
  while (large.length < ROUNDS) large.push(await timed(path));
  const small = await timed(smallPath);
  const rows = Array.from(small, ([title, floor]) => {
    const ms = median(large.map((times) => times.get(title) ?? NaN));
    return [title, `${Math.round(ms)} ms`, `${Math.round(floor)} ms`, floor > 0 ? `${(ms / floor).toFixed(1)}×` : ''];
  });
  printTable([[scene.title, `1M ${scene.counts}`, `10,000 ${scene.counts}`, 'Ratio'], ...rows]);
}
