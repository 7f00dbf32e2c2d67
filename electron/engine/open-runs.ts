import type { RunSummary } from '#shared/answers';
import type { Run } from '#shared/model';
import type { MarkedOrigin } from '#shared/protocol';
import type { RunId } from '#shared/queries';
import { summariseBuild } from '../analysis/build/steps';
import { headStartSteps } from '../analysis/head-start';
import { summariseProfile } from '../analysis/profile-summary';
import { releaseScratchArrays } from '../analysis/scratch';
import { summariseTests } from '../analysis/tests/status';
import { stackingOf } from '../analysis/timeline/lanes';
import { isCheckerReport } from '../analysis/violations/checker-rules';
import { counterFactsOf } from './counter-requests';
import type { IdleWork } from './idle-work';
import type { Settings } from './settings';

export class OpenRuns {
  /** Each run as it was read, and as it is shown with the user's marks on libraries. */
  private readonly runs = new Map<RunId, { read: Run; shown: Run }>();
  private nextId = 1;

  constructor(
    private readonly settings: Settings,
    private readonly idleWork: IdleWork,
  ) {}

  get libraryOrigins(): [string, MarkedOrigin][] {
    return this.settings.values.libraryOrigins;
  }

  get(id: RunId): Run {
    return this.entry(id).shown;
  }

  asRead(id: RunId): Run | undefined {
    return this.runs.get(id)?.read;
  }

  /** A run never changes: adding a file to it gives a new run with a new id. */
  add(read: Run): RunSummary {
    const id = this.nextId++;
    this.runs.set(id, { read, shown: this.withMarks(read) });
    this.idleWork.replace(headStartSteps(this.get(id)));
    return summarise(id, read);
  }

  duplicate(id: RunId): RunSummary {
    const entry = this.entry(id);
    this.runs.set(this.nextId, { ...entry });
    return summarise(this.nextId++, entry.read);
  }

  /** For a change that leaves the user looking at the same recording. */
  replace(id: RunId, change: (read: Run) => Run): RunSummary {
    const read = change(this.entry(id).read);
    this.runs.set(id, { read, shown: this.withMarks(read) });
    return summarise(id, read);
  }

  /** Answers with the runs that `change` did not hand back as they were. */
  async changeEach(change: (read: Run) => Promise<Run>): Promise<RunSummary[]> {
    const changed: RunSummary[] = [];
    for (const [id, { read }] of this.runs) {
      const run = await change(read);
      if (run !== read && this.runs.has(id)) changed.push(this.replace(id, () => run));
    }
    return changed;
  }

  close(id: RunId): void {
    this.runs.delete(id);
    releaseScratchArrays();
  }

  summaries(): RunSummary[] {
    return Array.from(this.runs, ([id, { read }]) => summarise(id, read));
  }

  /** Caches go by the run, so making the shown run anew is what empties them. */
  markLibrary(library: string, origin: MarkedOrigin | null): void {
    const others = this.libraryOrigins.filter(([name]) => name !== library);
    this.settings.update({ libraryOrigins: origin ? [...others, [library, origin]] : others });
    for (const entry of this.runs.values()) entry.shown = this.withMarks(entry.read);
  }

  private entry(id: RunId): { read: Run; shown: Run } {
    const entry = this.runs.get(id);
    if (!entry) throw new RangeError('That run has been closed.');
    return entry;
  }

  private withMarks(run: Run): Run {
    const marks = new Map(this.libraryOrigins);
    const marked = run.libraries.map(({ name }) => marks.get(name));
    if (!marked.some(Boolean)) return run;
    const origin = run.functions.origin.map((byRule, func) => marked[run.functions.library[func]] ?? byRule);
    return { ...run, functions: { ...run.functions, origin } };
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
    build: build && summariseBuild(build),
    tests: run.tests && summariseTests(run.tests),
    environment,
    notices,
    profiles,
    startedAt: run.startedAt,
    counterFacts: counterFactsOf(run),
    hasImages: run.images.length > 0,
    hasSourceLines: run.frames.line.some((line) => line > 0),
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
    hasCheckerReports: run.violations.some(isCheckerReport),
    logs: (run.logs ?? []).map((log) => ({ name: log.name, processes: log.processes, shift: log.shift })),
  };
}
