import { artifact, phrase } from '../builders';
import { giveUp } from '../give-up';
import { SYMBOLS, type Printable } from '../nodes';
import { CONFORMANCE_OPERATORS } from './conformances';
import { DECLARATION_OPERATORS } from './declarations';
import { DERIVATIVE_OPERATORS } from './derivatives';
import { FUNCTION_TYPE_OPERATORS } from './function-types';
import { GENERIC_OPERATORS } from './generics';
import { readLoweredFunctionType } from './lowered-function-types';
import { METADATA_OPERATORS } from './metadata';
import { NAME_OPERATORS, readIdentifier } from './names';
import { parseOldType } from './old-types';
import { Parser, type Operators } from './parser';
import { SPECIALIZATION_OPERATORS } from './specializations';
import { THUNK_OPERATORS } from './thunks';
import { TYPE_OPERATORS } from './types';

const OPERATORS: Operators = {
  I: readLoweredFunctionType,
  ...NAME_OPERATORS,
  ...TYPE_OPERATORS,
  ...FUNCTION_TYPE_OPERATORS,
  ...GENERIC_OPERATORS,
  ...CONFORMANCE_OPERATORS,
  ...DECLARATION_OPERATORS,
  ...METADATA_OPERATORS,
  ...THUNK_OPERATORS,
  ...SPECIALIZATION_OPERATORS,
  ...DERIVATIVE_OPERATORS,
};

/** Mach-O puts an underscore before every symbol. */
const PREFIXED = /^(?:_?(\$[sSe]|_T[0t])|@__swiftmacro_)([\w$.]+)$/;
/** What the optimizer and the linker append, such as `.cold.1`. */
const SUFFIX = /^(?:\.[\w$]+)+$/;
const MAX_LENGTH = 16_384;

export function parseSymbol(symbol: string): Printable {
  if (symbol.length > MAX_LENGTH) giveUp();
  const [, prefix, body] = PREFIXED.exec(symbol) ?? giveUp();
  // The runtime ends the names of some generic classes with a `$`.
  if (prefix === '_Tt')
    return body.endsWith('_$') ? withSuffix(parseOldType(body.slice(0, -1)), '$') : parseOldType(body);

  const parser = new Parser(body, prefix === '_T0');
  while (!parser.isAtEnd && parser.peek() !== '.') {
    parser.push(parser.isAtDigit ? readIdentifier(parser) : parser.oneOf(OPERATORS)(parser));
  }
  const root = parser.pop(...SYMBOLS);
  // The last two would make names of shell variables such as `$ss` and `$ex`.
  if (!parser.isStackEmpty || root.kind === 'module' || root.kind === 'parameter') giveUp();
  if (parser.isAtEnd) return root;

  const suffix = parser.takeRest();
  return SUFFIX.test(suffix) ? withSuffix(root, suffix) : giveUp();
}

function withSuffix(root: Printable, suffix: string): Printable {
  return artifact(root, phrase`${root} with unmangled suffix "${suffix}"`, phrase`${root}`);
}
