/** A large profile in the window: from an action to the paint that shows its answer. */
import type { Locator, Page } from '@playwright/test';
import { median, printTable } from './measure';
import { inWindow, newRangeMs, toPaintMs } from './stopwatch';
import { ROUNDS } from './summary-run';

/** The root's heaviest callee, which has most of the tree below it. Row 0 is the heading. */
const HEAVY_ROW = 2;

const TRANSFORM_KEYS = [
  ['Charge a symbol to its callers', 'c'],
  ['Charge a library', 'Shift+C'],
  ['Focus on a function', 'f'],
  ['Focus on a subtree', 'Shift+F'],
  ['Prune', 'p'],
  ['Collapse a library', 'b'],
  ['Collapse indirect recursion', 'r'],
];

/** The same actions on a profile a hundredth the size are the floor: what the window itself costs on this machine. */
export async function benchWindow(path: string, smallPath: string, home: string): Promise<void> {
  const timed = (file: string): Promise<Map<string, number>> =>
    inWindow(file, home, async (page, { loadMs, longestStallMs }) => {
      const times = new Map([
        ['Load, to the first tree', loadMs],
        ['Longest stall of the window meanwhile (0 is under 50 ms)', longestStallMs],
      ]);
      // People look before they act, and the engine uses that time.
      await page.waitForTimeout(3000);
      await timeActions(page, (title, ms) => times.set(title, ms));
      return times;
    });
  // A first use can be timed only once in a window.
  const large: Map<string, number>[] = [];
  while (large.length < ROUNDS) large.push(await timed(path));
  const small = await timed(smallPath);
  const rows = Array.from(small, ([title, floor]) => {
    const ms = median(large.map((times) => times.get(title) ?? NaN));
    return [title, `${Math.round(ms)} ms`, `${Math.round(floor)} ms`, floor > 0 ? `${(ms / floor).toFixed(1)}×` : ''];
  });
  printTable([['Action', '1M samples', '10,000 samples', 'Ratio'], ...rows]);
}

async function timeActions(page: Page, report: (title: string, ms: number) => void): Promise<void> {
  const click = (target: Locator): Promise<number> => toPaintMs(page, () => target.click());
  const option = (name: string): Locator => page.getByRole('checkbox', { name });
  const newRange = (): Promise<number> => newRangeMs(page);

  report('New range', await newRange());
  report('Invert, first use', await click(option('Invert Call Tree')));
  report('New range, inverted', await newRange());
  report('Hide System Libraries, first use', await click(option('Hide System Libraries')));
  report('Flatten Recursion, first use', await click(option('Flatten Recursion')));
  report('Filter, first use', await toPaintMs(page, () => page.getByRole('searchbox').fill('Type12')));
  report('Separate by Thread, first use', await click(option('Separate by Thread')));

  for (const name of ['Invert Call Tree', 'Hide System Libraries', 'Flatten Recursion', 'Separate by Thread'])
    await option(name).uncheck();
  await page.getByRole('searchbox').fill('');
  await page.waitForTimeout(1000);
  await page.getByRole('row', { expanded: false }).first().click();
  report('Open a row', await toPaintMs(page, () => page.keyboard.press('ArrowRight')));
  const selectRow = (row: number): Promise<void> => page.getByRole('row').nth(row).click();
  const transform = async (key: string): Promise<number> => {
    await selectRow(HEAVY_ROW);
    const ms = await toPaintMs(page, () => page.keyboard.press(key));
    await page.getByRole('button', { name: 'Whole profile' }).click();
    await page.waitForTimeout(500);
    return ms;
  };
  report('Select a row, with its share in the timeline', await toPaintMs(page, () => selectRow(HEAVY_ROW + 1)));
  report('Zoom the timeline', await click(page.getByRole('button', { name: 'Zoom to range' })));
  for (const [title, key] of TRANSFORM_KEYS) report(`${title}, first use`, await transform(key));
  await option('Hide System Libraries').check();
  report('Charge a symbol, with system libraries hidden', await transform('c'));
  await option('Hide System Libraries').uncheck();
  await selectRow(HEAVY_ROW);

  for (const name of ['Overview', 'Top Functions', 'Flame Graph', 'Stack Chart', 'Samples', 'Source']) {
    report(`${name}, first use`, await click(page.getByRole('tab', { name })));
    report(`${name}, new range`, await newRange());
    if (name !== 'Top Functions') continue;
    report('Top Functions, charge a symbol', await transform('c'));
    report('Top Functions, collapse a library', await transform('b'));
  }
}
