import { NONE, type Build, type Diagnostic, type TaskTiming } from '#shared/model';
import { cueTest } from '../logs/cues';
import type { LogLine, Recogniser } from '../logs/log-line';
import type { RunBuilder } from '../run/run-builder';
import { detached } from '../run/string-table';
import { parseDiagnostic } from './diagnostics';

const VERDICT = /^\*\* ([A-Z ]+) (SUCCEEDED|FAILED|INTERRUPTED) \*\*(?: \[([\d.,]+) sec\])?/;
const XCODE_VERDICT = /^Build (succeeded|failed) {2,}.* ([\d.,]+) seconds$/;
const SWIFTPM_VERDICT = /^Build complete! \(([\d.,]+)s\)/;
const TASK_TARGET = /\(in target(?: '(.+?)' from project '(.+?)'(?: at path '.*')?|: (.+))\)$/;
const LEGACY_TARGET = /^=== BUILD (?:AGGREGATE )?TARGET (.+?) OF PROJECT (.+?) WITH /;
const TIMING_ROW = /^\s*([A-Za-z][^|]{0,200}?) \((\d+) tasks?\) \| (\S+) seconds?$/;
const TYPE_CHECK_WARNING = / took (\d+)ms to type-check/;
const TYPE_CHECK_LINE = /^(\d+[.,]\d+)ms\t[/<]/;

/** Every line that is read passes this, which spares the rest a dozen tests each. */
export const BUILD_CUES = [
  /^\s*(?:\*\* |Build |=== |\d+[.,])/,
  'rror: ',
  'warning: ',
  '(in target',
  ' task) | ',
  ' tasks) | ',
];
const hasCue = cueTest(BUILD_CUES);

/** Xcode prints a point or, in some locales, a comma before the decimals, and never groups thousands. */
const parseDecimal = (text: string): number => (/^\d+(?:[.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN);

/** Reads the verdict, targets, diagnostics and timing summary of `xcodebuild` output. */
export class BuildLogRecogniser implements Recogniser {
  private result: Build['result'] = null;
  private durationSeconds: number | null = null;
  private slowestTypeCheckMs: number | null = null;
  private hasVerdict = false;
  private summaryCount = 0;
  private readonly targets = new Map<string, string>();
  private readonly diagnostics = new Map<string, Diagnostic>();
  private readonly timings = new Map<string, TaskTiming>();

  constructor(private readonly run: RunBuilder) {}

  line(line: LogLine): void {
    const { text, number, entry } = line;
    // An entry of a console is the app talking, whatever it says.
    if (entry || !hasCue(line)) return;
    if (text.trimStart() === 'Build Timing Summary') this.summaryCount++;
    else if (text.includes(') | ')) this.readTiming(text, number);
    if (!this.readVerdict(text.trimStart()) && !this.readDiagnostic(text)) this.readTask(text);
  }

  end(): void {
    const { run, timings } = this;
    if (!this.hasVerdict && timings.size === 0 && this.targets.size === 0 && this.slowestTypeCheckMs === null) return;
    const diagnostics = [...this.diagnostics.values()];
    const timingSummary = [...timings.values()].sort((a, b) => b.seconds - a.seconds);
    run.build = {
      result: this.result,
      durationSeconds: this.durationSeconds,
      targets: [...this.targets.values()],
      diagnostics,
      timingSummary,
      slowestTypeCheckMs: this.slowestTypeCheckMs,
    };

    const profile = run.profile({ name: 'Build Timing Summary', kind: 'build', unit: 'ns' });
    for (const { task, seconds } of timingSummary) {
      profile.add(run.code.stack(NONE, run.code.frame(run.code.func(task, NONE, 'app'))), Math.round(seconds * 1e9));
    }
    if (!this.hasVerdict) run.notices.warn('The build has no verdict, so the log may be cut off.');
    if (timings.size === 0) run.notices.inform('The log has no timing summary. Build with -showBuildTimingSummary.');
    if (this.summaryCount > 1)
      run.notices.inform(`The log has ${this.summaryCount} timing summaries, which are added up.`);
  }

  private readTiming(text: string, number: number): void {
    const row = TIMING_ROW.exec(text);
    const seconds = row ? parseDecimal(row[3]) : NaN;
    if (!row || Number.isNaN(seconds)) {
      const isBrokenRow = / tasks?\) \| /.test(text);
      if (isBrokenRow) this.run.notices.warn('A row of the timing summary could not be read.', `line ${number}`);
      return;
    }
    const task = detached(row[1]);
    const before = this.timings.get(task) ?? { count: 0, seconds: 0 };
    const sum = Number((before.seconds + seconds).toFixed(6));
    this.timings.set(task, { task, count: before.count + Number(row[2]), seconds: sum });
  }

  private readVerdict(text: string): boolean {
    const verdict = VERDICT.exec(text);
    if (verdict) {
      const [, action, outcome, seconds] = verdict;
      if (action === 'CLEAN' && outcome === 'SUCCEEDED') return true;
      // When tests fail without a compiler error, the build itself went through.
      const onlyTestsFailed = /^TEST(?: EXECUTE)?$/.test(action) && outcome === 'FAILED' && !this.hasErrors();
      const result = outcome === 'INTERRUPTED' ? 'interrupted' : outcome === 'FAILED' ? 'failed' : 'succeeded';
      return this.conclude(onlyTestsFailed ? null : result, seconds);
    }
    const exported = XCODE_VERDICT.exec(text);
    if (exported) return this.conclude(exported[1] === 'failed' ? 'failed' : 'succeeded', exported[2]);
    const complete = SWIFTPM_VERDICT.exec(text);
    return complete !== null && this.conclude('succeeded', complete[1]);
  }

  /** Of several builds in one log, one failure fails the whole, and their times add up. */
  private conclude(result: Build['result'], seconds: string | undefined): true {
    this.hasVerdict = true;
    if (this.result !== 'failed') this.result = result ?? this.result;
    const duration = parseDecimal(seconds ?? '');
    if (duration >= 0) this.durationSeconds = (this.durationSeconds ?? 0) + duration;
    return true;
  }

  private hasErrors(): boolean {
    return [...this.diagnostics.values()].some(({ severity }) => severity === 'error');
  }

  private readDiagnostic(text: string): boolean {
    const diagnostic = parseDiagnostic(text);
    const typeCheck = diagnostic ? TYPE_CHECK_WARNING.exec(text) : TYPE_CHECK_LINE.exec(text);
    if (typeCheck) this.slowestTypeCheckMs = Math.max(this.slowestTypeCheckMs ?? 0, parseDecimal(typeCheck[1]));
    if (!diagnostic) return typeCheck !== null;

    // One diagnostic is printed again for each architecture and batch.
    const { severity, place, message } = diagnostic;
    const key = detached(`${place} ${message}`);
    this.diagnostics.set(key, { severity, place: place && detached(place), message: detached(message) });
    return true;
  }

  private readTask(text: string): void {
    const isTaskHeader = text.endsWith(')') && /^[A-Z]\w+ /.test(text);
    const match = isTaskHeader ? TASK_TARGET.exec(text) : LEGACY_TARGET.exec(text);
    if (!match) return;
    const target = match[1] ?? match[3];
    const key = `${match[2]} ${target}`;
    if (!this.targets.has(key)) this.targets.set(detached(key), detached(target));
  }
}
