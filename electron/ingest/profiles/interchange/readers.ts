import type { Reader } from '../../reader';
import { jsonReader } from './json-reader';
import { pprofReader } from './pprof/pprof';

export const INTERCHANGE_READERS: Reader[] = [pprofReader, jsonReader];
