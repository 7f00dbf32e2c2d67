import type { ReportFormat } from '../report-format';
import { ipsInLog } from './ips-in-log';
import { swiftBacktracer } from './swift-backtracer';
import { textCrash } from './text-crash';

/** A translated report ends with its own `.ips`, so the text comes first. */
export const CRASH_FORMATS: ReportFormat[] = [textCrash, ipsInLog, swiftBacktracer];
