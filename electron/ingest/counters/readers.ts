import type { Reader } from '../reader';

export const COUNTER_READERS: Reader[] = [];
