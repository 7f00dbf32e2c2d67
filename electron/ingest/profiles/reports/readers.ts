import type { Reader } from '../../reader';
import { deepCopyReader } from './deep-copy';
import { heapReader } from './heap';
import { hprofReader } from './hprof';
import { mallocHistoryReader } from './malloc-history';
import { perfScriptReader } from './perf-script';
import { sampleReader } from './sample';
import { spindumpReader } from './spindump';

/** A spindump can quote the output of `heap`, so it comes first. */
export const REPORT_READERS: Reader[] = [
  hprofReader,
  spindumpReader,
  mallocHistoryReader,
  sampleReader,
  heapReader,
  deepCopyReader,
  perfScriptReader,
];
