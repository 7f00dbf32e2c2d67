import type { Cue } from '../logs/cues';
import type { LogClock } from '../logs/log-clock';
import type { LogLine } from '../logs/log-line';
import type { RunBuilder } from '../run/run-builder';

/** How many lines from other writers may break into a report before it counts as over, unless its format needs more. */
export const MAX_STRAY_LINES = 3;

/** Finds one kind of report among the lines of a log. */
export interface ReportRecogniser {
  /** While this holds it is shown every line that no other recogniser takes, and otherwise only those with its cue. */
  readonly isOpen: boolean;
  /** Returns whether the line belongs to one of its reports. No other recogniser then sees it. */
  line(line: LogLine): boolean;
  end(): void;
}

export interface ReportFormat {
  /** One of them is in each line that can begin a report. */
  cues: Cue[];
  /** For reports that only their entry gives away. One of them is in its prefix. */
  prefixCues?: string[];
  recogniser(run: RunBuilder, clock: LogClock): ReportRecogniser;
}
