import { expect, test } from 'vitest';
import { RunBuilder } from '../ingest/run/run-builder';
import { runFromText } from '../testing/run-from-text';
import { timelinePage, trackFigures } from './timeline';

const RUN = runFromText(`
  main;load  2  @0           on One
  main;draw  1  @1000000000  on One
  work;load  4  @1500000000  on Two`);

const QUERY = { run: 1, profile: 0, view: { start: 0, end: 2e9 }, width: 4, threads: [1], highlight: null };

test('bins hold weight per second, for all threads and for those asked for', () => {
  const { total, threads } = timelinePage(RUN, QUERY);
  expect(total?.values).toEqual([2, 5]);
  expect(threads).toEqual([{ thread: 1, values: [0, 4], highlighted: null }]);
});

test('the highlighted function has its share, and one that the run lacks highlights nothing', () => {
  const highlighted = (symbol: string) =>
    timelinePage(RUN, { ...QUERY, highlight: { symbol, library: 'App' } }).total?.highlighted;
  expect(highlighted('load')).toEqual([2, 4]);
  expect(highlighted('absent')).toBeNull();
});

test('CPU time is spread over the bins that it lasts, even from before the view', () => {
  const builder = new RunBuilder('busy');
  builder.profile({ name: 'CPU', kind: 'cpu', unit: 'ns' }).add(-1, 2500, -1, 0);
  const { total } = timelinePage(builder.finish(), {
    ...QUERY,
    view: { start: 1000, end: 4000 },
    width: 6,
    threads: [],
  });
  expect(total?.values).toEqual([1, 0.5, 0]);
});

test('the figures beside the tracks follow the range', () => {
  const figures = trackFigures(RUN, { run: 1, profile: 0, range: { start: 1, end: 2e9 } });
  expect(figures).toMatchObject({ totalWeight: 5, threadWeights: [1, 4] });
});
