/** The real window in Chromium, timed from inside the page. */
import { chromium, type Page } from '@playwright/test';
import { environmentFor, serve } from '../e2e/support/hosts';
import { findChromium, provideBrowser, QUIET_BROWSER_FLAGS } from '../scripts/test-browser';
import { elapsedMs } from './measure';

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
    window.stopwatch = new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error('No view became busy and then finished.')), 20000);
      let start;
      for (const type of ['pointerdown', 'keydown', 'input', 'wheel']) addEventListener(type, () => (start ??= performance.now()), { once: true, capture: true });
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

export async function toPaintMs(page: Page, action: () => Promise<unknown>): Promise<number> {
  await page.waitForTimeout(600);
  await page.evaluate('startStopwatch()');
  await action();
  return Number(await page.evaluate('stopwatch'));
}

export interface Loading {
  loadMs: number;
  longestStallMs: number;
}

/** Opens a file in the window, and hands the page over once it shows rows. */
export async function inWindow<Result>(
  paths: string | string[],
  home: string,
  work: (page: Page, loading: Loading) => Promise<Result>,
): Promise<Result> {
  provideBrowser();
  const server = await serve(['serve', '--no-open', paths].flat(), environmentFor(home));
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_BROWSER_FLAGS });
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 830 } });
    await page.goto(server.url);
    await page.evaluate(STOPWATCH);
    const loadMs = await elapsedMs(() => page.waitForSelector('.grid-row, .timing-chart', { timeout: 300_000 }));
    return await work(page, { loadMs, longestStallMs: Number(await page.evaluate('longestTask')) });
  } finally {
    await browser.close();
    await server.stop();
  }
}
