import type { ReportFormat } from '../report-format';

export const CONSOLE_FORMATS: ReportFormat[] = [];
