import type { ReportFormat } from '../report-format';

export const TOOL_FORMATS: ReportFormat[] = [];
export const BACKTRACE_FORMATS: ReportFormat[] = [];
