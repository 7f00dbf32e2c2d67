import type { Reader } from '../../reader';

export const REPORT_READERS: Reader[] = [];
