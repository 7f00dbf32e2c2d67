import { expect, test } from 'vitest';
import { checkerReport, consolePrefix } from '../../testing/console-fixtures';
import { printTree } from '../../testing/print-tree';
import { noticesOf, read } from '../../testing/read-fixture';
import { runFromText } from '../../testing/run-from-text';
import { mergeRuns } from './merge-runs';
import { RunBuilder } from './run-builder';

const logAt = (seconds: number, caller: string) =>
  read(`${consolePrefix(seconds)} ${checkerReport('-[UIView layer]', [`App ${caller}`])}`);

test('a profile and a log become one run with the profile first, and share their functions', async () => {
  const profile = runFromText('main;draw 3 @5');
  const run = mergeRuns([await logAt(1, 'draw'), profile]);
  expect([printTree(run), printTree(run, { profile: 1, hideSystem: true })]).toEqual([printTree(profile), 'draw 1']);
  expect(run.functions.symbol.filter((symbol) => symbol === 'draw')).toHaveLength(1);
  expect(noticesOf(run)).toMatch(/shares no clock/);
});

test('files with wall clocks are aligned by them, and all their violations are in one profile', async () => {
  const run = mergeRuns([await logAt(1, 'a'), await logAt(3.5, 'b')]);
  expect(run.violations.map(({ time }) => time)).toEqual([0, 2.5e9]);
  expect([printTree(run, { hideSystem: true }), run.notices]).toEqual(['a 1\nb 1', []]);
});

test('spans keep the category that colours them', () => {
  const builder = new RunBuilder('spans');
  builder.lane('Steps').add(0, 5, 'Link', 'link');
  builder.lane('Steps').add(5, 5, 'Other');
  const { lanes, strings } = mergeRuns([runFromText('main 3 @5'), builder.finish()]);
  expect(Array.from(lanes[0].category, (category) => strings[category])).toEqual(['link', undefined]);
});
