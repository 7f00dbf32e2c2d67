import type { ReportFormat } from '../report-format';
import { addressSanitizer } from './address-sanitizer';
import { callStackSymbols } from './call-stack-symbols';
import { debuggerFormat } from './debugger-backtrace';
import { gdb } from './gdb';
import { leakSanitizer } from './leak-sanitizer';
import { leaksTool } from './leaks-tool';
import { lldb } from './lldb';
import { sanitizerFormat } from './sanitizer-report';
import { threadSanitizer } from './thread-sanitizer';
import { undefinedBehaviorSanitizer } from './undefined-behavior-sanitizer';

export const TOOL_FORMATS: ReportFormat[] = [
  sanitizerFormat([addressSanitizer, threadSanitizer, leakSanitizer, undefinedBehaviorSanitizer]),
  leaksTool,
];
export const BACKTRACE_FORMATS: ReportFormat[] = [debuggerFormat(lldb), debuggerFormat(gdb), callStackSymbols];
