import quickselect from 'quickselect';
import { parseFilter } from '#shared/filter';
import type { Lens } from '#shared/lens';
import { isDerivedLane, NONE, type Lane, type Run, type TimeRange } from '#shared/model';
import type { SpanStatistics } from '#shared/profile-views';
import { forEachSpanIn } from '../timeline/lanes';

const MAX_ROWS = 5000;

/** A lane that belongs to no thread is in every choice of threads. */
export const lanesUnder = ({ lanes }: Run, { threads }: Lens): Lane[] =>
  lanes.filter((lane) => !isDerivedLane(lane) && (!threads || lane.thread === NONE || threads.includes(lane.thread)));

interface Gathered {
  lane: Lane;
  label: string;
  durations: number[];
  longest: TimeRange;
}

/** A row for each name on each kind of lane, the longest in total first. A span that touches the range counts whole. */
export function spanStatistics(run: Run, lens: Lens): SpanStatistics[] {
  const byLaneName = new Map<string, Map<number, Gathered>>();
  for (const lane of lanesUnder(run, lens)) {
    const byLabel = byLaneName.get(lane.name) ?? new Map<number, Gathered>();
    byLaneName.set(lane.name, byLabel);
    forEachSpanIn(lane, lens.range, (span) => {
      const start = lane.start[span];
      const duration = lane.duration[span];
      let gathered = byLabel.get(lane.label[span]);
      if (!gathered)
        byLabel.set(
          lane.label[span],
          (gathered = { lane, label: run.strings[lane.label[span]], durations: [], longest: { start, end: start } }),
        );
      gathered.durations.push(duration);
      if (duration > gathered.longest.end - gathered.longest.start) gathered.longest = { start, end: start + duration };
    });
  }

  const { terms } = parseFilter(lens.filter);
  return [...byLaneName.values()]
    .flatMap((byLabel) => [...byLabel.values()])
    .filter(({ lane, label }) => terms.every((term) => term.matches(label, lane.name) !== term.isExcluded))
    .map(summarise)
    .sort((a, b) => b.total - a.total || b.count - a.count)
    .slice(0, MAX_ROWS);
}

/** The 95th percentile is by nearest rank, so it is always a duration that occurred. */
function summarise({ lane, label, durations, longest }: Gathered): SpanStatistics {
  const count = durations.length;
  const total = durations.reduce((sum, duration) => sum + duration, 0);
  const rank = Math.ceil(count * 0.95) - 1;
  quickselect(durations, rank);
  return { lane: lane.name, kind: lane.kind, label, count, total, mean: total / count, p95: durations[rank], longest };
}
