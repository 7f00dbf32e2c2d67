import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { printTree } from '../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../testing/read-fixture';
import { readRuns } from '../read-runs';
import { bufferSource } from './source';

const TEXT = 'main;décoder 2\nmain;draw 1\n';
const TREE = 'main 3\n  décoder 2\n  draw 1';
const LONG = Array.from({ length: 60_000 }, (_, line) => `main;f${(line * 7919) % 10_007} 10\n`).join('');

test.each([
  ['a byte order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['no last newline', TEXT.trimEnd()],
  ['a Markdown fence', `\`\`\`\n${TEXT}\`\`\`\n`],
  ['gzip of gzip', gzipSync(TEXT)],
])('%s changes nothing', async (_, content) => {
  expect(printTree(await readFixture(content))).toBe(TREE);
});

test.each([13, 4097])('lines survive chunks of %d bytes beyond the head', async (chunkBytes) => {
  const run = await read(LONG.slice(0, LONG.indexOf('\n', 90_000) + 1).replaceAll('\n', '\r\n'), chunkBytes);
  expect([new Set(run.profiles[0].weight), run.notices]).toEqual([new Set([10]), []]);
});

test('a cut-off gzip keeps its whole lines and says so', async () => {
  const gzipped = gzipSync(LONG);
  const run = await read(gzipped.subarray(0, gzipped.length / 2));
  expect(run.profiles[0].length).toBeGreaterThan(20_000);
  expect(new Set(run.profiles[0].weight)).toEqual(new Set([10]));
  expect(noticesOf(run)).toMatch(/gzip data is cut off/);
});

test.each([
  ['', /is empty/],
  [' \n\n', /is empty/],
  [gzipSync(''), /is empty/],
  [gzipSync(TEXT).subarray(0, 8), /cut off or damaged/],
  [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2]), /binary file/],
])('what cannot be shown is refused with its cause (%#)', async (content, message) => {
  expect(await refusalOf(content)).toMatch(message);
});

test('a text with nothing recognised opens as a log, and says so', async () => {
  expect(noticesOf(await read('Dear diary,\nnothing happened.\n'))).toMatch(/plain log. Open an Instruments/);
});

test('reading reports its progress and stops when it is cancelled', async () => {
  const controller = new AbortController();
  const fractions: number[] = [];
  const onProgress = (fraction: number) => fractions.push(fraction) > 0 && fraction > 0.5 && controller.abort();
  const reading = readRuns(bufferSource('long', Buffer.from(LONG), 4096), { signal: controller.signal, onProgress });
  await expect(reading).rejects.toThrow(/aborted/);
  expect(fractions.at(-1)).toBeLessThan(0.6);
});

test('a stray byte in UTF-8 is pointed out', async () => {
  const run = await read(Buffer.concat([Buffer.from('é;é;é'), Buffer.of(0xff), Buffer.from(' 1\n')]));
  expect(noticesOf(run)).toMatch(/not UTF-8/);
});
