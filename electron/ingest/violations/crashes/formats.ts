import type { ReportFormat } from '../report-format';

export const CRASH_FORMATS: ReportFormat[] = [];
