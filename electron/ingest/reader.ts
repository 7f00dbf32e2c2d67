import type { RunBuilder } from './run/run-builder';
import type { Bundle } from './source/bundle';
import { asText, type Head, type Input, type ReadControl } from './source/input';

/** One input format. A reader throws an InputError when it can show nothing, and leaves a notice for anything less. */
export interface Reader {
  /** Reported in `formats`. */
  id: string;
  detect(head: Head): boolean;
  /** It may look like text, but must never be transcoded. */
  isBinary?: true;
  read(input: Input, run: RunBuilder): Promise<void>;
}

export const inputFor = ({ isBinary }: Reader, input: Input): Input => (isBinary ? input : asText(input));

/** A format that is a folder of files, or a zip of one, and may hold several runs. */
export interface BundleReader {
  id: string;
  detect(bundle: Bundle): boolean;
  /** Each run has something to show. With none, the bundle turned out to be of another kind, and the next reader is asked. */
  read(bundle: Bundle, control: ReadControl): Promise<RunBuilder[]>;
}

/** A format that is one JSON document or property list, and is told by its shape once that is parsed. */
export interface DocumentFormat {
  id: string;
  matches(document: unknown): boolean;
  add(document: unknown, run: RunBuilder): void;
}

/** All the formats of one kind of input. */
export interface FormatFamily {
  readers: Reader[];
  bundleReaders: BundleReader[];
  json: DocumentFormat[];
  plists: DocumentFormat[];
}
