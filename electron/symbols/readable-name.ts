const RUST_HASH = /::h[0-9a-f]{16}(?: ?\(?\.llvm\.\w+\)?)?$/;
const MANGLED_RUST = /^_?_ZN\d.*17h[0-9a-f]{16}E/;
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
  const path = MANGLED_RUST.test(symbol) ? rustPath(symbol) : symbol;
  return RUST_HASH.test(path) ? readableRustName(path) : symbol;
}

/** `_ZN3app4main17h0123456789abcdefE` is a row of names, each after its length. */
function rustPath(symbol: string): string {
  const names: string[] = [];
  let rest = symbol.slice(symbol.indexOf('ZN') + 2);
  for (let length = parseInt(rest); length > 0; length = parseInt(rest)) {
    const start = String(length).length;
    names.push(rest.slice(start, start + length));
    rest = rest.slice(start + length);
  }
  return rest.startsWith('E') ? names.join('::') : symbol;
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
