import { logReader } from './logs/log-reader';
import { foldedReader } from './profiles/folded';
import { INTERCHANGE_READERS } from './profiles/interchange/readers';
import { REPORT_READERS } from './profiles/reports/readers';
import { TRACE_BUNDLE_READERS } from './profiles/trace-bundle/readers';
import { treeCsvReader } from './profiles/tree-csv';
import { xctraceTocReader } from './profiles/xctrace/toc';
import { xctraceXmlReader } from './profiles/xctrace/xml-reader';
import type { BundleReader, Reader } from './reader';

/** The first reader that recognises a file reads it, so the surest tests come first. A log can be any text. */
export const READERS: Reader[] = [
  xctraceXmlReader,
  xctraceTocReader,
  ...INTERCHANGE_READERS,
  ...REPORT_READERS,
  treeCsvReader,
  foldedReader,
  logReader,
];

export const BUNDLE_READERS: BundleReader[] = TRACE_BUNDLE_READERS;
