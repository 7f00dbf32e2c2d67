import type { Reader } from '../../reader';

export const INTERCHANGE_READERS: Reader[] = [];
