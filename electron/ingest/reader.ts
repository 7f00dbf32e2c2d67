import type { RunBuilder } from './run/run-builder';
import type { Head, Input } from './source/input';

/** One input format. A reader throws an InputError when it can show nothing, and leaves a notice for anything less. */
export interface Reader {
  /** Reported in `formats`. */
  id: string;
  detect(head: Head): boolean;
  read(input: Input, run: RunBuilder): Promise<void>;
}
