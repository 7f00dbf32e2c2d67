/** What makes a function the same one in another build. */
import { isMissingSymbol } from './symbol-kinds';

export const NO_SYMBOL = '(no symbol)';

const BLOCK_PREFIX = /^_+\d+(?=[-+]\[)/;
/** The compiler numbers blocks and the pieces of a split function anew in each build. */
const NUMBERING = /(?<=_block_invoke)(?:_\d{1,9})?(?:\.\d{1,9})?|(?:\.(?:cold\.|llvm\.)?\d{1,20}){1,4}$/g;

/** Of a readable name, which has lost Rust's hash already. An address says nothing in another build. */
export const stableName = (name: string): string =>
  isMissingSymbol(name) ? NO_SYMBOL : name.replace(BLOCK_PREFIX, '').replace(NUMBERING, '');

/** A debug build keeps the app's code in `App.debug.dylib`, and a second build in one run has its UUID added. */
export const stableLibrary = (library: string | null): string | null =>
  library && library.replace(/ \([0-9A-F]{8}\)$/, '').replace(/\.debug\.dylib$/, '');

export const identityOf = (name: string, library: string | null): string =>
  `${stableName(name)}\n${stableLibrary(library) ?? ''}`;
