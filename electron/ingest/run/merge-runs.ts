import { NONE, type Column, type Run } from '#shared/model';
import { isDerived } from './derived-tracks';
import { RunBuilder } from './run-builder';

/** A log and a profile further apart than this are not of one launch, whatever their clocks say. */
const MAX_CLOCK_GAP_MS = 24 * 3600 * 1000;

/** Joins several files of one launch into a run with the first one's name. The parts are left as they were. */
export function mergeRuns(parts: readonly Run[]): Run {
  if (parts.length === 1) return parts[0];
  const merged = new RunBuilder(parts[0].name);
  // Instruments' own times are what its user knows, so a recording sets the clock and logs follow it.
  const anchor = parts.find(isRecording) ?? parts.find(({ extent }) => extent) ?? parts[0];
  merged.startedAt = anchor.startedAt;
  const logs = parts.flatMap((part) => {
    const shift = part === anchor ? 0 : timeShift(part, merged);
    append(merged, part, shift);
    return (part.logs ?? []).map((log) => ({ ...log, shift: log.shift + shift }));
  });
  return { ...merged.finish(), logs };
}

/** Puts the first entry of one of the run's logs at `shift`, and moves its violations along. */
export function withLogMoved(run: Run, file: string, shift: number): Run {
  const logs = run.logs ?? [];
  const distance = shift - (logs.find(({ name }) => name === file)?.shift ?? shift);
  const violations = run.violations.map((event) =>
    event.file === file && event.time !== null ? { ...event, time: event.time + distance } : event,
  );
  const rebuilt = new RunBuilder(run.name);
  rebuilt.startedAt = run.startedAt;
  append(rebuilt, { ...run, violations }, 0);
  return { ...rebuilt.finish(), logs: logs.map((log) => (log.name === file ? { ...log, shift } : log)) };
}

const isRecording = (run: Run): boolean =>
  (run.tables.length > 0 && !run.formats.includes('log')) || run.profiles[0]?.kind === 'cpu';

function timeShift(part: Run, merged: RunBuilder): number {
  if (!part.extent) return 0;
  if (part.startedAt !== null && merged.startedAt !== null) {
    const gapMs = part.startedAt - merged.startedAt;
    if (Math.abs(gapMs) < MAX_CLOCK_GAP_MS) return Math.round(gapMs * 1e3) * 1e3;
  }
  if (!isRecording(part)) {
    merged.notices.inform(
      `${part.name} shares no clock with the rest of the run, so its first entry is placed at 0s. Set its offset in the Log view.`,
    );
  }
  return 0;
}

function append(merged: RunBuilder, part: Run, shift: number): void {
  const indices = {
    text: Int32Array.from(part.strings, (text) => merged.strings.index(text)),
    thread: Int32Array.from(part.threads, (thread) => merged.thread(thread)),
    stack: appendStacks(merged, part),
  };
  const shifted = (times: Float64Array): Float64Array => (shift === 0 ? times : times.map((time) => time + shift));
  const movedColumn = (column: Column): Column => {
    if (column.kind === 'time') return { ...column, values: shifted(column.values) };
    if (column.kind !== 'text' && column.kind !== 'thread' && column.kind !== 'stack') return column;
    return { ...column, values: translated(column.values, indices[column.kind]) };
  };

  for (const profile of part.profiles) {
    if (isDerived(profile)) continue;
    merged.addProfile({
      ...profile,
      stack: translated(profile.stack, indices.stack),
      time: profile.time && shifted(profile.time),
      thread: profile.thread && translated(profile.thread, indices.thread),
      state: profile.state && translated(profile.state, indices.text),
      category: profile.category && translated(profile.category, indices.text),
    });
  }
  for (const { name, kind, thread, start, duration, label } of part.lanes.filter((lane) => !isDerived(lane))) {
    const lane = merged.lane(name, kind, translate(thread, indices.thread));
    start.forEach((time, span) => lane.add(time + shift, duration[span], part.strings[label[span]]));
  }
  for (const { name, unit, time, value } of part.counters) {
    const counter = merged.counter(name, unit);
    time.forEach((moment, point) => counter.add(moment + shift, value[point]));
  }
  for (const table of part.tables) merged.tables.push({ ...table, columns: table.columns.map(movedColumn) });
  for (const violation of part.violations) {
    merged.violations.push({
      ...violation,
      stack: translate(violation.stack, indices.stack),
      otherStacks: violation.otherStacks.map(({ title, stack }) => ({ title, stack: translate(stack, indices.stack) })),
      thread: translate(violation.thread, indices.thread),
      time: violation.time === null ? null : violation.time + shift,
    });
  }

  if (part.build && merged.build.isFound)
    merged.notices.inform(`The build of ${part.name} is added to the one before it.`);
  if (part.build) merged.build.absorb(part.build, shift);
  if (part.tests) merged.tests.absorb(part.tests, shift);
  if (part.extent) merged.cover(part.extent.start + shift, part.extent.end + shift);
  Object.assign(merged.environment, { ...part.environment, ...merged.environment });
  for (const format of part.formats) merged.formats.add(format);
  for (const notice of part.notices) merged.notices.add(notice);
}

/** Returns the merged index of each of the part's stacks. */
function appendStacks({ code }: RunBuilder, { libraries, functions, frames, stacks, strings }: Run): Int32Array {
  const libraryIndices = Int32Array.from(libraries, (library) => code.library(library));
  const functionIndices = functions.symbol.map((symbol, func) =>
    code.func(symbol, translate(functions.library[func], libraryIndices), functions.origin[func]),
  );
  const frameIndices = frames.func.map((func, frame) =>
    code.frame(functionIndices[func], {
      file: frames.file[frame] === NONE ? null : strings[frames.file[frame]],
      line: frames.line[frame],
      address: frames.address[frame],
    }),
  );
  const stackIndices = new Int32Array(stacks.length);
  for (let stack = 0; stack < stacks.length; stack++) {
    stackIndices[stack] = code.stack(translate(stacks.parent[stack], stackIndices), frameIndices[stacks.frame[stack]]);
  }
  return stackIndices;
}

const translate = (index: number, indices: Int32Array): number => (index === NONE ? NONE : indices[index]);

const translated = (column: Int32Array, indices: Int32Array): Int32Array =>
  column.map((index) => translate(index, indices));
