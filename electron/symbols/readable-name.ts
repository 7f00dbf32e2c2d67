import { demangleNative } from './native-demangler';
import { demangleSwift, type Form } from './swift/demangle';
import { isObjectiveC } from './symbol-kinds';

/** Most symbols are told from mangled ones by their first character or two. */
const MAY_BE_MANGLED = /^(?:_*\$[sSe]|_+[TZR]|@__swiftmacro_|(?:_+\d+)?[-+]\[_Tt)/;
/** C++, with two more underscores for a block, and Rust. C names such as `_Zoo` and `_RC4Init` would parse too. */
const MANGLED_NATIVE = /^(?:_{1,4}Z(?:[A-Z\d]|[a-z]{2}\w)|__?R[NI])/;
const SWIFT_CLASS = /(?<=\[)_Tt[\w$]+/;

const RUST_HASH = /::h[0-9a-f]{16}(?: ?\(?\.llvm\.\w+\)?)?$/;
const RUST_ESCAPE = /\$(?:[A-Z]{1,2}|u[0-9a-f]{2})\$/g;
const RUST_PUNCTUATION = new Map([
  ['$SP$', '@'],
  ['$BP$', '*'],
  ['$RF$', '&'],
  ['$LT$', '<'],
  ['$GT$', '>'],
  ['$LP$', '('],
  ['$RP$', ')'],
  ['$C$', ','],
]);

/** The form of a symbol that views show. A symbol that it does not understand stays as it is. */
export const readableName = (symbol: string): string => nameInForm(symbol, 'short');

/** Like `readableName`, but a Swift name keeps its modules, types and constraints. */
export const fullName = (symbol: string): string => nameInForm(symbol, 'full');

function nameInForm(symbol: string, form: Form): string {
  if (MAY_BE_MANGLED.test(symbol)) {
    if (MANGLED_NATIVE.test(symbol)) return demangleNative(symbol) ?? symbol;
    if (isObjectiveC(symbol)) return symbol.replace(SWIFT_CLASS, (name) => demangleSwift(name, form) ?? name);
    const name = demangleSwift(symbol, form);
    if (name !== null) return name;
  }
  return RUST_HASH.test(symbol) ? readableRustName(symbol) : symbol;
}

/** Apple's tools demangle Rust as if it were C++, which leaves the hash and the escapes in. */
function readableRustName(symbol: string): string {
  return symbol
    .replace(RUST_HASH, '')
    .replace(/(^|::)_\$/g, '$1$')
    .replaceAll('..', '::')
    .replace(RUST_ESCAPE, (escape) =>
      escape[1] === 'u' ? String.fromCharCode(parseInt(escape.slice(2), 16)) : (RUST_PUNCTUATION.get(escape) ?? escape),
    );
}
