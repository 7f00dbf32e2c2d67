import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { read } from '../../testing/read-fixture';
import { readRuns } from '../read-runs';
import { ByteInterner } from './byte-interner';
import { ByteLiteral } from './byte-literal';
import { viewOf } from './byte-window';
import { fileSource } from './source';

test('a literal is found just where its bytes stand', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1, maxLength: 40, size: 'max' });
  const property = fc.property(texts, fc.nat(45), fc.nat(255), (text, place, byte) => {
    const bytes = Buffer.from(`ab${text}ab`);
    bytes[place] = byte;
    for (let offset = 0; offset < bytes.length; offset++) {
      const isThere = bytes.toString('latin1').startsWith(text, offset);
      expect(new ByteLiteral(text).isAt(viewOf(bytes), offset, bytes.length)).toBe(isThere);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('the interner tells apart runs whose hashes collide, even those that are equal or unequal only as floats', () => {
  const word = fc.constantFrom('0000000000000000', '0000000000000080', 'ffffffffffffffff', '6161616161616161', '61');
  const runs = fc.array(fc.array(word, { maxLength: 3 }), { maxLength: 300, size: 'max' });
  const property = fc.property(runs, (all) => {
    let count = 0;
    const interner = new ByteInterner(() => count++);
    const texts = all.map((words) => words.join(''));
    const distinct = [...new Set(texts)];
    const numbers = texts.map((hex) => interner.getHashed(Buffer.from(hex, 'hex'), 0, hex.length / 2, 7));
    expect(numbers).toEqual(texts.map((text) => distinct.indexOf(text)));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('the interner finds the runs that splitting at the delimiter does, whatever follows the limit', () => {
  const texts = fc.array(fc.constantFrom(';', ':', '<', 'a', '\0', '»', 'abcdefgh'), { maxLength: 60, size: 'max' });
  const property = fc.property(texts, fc.constantFrom('', 'a', ';', 'aaaa;'), (pieces, beyond) => {
    const created = [];
    const interner = new ByteInterner((text) => created.push(text) && text);
    const text = pieces.join('');
    const [bytes, limit] = [Buffer.from(text + beyond), Buffer.byteLength(text)];
    const runs = [];
    for (let start = 0; start <= limit; start = interner.runEnd + 1)
      runs.push(interner.getUntil(bytes, start, limit, 0x3b));
    expect(runs).toEqual(text.split(';'));
    expect(created).toEqual([...new Set(runs)]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a file whose chunks are read into the same memory gives the same run as its bytes do', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tracedeck-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const text = Array.from({ length: 700 }, (_, line) => `main;${`step${line}`.repeat(1500)} ${line + 1}\n`).join('');
  writeFileSync(join(folder, 'file.dat'), text);
  expect(await readRuns(await fileSource(join(folder, 'file.dat')))).toEqual([await read(text)]);
});
