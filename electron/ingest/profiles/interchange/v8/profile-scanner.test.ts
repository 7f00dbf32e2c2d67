import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../../../../testing/read-fixture';
import { bufferSource } from '../../../source/source';
import { ProfileScanner } from './profile-scanner';

const rarely = <Value>(...values: Value[]): fc.Arbitrary<Value | undefined> =>
  fc.nat(12 * values.length).map((index) => values.at(index));

const NODE = fc.record({
  functionName: fc.constantFrom('', 'draw', '(idle)', '(root)', 'get {a}} "é"'),
  url: fc.constantFrom('', 'file:///shop/app.js'),
  hitCount: fc.option(fc.nat(3), { nil: undefined }),
  caller: fc.nat(),
  oddId: rarely<unknown>(1, 'text', 2.5, 12_345_678_901),
  parent: rarely(1, 999),
  deoptReason: rarely('no reason', 'a "}" b'),
  positionTicks: fc.constantFrom(
    undefined,
    [],
    [3, 10].map((line) => ({ line, ticks: 1 })),
  ),
});

const PROFILE = fc
  .tuple(
    fc.array(NODE, { minLength: 1 }),
    fc.array(fc.oneof({ arbitrary: fc.nat(11), weight: 20 }, fc.constantFrom(2.5, 12_345_678_901))),
  )
  .map(([drafts, samples]) => {
    const nodes = drafts.map(({ functionName, url, hitCount, oddId, parent, deoptReason, positionTicks }, row) => {
      const children = drafts.flatMap(({ caller }, child) => (child > 0 && caller % child === row ? child + 1 : []));
      const callFrame = { functionName, url, lineNumber: row % 3, columnNumber: 0 };
      const links = { children: children.length > 0 || row % 2 ? children : undefined, parent };
      return { id: oddId ?? row + 1, callFrame, hitCount, ...links, deoptReason, positionTicks };
    });
    return JSON.stringify({ nodes, startTime: 0, endTime: 99, samples, timeDeltas: samples.map((id) => id - 2) });
  });

test('a profile reads as JSON.parse alone would have it, whole or damaged, wherever the chunks end', async () => {
  const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('{}[],"0-. '), 0xff)), { freq: 2 });
  const property = fc.asyncProperty(
    PROFILE,
    damage,
    fc.integer({ min: 1, max: 500 }),
    async (json, flaw, chunkBytes) => {
      // The padding keeps the damage from changing what the file is taken for.
      const bytes = Buffer.from(json.replace('"url"', `"padding":"${'é'.repeat(1 << 15)}","url"`));
      const afterPadding = bytes.indexOf('"url"');
      if (flaw) bytes[afterPadding + (flaw[0] % (bytes.length - afterPadding))] = flaw[1];
      // After a space, the scanner is not used.
      const [quick, plain] = await Promise.all(
        [read(bytes, 66_000 - chunkBytes), read(Buffer.concat([Buffer.from(' '), bytes]))].map((run) =>
          run.catch(String),
        ),
      );
      expect(quick).toEqual(plain);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('lists as V8 spells them are scanned whole, in chunks of any size, and nodes share their call frames', async () => {
  const callFrame = { functionName: 'get {a}', url: '' };
  const nodes = [
    { id: 1, callFrame, hitCount: 0, children: [2, 30] },
    { id: 2, callFrame, hitCount: 12, deoptReason: 'no reason', positionTicks: [{ line: 3, ticks: 12 }] },
    { id: 30, callFrame },
  ];
  const bytes = Buffer.from(JSON.stringify({ nodes, endTime: 9, samples: [2, 30], timeDeltas: [0, -15] }));
  for (let chunkBytes = 1; chunkBytes <= bytes.length; chunkBytes++) {
    const scanner = new ProfileScanner();
    let rest = '';
    for await (const chunk of scanner.rest(bufferSource('', bytes, chunkBytes).chunks())) rest += chunk.toString();
    const { profile, scanned } = scanner.restore(JSON.parse(rest));
    expect(profile).toEqual({
      nodes: [],
      endTime: 9,
      samples: Int32Array.of(2, 30),
      timeDeltas: Int32Array.of(0, -15),
    });
    const columns = [scanned?.id, scanned?.hitCount, scanned?.childrenEnd, scanned?.childIds];
    expect(columns.map(String)).toEqual(['1,2,30', '0,12,0', '2,2,2', '2,30']);
    expect([...new Set(scanned?.callFrame)].map((index) => scanned?.callFrames[index])).toEqual([callFrame]);
  }
});
