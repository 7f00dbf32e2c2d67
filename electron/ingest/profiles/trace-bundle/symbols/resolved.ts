import type { LibraryDescription, Site } from '../../../run/code-builder';

/** As much as is known about an address. */
export interface Resolved {
  library?: LibraryDescription;
  site?: Site;
  symbol?: string;
  file?: string;
  line?: number;
}

/** The symbols of one process. A return address lies just after its call, and may be in the next line or function. */
export type Resolver = (address: bigint, isReturnAddress: boolean) => Resolved | undefined;

export const uuidText = (bytes: Buffer): string =>
  bytes
    .toString('hex')
    .toUpperCase()
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

/** Mach-O puts an underscore before every linker name. */
export const withoutLinkerPrefix = (name: string): string => name.replace(/^_/, '');
