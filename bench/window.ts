/** The real window in Chromium: from an action to the paint that shows its answer. */
import { chromium, type Locator, type Page } from '@playwright/test';
import { environmentFor, serve } from '../e2e/support/hosts';
import { findChromium, provideBrowser, QUIET_BROWSER_FLAGS } from '../scripts/test-browser';
import { elapsedMs, FRAME_MS, median, printTable } from './measure';

/**
 * Times, inside the page, from the next key or click until no view is busy any more and a frame has been drawn.
 * It is a string because the TypeScript loader would put helpers of its own into a function.
 */
const STOPWATCH = `
  window.longestTask = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) window.longestTask = Math.max(window.longestTask, duration);
  }).observe({ type: 'longtask' });

  window.startStopwatch = () => {
    window.stopwatch = new Promise((resolve) => {
      let start;
      for (const type of ['pointerdown', 'keydown', 'input']) addEventListener(type, () => (start ??= performance.now()), { once: true, capture: true });
      let wasBusy = false;
      const observer = new MutationObserver(() => {
        const isBusy = document.querySelector('[aria-busy=true], .placeholder-waiting') !== null;
        wasBusy ||= isBusy && start !== undefined;
        if (isBusy || !wasBusy) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['aria-busy'] });
    });
  };`;

async function toPaintMs(page: Page, action: () => Promise<unknown>): Promise<number> {
  await page.waitForTimeout(600);
  await page.evaluate('startStopwatch()');
  await action();
  return Number(await page.evaluate('stopwatch'));
}

export async function benchWindow(path: string, home: string): Promise<void> {
  provideBrowser();
  const server = await serve(['serve', '--no-open', path], environmentFor(home));
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_BROWSER_FLAGS });
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 830 } });
    await page.goto(server.url);
    await page.getByRole('progressbar').waitFor();
    await page.evaluate(STOPWATCH);
    const loadMs = await elapsedMs(() => page.waitForSelector('[aria-level="1"]', { timeout: 300_000 }));
    const longestTask = Number(await page.evaluate('longestTask'));

    const rows = [['Action', 'Time', 'Frames at 60 Hz']];
    const report = (title: string, ms: number): void =>
      void rows.push([title, `${Math.round(ms)} ms`, (ms / FRAME_MS).toFixed(1)]);
    report('Load, to the first tree', loadMs);
    report('Longest stall of the window meanwhile (0 is under 50 ms)', longestTask);
    await timeActions(page, report);
    printTable(rows);
  } finally {
    await browser.close();
    await server.stop();
  }
}

async function timeActions(page: Page, report: (title: string, ms: number) => void): Promise<void> {
  const click = (target: Locator): Promise<number> => toPaintMs(page, () => target.click());
  const option = (name: string): Locator => page.getByRole('checkbox', { name });
  let rangesSoFar = 0;
  const newRange = async (): Promise<number> => {
    const box = page.getByRole('textbox', { name: 'Range start' });
    const times: number[] = [];
    while (times.length < 5) {
      await box.fill(`${++rangesSoFar}s`);
      times.push(await toPaintMs(page, () => box.press('Enter')));
    }
    return median(times);
  };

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
  const selectRow = (): Promise<void> => page.getByRole('row').nth(4).click();
  await selectRow();
  report('Charge a symbol to its callers, first use', await toPaintMs(page, () => page.keyboard.press('c')));
  await page.getByRole('button', { name: 'Whole profile' }).click();
  await selectRow();

  for (const name of ['Overview', 'Top Functions', 'Flame Graph', 'Stack Chart', 'Samples', 'Source']) {
    report(`${name}, first use`, await click(page.getByRole('tab', { name })));
    report(`${name}, new range`, await newRange());
  }
}
