import { fullName, readableName } from './readable-name';
import type { Form } from './swift/demangle';

/** Only what compilers append counts as part of a name, so that a file extension or the next sentence survives. */
const SUFFIXES = String.raw`(?:\.(?:\d+|cold|llvm|resume|isra|part|constprop|lto_priv)\b)*`;
const LEGACY_RUST = String.raw`__?ZN[\w$.]{1,4096}?17h[0-9a-f]{16}E`;
const OTHER_NAME = String.raw`(?:_?\$[sSe]|__?T[0t]|@__swiftmacro_|_{1,4}Z|__?R)[\w$]+`;
const CANDIDATE = new RegExp(String.raw`(?<![\w$])(?:${LEGACY_RUST}|${OTHER_NAME})${SUFFIXES}`, 'g');

/** Replaces each mangled name in the text. `encode` sees only the replacements. */
export function demangleText(text: string, form: Form = 'short', encode = (name: string): string => name): string {
  const nameOf = form === 'full' ? fullName : readableName;
  return text.replace(CANDIDATE, (symbol) => encode(nameOf(symbol)));
}
