import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../../../testing/read-fixture';
import { tableXml } from '../../../testing/xctrace-fixtures';
import { MalformedXml, XmlScanner } from './xml-scanner';

/** What a handler is told, by a scanner that takes the shortcut or by one that does not. */
function eventsOf(bytes: Buffer, chunkBytes: number, hasShortcut: boolean): { events: string[]; taken: number } {
  const events: string[] = [];
  let taken = 0;
  const take = (tag: string, id: number, ref: number, value: number): boolean => {
    if (tag === 'refused') return false;
    events.push(`${tag} ${id} ${ref}`, `/${tag} ${value}`);
    return ++taken > 0;
  };
  const leaves = {
    takeReference: (tag: string, ref: number) => take(tag, NaN, ref, NaN),
    takeNumber: (tag: string, id: number, value: number) => take(tag, id, NaN, value),
  };
  const xml: XmlScanner<string> = new XmlScanner(
    {
      tagNamed: (name) => name,
      open: (tag) => events.push(`${tag} ${xml.numberAttribute('id')} ${xml.numberAttribute('ref')}`),
      close: (tag) => events.push(`/${tag} ${xml.numberText()}`),
    },
    hasShortcut ? leaves : undefined,
  );
  try {
    for (let start = 0; start < bytes.length; start += chunkBytes) xml.write(bytes.subarray(start, start + chunkBytes));
  } catch (error) {
    if (!(error instanceof MalformedXml)) throw error;
    events.push(error.message);
  }
  return { events, taken };
}

test('the shortcut tells of the same elements as the scanner alone, in whole and in damaged XML', () => {
  const name = fc.constantFrom('a', 'frame', 'frame', 'frames', 'tagged-backtrace', 'tagged-baXktrace', 'refused', 'é');
  const digits = fc.oneof(fc.nat().map(String), fc.constantFrom('', '007', '1.5', '-1', ' 2', '12345678901234567'));
  const element = fc
    .tuple(name, digits, digits, fc.nat(4))
    .map(
      ([tag, id, value, form]) =>
        [
          `<${tag} id="${id}" fmt="1 <µs>">${value}</${tag}>`,
          `<${tag} ref="${id}" >${value}</${tag} >`,
          `<${tag} id="${id}" fmt="" ref="3">${value}</${tag}>\n`,
        ].at(form) ?? `<${tag} ref="${id}"/>`,
    );
  let taken = 0;
  const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('<>/" 1x'))), { freq: 2 });
  const property = fc.property(
    fc.array(element),
    damage,
    fc.integer({ min: 1, max: 900 }),
    (cells, flaw, chunkBytes) => {
      const bytes = Buffer.from(`<row>${cells.join('')}</row>\n`.repeat(4));
      if (flaw) bytes[flaw[0] % bytes.length] = flaw[1];
      const quick = eventsOf(bytes, chunkBytes, true);
      expect(quick.events).toEqual(eventsOf(bytes, bytes.length, false).events);
      taken += quick.taken;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(taken).toBeGreaterThan(500);
});

test('an export reads the same in single quotes, which the shortcut does not take', async () => {
  const cell = (tag: string): fc.Arbitrary<string> =>
    fc.oneof(
      fc.nat(5).map((ref) => `<${tag} ref="${ref}"/>`),
      fc.tuple(fc.nat(5), fc.nat()).map(([id, value]) => `<${tag} id="${id}" fmt="#${value}">${value}</${tag}>`),
      fc.constantFrom('<sentinel/>', '<uint32 id="1" fmt="9">9</uint32>'),
    );
  const row = fc.tuple(cell('start-time'), cell('string'), cell('duration')).map((cells) => cells.join(''));
  const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 30, size: 'max' }), async (rows) => {
    const xml = tableXml('events', 'start:start-time name:string duration:duration', rows);
    expect(await read(xml)).toEqual(await read(xml.replaceAll('"', "'")));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
