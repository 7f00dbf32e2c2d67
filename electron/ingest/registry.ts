import { BUILD_FORMATS } from './builds/formats';
import { COUNTER_READERS } from './counters/readers';
import { logReader } from './logs/log-reader';
import { plistReader } from './plist-reader';
import { foldedReader } from './profiles/folded';
import { jsonReader } from './profiles/interchange/json-reader';
import { pprofReader } from './profiles/interchange/pprof/pprof';
import { deepCopyReader } from './profiles/reports/deep-copy';
import { heapReader } from './profiles/reports/heap';
import { hprofReader } from './profiles/reports/hprof';
import { mallocHistoryReader } from './profiles/reports/malloc-history';
import { perfScriptReader } from './profiles/reports/perf-script';
import { sampleReader } from './profiles/reports/sample';
import { spindumpReader } from './profiles/reports/spindump';
import { traceBundleReader } from './profiles/trace-bundle/reader';
import { treeCsvReader } from './profiles/tree-csv';
import { xctraceTocReader } from './profiles/xctrace/toc';
import { xctraceXmlReader } from './profiles/xctrace/xml-reader';
import type { BundleReader, Reader } from './reader';
import { reportFolderReader } from './report-folder';
import { machOReader, symbolsBundleReader } from './symbolication/readers';
import { TEST_FORMATS } from './tests/formats';
import { ipsReader, otherIpsReader } from './violations/crashes/ips-reader';

const FAMILIES = [BUILD_FORMATS, TEST_FORMATS];

/** The first reader that recognises a file reads it, so the surest tests come first. */
export const READERS: Reader[] = [
  ...FAMILIES.flatMap(({ readers }) => readers),
  plistReader(FAMILIES.flatMap(({ plists }) => plists)),
  machOReader,
  ipsReader,
  xctraceXmlReader,
  xctraceTocReader,
  pprofReader,
  // This takes any lone JSON document, and tells the JSON formats apart by their shape.
  jsonReader(FAMILIES.flatMap(({ json }) => json)),
  hprofReader,
  // A spindump can quote the output of `heap`.
  spindumpReader,
  mallocHistoryReader,
  sampleReader,
  heapReader,
  // An .ips file can hold a spindump.
  otherIpsReader,
  deepCopyReader,
  perfScriptReader,
  treeCsvReader,
  ...COUNTER_READERS,
  foldedReader,
  // A log can be any text.
  logReader,
];

export const BUNDLE_READERS: BundleReader[] = [
  traceBundleReader,
  ...FAMILIES.flatMap(({ bundleReaders }) => bundleReaders),
  symbolsBundleReader,
  reportFolderReader(READERS),
];
