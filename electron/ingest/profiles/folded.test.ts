import dedent from 'dedent';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeStack } from '../../analysis/describe';
import { printTree } from '../../testing/print-tree';
import { noticesOf, read, readFixture, refusalOf } from '../../testing/read-fixture';

test('adds up repeated stacks and splits at the last space', async () => {
  const run = await readFixture('# a comment\nmain;parse line 2 3\nmain;draw 1.5\nmain;parse line 2 4\n');
  expect(printTree(run)).toBe(dedent`
    main 8.5
      parse line 2 7
      draw 1.5`);
  expect(run.extent).toBeNull();
});

test('modules and kernel marks tell system code from the app', async () => {
  const run = await readFixture('dyld`start;Shop`main;libsystem_kernel.dylib`read+0x1c;vfs_read_[k] 2');
  expect(printTree(run, { hideSystem: true })).toBe('main 2');
  expect(printTree(run, { invert: true })).toMatch(/^vfs_read 2\n {2}read 2\n/);
});

test('a line that is not a stack is skipped with a notice', async () => {
  const run = await read('a;b 1\na;c 1,234\na;d 2\n');
  expect(printTree(run)).toBe('a 3\n  d 2\n  b 1');
  expect(noticesOf(run)).toMatch(/was skipped\. At line 2\./);
});

test('a differential file is pointed out', async () => {
  expect(noticesOf(await read('a;b 1 2\na;c 3 4\n'))).toMatch(/two numbers/);
});

test('one stack may be longer than the head by which formats are told', async () => {
  const run = await read(`${'recurse;'.repeat(30_000)}end 5\n`);
  expect(printTree(run, { flattenRecursion: true })).toBe('recurse 5\n  end 5');
});

test('counts of zero, and prose that ends in numbers, do not open as a profile', async () => {
  expect(await refusalOf('a;b 0\n')).toMatch(/count above 0/);
  expect(await read('We met in room 12\nand left at 5\n')).toMatchObject({ formats: ['log'], profiles: [] });
});

test('stacks are what splitting at semicolons gives, wherever the chunks end', async () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'b', ':', '<', 'é'), maxLength: 20 });
  const stacks = fc.array(fc.array(name, { maxLength: 6 }), { minLength: 1, maxLength: 30 });
  const property = fc.asyncProperty(stacks, fc.integer({ min: 1, max: 200 }), async (middles, chunkBytes) => {
    const lines = middles.map((names) => ['main', ...names, 'end'].join(';'));
    const run = await read(lines.map((line) => `${line} 1\n`).join(''), chunkBytes);
    const names = Array.from(run.profiles[0].stack, (stack) => describeStack(run, stack).map((frame) => frame.name));
    expect(names).toEqual(lines.map((line) => line.split(';').filter(Boolean).toReversed()));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
