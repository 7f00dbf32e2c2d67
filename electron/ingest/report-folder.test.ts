import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { noticesOf, read, refusalOf } from '../testing/read-fixture';
import { readRuns } from './read-runs';
import { bufferSource } from './source/source';
import { ipsReport, TEXT_CRASH } from '../testing/crash-fixtures';

const zipOf = (files: Record<string, string>): Buffer =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)]))));

test('reports and logs become one run, and other files are skipped with a notice', async () => {
  const run = await read(
    zipOf({
      'a.ips': ipsReport(),
      'b.log': '2024-01-02 03:04:05.678 Tides[1:2] Main Thread Checker: UI API called on a background thread: -[A b]',
      'c.folded': 'a;b 1\n',
      'd.ips': '{"bug_type":"298"}\n{}',
      'old/a.crash': TEXT_CRASH.split('Binary')[0],
    }),
  );
  expect(run.violations.map(({ file }) => file)).toEqual(['a.ips', 'b.log', 'old/a.crash']);
  expect(run.profiles.map(({ kind }) => kind)).toEqual(['violations']);
  expect(run.extent).toBeNull();
  expect(noticesOf(run)).toMatch(/skipped\. At c\.folded.*memory.*At d\.ips.*cut off.*old\/a\.crash, line 1.*3 of 5/s);
});

test('offsets in different builds are kept apart, and named functions are not', async () => {
  const run = await read(zipOf({ a: ipsReport(), b: ipsReport({}, 'ffffffff-89ab-cdef-0123-456789abcdef') }));
  expect(run.libraries.map(({ name }) => name)).toEqual(['Tides', 'Tides (FFFFFFFF)']);
  expect(run.functions.symbol.filter((symbol) => symbol === 'Moon.pull()')).toHaveLength(1);
});

test('a zip with nothing readable is refused', async () => {
  expect(await refusalOf(zipOf({ a: '', b: 'a;b 1\n' }))).toMatch(/no crash report or log/);
});

test('reading reports its progress and can be cancelled', async () => {
  const zip = zipOf(Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`${index}.ips`, ipsReport()])));
  const controller = new AbortController();
  const onProgress = (fraction: number): void => {
    if (fraction === 0.5) controller.abort();
  };
  await expect(readRuns(bufferSource('z', zip), { signal: controller.signal, onProgress })).rejects.toThrow(/abort/);
});
