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
export function readableName(symbol: string): string {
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
