import type { LogClock } from '../logs/log-clock';
import type { LogLine, Recogniser } from '../logs/log-line';
import type { RunBuilder } from '../run/run-builder';
import { CONSOLE_FORMATS } from './console/formats';
import { CRASH_FORMATS } from './crashes/formats';
import { mainThreadChecker } from './main-thread-checker';
import type { ReportRecogniser } from './report-format';
import { BACKTRACE_FORMATS, TOOL_FORMATS } from './tools/formats';

/** A report that can quote another comes before it, and a bare backtrace, which all of them hold, comes last. */
const FORMATS = [...CRASH_FORMATS, ...TOOL_FORMATS, mainThreadChecker, ...CONSOLE_FORMATS, ...BACKTRACE_FORMATS];
const ANY_CUE = new RegExp(FORMATS.map(({ cue }) => cue.source).join('|'));

/** Gives each line to at most one report. The recogniser that took the line before is asked first. */
export class ReportFinder implements Recogniser {
  private readonly all: { cue: RegExp; recogniser: ReportRecogniser }[];
  private latest: ReportRecogniser | null = null;
  private isAnyOpen = false;

  constructor(
    private readonly run: RunBuilder,
    private readonly clock: LogClock,
  ) {
    this.all = FORMATS.map((format) => ({ cue: format.cue, recogniser: format.recogniser(run, clock) }));
  }

  line(line: LogLine): void {
    const hasCue = ANY_CUE.test(line.text);
    if (!hasCue && !this.isAnyOpen) return;
    const first = this.latest?.isOpen ? this.latest : null;
    if (!first?.line(line)) {
      const taker = this.all.find(
        ({ cue, recogniser }) =>
          recogniser !== first && (recogniser.isOpen || (hasCue && cue.test(line.text))) && recogniser.line(line),
      );
      if (taker) this.latest = taker.recogniser;
    }
    this.isAnyOpen = this.all.some(({ recogniser }) => recogniser.isOpen);
  }

  end(): void {
    for (const { recogniser } of this.all) recogniser.end();
    const { violations } = this.run;
    violations.sort((a, b) => a.line - b.line);
    // A report before the first stamped entry belongs at the start of the log.
    if (this.clock.now() !== null) for (const violation of violations) violation.time ??= 0;
  }
}
