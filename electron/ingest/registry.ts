import { logReader } from './logs/log-reader';
import { foldedReader } from './profiles/folded';
import { xctraceTocReader } from './profiles/xctrace/toc';
import { xctraceXmlReader } from './profiles/xctrace/xml-reader';
import type { Reader } from './reader';

/** The first reader that recognises a file reads it, so the surest tests come first. A log can be any text. */
export const READERS: Reader[] = [xctraceXmlReader, xctraceTocReader, foldedReader, logReader];
