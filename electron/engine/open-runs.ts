import type { RunSummary } from '#shared/answers';
import type { Run } from '#shared/model';
import type { RunId } from '#shared/queries';
import { summariseProfile } from '../analysis/profile-summary';
import { stackingOf } from '../analysis/timeline/lanes';

export class OpenRuns {
  private readonly runs = new Map<RunId, Run>();
  private nextId = 1;

  has(id: RunId): boolean {
    return this.runs.has(id);
  }

  get(id: RunId): Run {
    const run = this.runs.get(id);
    if (!run) throw new RangeError('That run has been closed.');
    return run;
  }

  /** A run never changes: adding a file to it gives a new run with a new id. */
  add(run: Run): RunSummary {
    const id = this.nextId++;
    this.runs.set(id, run);
    return summarise(id, run);
  }

  close(id: RunId): void {
    this.runs.delete(id);
  }

  summaries(): RunSummary[] {
    return Array.from(this.runs, ([id, run]) => summarise(id, run));
  }
}

function summarise(id: RunId, run: Run): RunSummary {
  const { name, formats, extent, threads, build, environment, notices } = run;
  const profiles = run.profiles.map((profile) => summariseProfile(run, profile));
  return {
    id,
    name,
    formats,
    extent,
    threads,
    build,
    environment,
    notices,
    profiles,
    lanes: run.lanes.map((lane) => ({
      name: lane.name,
      kind: lane.kind,
      thread: lane.thread,
      length: lane.length,
      rowCount: stackingOf(lane).rowCount,
    })),
    counters: run.counters.map((counter) => ({
      name: counter.name,
      unit: counter.unit,
      peak: counter.value.reduce((peak, value) => Math.max(peak, value), 0),
    })),
    tables: run.tables.map(({ schema, length, columns }) => ({
      schema,
      rowCount: length,
      columns: columns.map(({ title, kind }) => ({ title, kind })),
    })),
    violationCount: run.violations.length,
  };
}
