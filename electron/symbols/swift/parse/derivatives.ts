/** The functions of differentiable programming. */
import { artifact, phrase } from '../builders';
import { giveUp } from '../give-up';
import type { Artifact } from '../nodes';
import type { Operators, Parser } from './parser';

const FUNCTIONS = { f: 'forward-mode derivative', r: 'reverse-mode derivative', d: 'differential', p: 'pullback' };
const MODES = { f: 'forward-mode', r: 'reverse-mode', d: 'normal', l: 'linear' };

/** A row of `S` for set and `U` for unset. */
function readIndices(parser: Parser, terminator: string): string {
  const bits: boolean[] = [];
  while (!parser.accept(terminator)) bits.push(parser.oneOf({ S: true, U: false }));
  return bits.length > 0 ? `{${bits.flatMap((isSet, index) => (isSet ? index : [])).join(', ')}}` : giveUp();
}

function readRespect(parser: Parser): string {
  return `with respect to parameters ${readIndices(parser, 'p')} and results ${readIndices(parser, 'r')}`;
}

function readDerivative(parser: Parser, title: string): Artifact {
  const signature = parser.popSignature();
  const original = parser.popSymbol();
  const short = phrase`${title} ${original}`;
  return artifact(original, phrase`${short} ${readRespect(parser)}${signature && phrase` with ${signature}`}`, short);
}

function readSubsetThunk(parser: Parser): Artifact {
  const title = `autodiff subset parameters thunk for ${parser.oneOf(FUNCTIONS)} from`;
  const subset = `${readRespect(parser)} to parameters ${readIndices(parser, 'P')}`;
  const type = parser.popType();
  const original = parser.isStackEmpty ? null : parser.popSymbol();
  const short = phrase`${title} ${original ?? type}`;
  return artifact(original, phrase`${short} ${subset}${original && phrase` of type ${type}`}`, short);
}

export const DERIVATIVE_OPERATORS: Operators = {
  TJ: (parser) => readDerivative(parser, `${parser.oneOf(FUNCTIONS)} of`),
  TJV: (parser) => readDerivative(parser, `vtable thunk for ${parser.oneOf(FUNCTIONS)} of`),
  WJ: (parser) => readDerivative(parser, `${parser.oneOf(MODES)} differentiability witness for`),
  TJS: readSubsetThunk,
};
