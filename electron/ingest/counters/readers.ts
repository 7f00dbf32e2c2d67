import type { Reader } from '../reader';
import { csvReader } from './csv';
import { perfStatReader } from './perf-stat';

export const COUNTER_READERS: Reader[] = [perfStatReader, csvReader];
