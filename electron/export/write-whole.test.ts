import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeWhole } from './write-whole';

const folder = mkdtempSync(join(tmpdir(), 'tracedeck-write-'));
const path = join(folder, 'baseline.tracedeck');
afterAll(() => rmSync(folder, { recursive: true }));

async function* parts(failure?: Error): AsyncGenerator<Buffer> {
  yield Buffer.from('new ');
  if (failure) throw failure;
  yield Buffer.from('file');
}

test('a write replaces the old file', async () => {
  writeFileSync(path, 'old');
  await writeWhole(path, parts());
  expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['new file', ['baseline.tracedeck']]);
});

test('a failed write leaves the old file whole, and nothing beside it', async () => {
  writeFileSync(path, 'old');
  const full = Object.assign(new Error('ENOSPC: no space left on device, write'), { syscall: 'write' });
  await expect(writeWhole(path, parts(full))).rejects.toThrow(
    /could not be written \(ENOSPC: no space left on device\)/,
  );
  expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', ['baseline.tracedeck']]);
});

test('a missing folder is named as the likely cause', async () => {
  await expect(writeWhole(join(folder, 'gone', 'a'), parts())).rejects.toThrow(/folder exists/);
});
