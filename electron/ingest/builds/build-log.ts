import type { Build } from '#shared/build';
import { cueTest } from '../logs/cues';
import type { LogLine, Recogniser } from '../logs/log-line';
import type { RunBuilder } from '../run/run-builder';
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
  private hasVerdict = false;
  private summaryCount = 0;
  private hasTimings = false;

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
    const { run } = this;
    if (!run.build.isFound) return;
    if (!this.hasVerdict) run.notices.warn('The build has no verdict, so the log may be cut off.');
    if (!this.hasTimings) run.notices.inform('The log has no timing summary. Build with -showBuildTimingSummary.');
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
    this.run.build.timing({ task: row[1], count: Number(row[2]), seconds });
    this.hasTimings = this.run.build.isFound = true;
  }

  private readVerdict(text: string): boolean {
    const verdict = VERDICT.exec(text);
    if (verdict) {
      const [, action, outcome, seconds] = verdict;
      if (action === 'CLEAN' && outcome === 'SUCCEEDED') return true;
      // When tests fail without a compiler error, the build itself went through.
      const onlyTestsFailed = /^TEST(?: EXECUTE)?$/.test(action) && outcome === 'FAILED' && !this.run.build.hasErrors;
      const result = outcome === 'INTERRUPTED' ? 'interrupted' : outcome === 'FAILED' ? 'failed' : 'succeeded';
      return this.conclude(onlyTestsFailed ? null : result, seconds);
    }
    const exported = XCODE_VERDICT.exec(text);
    if (exported) return this.conclude(exported[1] === 'failed' ? 'failed' : 'succeeded', exported[2]);
    const complete = SWIFTPM_VERDICT.exec(text);
    return complete !== null && this.conclude('succeeded', complete[1]);
  }

  private conclude(result: Build['result'], seconds: string | undefined): true {
    this.hasVerdict = this.run.build.isFound = true;
    this.run.build.conclude(result, parseDecimal(seconds ?? ''));
    return true;
  }

  private readDiagnostic(text: string): boolean {
    const { build } = this.run;
    const diagnostic = parseDiagnostic(text);
    const typeCheck = diagnostic ? TYPE_CHECK_WARNING.exec(text) : TYPE_CHECK_LINE.exec(text);
    if (typeCheck) {
      build.cost({ kind: 'function', subject: text, totalMs: parseDecimal(typeCheck[1]) });
      build.isFound = true;
    }
    if (diagnostic) build.diagnostic(diagnostic);
    return diagnostic !== null || typeCheck !== null;
  }

  private readTask(text: string): void {
    const { build } = this.run;
    const isTaskHeader = text.endsWith(')') && /^[A-Z]\w+ /.test(text);
    const match = isTaskHeader ? TASK_TARGET.exec(text) : LEGACY_TARGET.exec(text);
    if (match) build.targets[build.target(match[1] ?? match[3], match[2])].isBuilt = build.isFound = true;
  }
}
