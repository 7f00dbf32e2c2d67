import type { ReportFormat } from '../report-format';
import { ambiguousLayout } from './ambiguous-layout';
import { exception } from './exception';
import { layoutConflict } from './layout-conflict';
import { mallocError } from './malloc-error';
import { runtimeIssue } from './runtime-issue';
import { swiftFatalError } from './swift-fatal-error';
import { threadPerformanceChecker } from './thread-performance-checker';
import { zombie } from './zombie';

/** Runtime issues come last, as the other tools can log to their subsystem. */
export const CONSOLE_FORMATS: ReportFormat[] = [
  threadPerformanceChecker,
  exception,
  swiftFatalError,
  zombie,
  mallocError,
  layoutConflict,
  ambiguousLayout,
  runtimeIssue,
];
