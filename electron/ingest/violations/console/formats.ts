import type { LogEntry } from '../../logs/log-line';
import type { ReportFormat } from '../report-format';
import { ambiguousLayout } from './ambiguous-layout';
import { exception } from './exception';
import { layoutConflict } from './layout-conflict';
import { mallocError } from './malloc-error';
import { runtimeIssue } from './runtime-issue';
import { swiftFatalError } from './swift-fatal-error';
import { threadPerformanceChecker } from './thread-performance-checker';
import { zombie } from './zombie';

export interface ConsoleFormat extends ReportFormat {
  /** For reports that only their entry gives away. Like a cue, it runs on the prefix of every entry. */
  prefixCue?: RegExp;
}

/** Layouts with named fields have no prefix, so they get the one that `log show` would print. */
export const prefixOf = ({ prefix, facts }: LogEntry): string =>
  facts ? `[${facts.subsystem}:${facts.category}] ` : prefix;

/** Runtime issues come last, as the other tools can log to their subsystem. */
export const CONSOLE_FORMATS: ConsoleFormat[] = [
  threadPerformanceChecker,
  exception,
  swiftFatalError,
  zombie,
  mallocError,
  layoutConflict,
  ambiguousLayout,
  runtimeIssue,
];
