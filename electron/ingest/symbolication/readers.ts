/** Symbols are no run by themselves. These readers only tell that a file is symbols, for whoever has a run to give them to. */
import { isMachO } from '../../symbols/mach-o/slices';
import { InputError } from '../input-error';
import type { BundleReader, Reader } from '../reader';
import type { Bundle } from '../source/bundle';
import type { Source } from '../source/source';

export class SymbolsAloneError extends InputError {
  /** Set once the error has reached the one who opened the file. */
  source?: Source;

  constructor() {
    super('It holds symbols and no recording. Drop it on a crash report or a profile, or pass it with --dsym.');
  }
}

const DWARF_FILE = /(?:^|\/)Contents\/Resources\/DWARF\/[^/]+$/;
const IN_PRODUCT = /\.(?:dSYM|xcarchive|app|framework)\//;
const REPORT = /\.(?:ips|crash|txt|log|json|synced|beta)$/;

export const holdsDsym = ({ paths }: Bundle): boolean => paths.some((path) => DWARF_FILE.test(path));

export const machOReader: Reader = {
  id: 'mach-o',
  detect: ({ bytes }) => isMachO(bytes),
  read: () => Promise.reject(new SymbolsAloneError()),
};

export const symbolsBundleReader: BundleReader = {
  id: 'dsym',
  detect(bundle) {
    const paths = bundle.paths.map((path) => `${bundle.name}/${path}`);
    const hasReports = paths.some((path) => REPORT.test(path) && !IN_PRODUCT.test(path));
    return !hasReports && (holdsDsym(bundle) || (paths.length > 0 && paths.every((path) => IN_PRODUCT.test(path))));
  },
  read: () => Promise.reject(new SymbolsAloneError()),
};
