/** Function types with their calling conventions spelled out, as thunks name them. */
import { compound, joined, phrase } from '../builders';
import { giveUp } from '../give-up';
import type { Phrase, Signature, Type } from '../nodes';
import { popTypeArguments } from './bound-types';
import type { Spellings } from './cursor';
import { DIFFERENTIABILITY } from './function-types';
import type { Parser } from './parser';

const CALLEE = { y: '@callee_unowned', g: '@callee_guaranteed', x: '@callee_owned', t: '@convention(thin)' };
const BEFORE_CALLEE: Spellings<string>[] = [{ e: '@escaping' }, { A: '@isolated(any)' }, DIFFERENTIABILITY];
const AFTER_CALLEE: Spellings<string>[] = [
  {
    B: '@convention(block)',
    C: '@convention(c)',
    M: '@convention(method)',
    O: '@convention(objc_method)',
    J: '@convention(objc_method)',
    K: '@convention(closure)',
    W: '@convention(witness_method)',
  },
  { A: '@yield_once', I: '@yield_once_2', G: '@yield_many' },
  { h: '@Sendable' },
  { H: '@async' },
];
const PARAMETERS = {
  i: '@in',
  c: '@in_constant',
  l: '@inout',
  b: '@inout_aliasable',
  n: '@in_guaranteed',
  X: '@in_cxx',
  x: '@owned',
  y: '@unowned',
  g: '@guaranteed',
  e: '@deallocating',
  v: '@pack_owned',
  p: '@pack_guaranteed',
  m: '@pack_inout',
};
const RESULTS = {
  r: '@out',
  o: '@owned',
  d: '@unowned',
  u: '@unowned_inner_pointer',
  a: '@autoreleased',
  k: '@pack_out',
};

export function readLoweredFunctionType(parser: Parser): Type {
  const pattern = parser.accept('s') ? popPattern(parser) : null;
  const signature = parser.popSignature();
  parser.accept('P');
  const attributes = [
    ...readAttributes(parser, BEFORE_CALLEE),
    parser.oneOf(CALLEE),
    ...readAttributes(parser, AFTER_CALLEE),
  ];
  const sending = parser.accept('T') ? 'sending ' : '';

  const parameters = readConventions(parser, PARAMETERS);
  const results = readConventions(parser, RESULTS);
  while (parser.accept('Y')) results.push(`@yields ${parser.oneOf(PARAMETERS)}`);
  if (parser.accept('z')) results.push(`@error ${parser.oneOf(RESULTS)}`);
  parser.expect('_');

  const resultList = popTypesFor(parser, results);
  const parameterList = popTypesFor(parser, parameters);
  const generics = phrase`${signature && phrase`${signature} `}${pattern && phrase`@substituted ${pattern.signature} `}`;
  const substitutions = pattern && phrase` for <${joined(pattern.typeArguments, '')}>`;
  return compound(
    phrase`${attributes.join(' ')} ${generics}(${parameterList}) -> ${sending}(${resultList})${substitutions}`,
  );
}

function popPattern(parser: Parser): { signature: Signature; typeArguments: Type[] } {
  const [typeArguments, ...deeper] = popTypeArguments(parser);
  return deeper.length === 0 ? { signature: parser.pop('signature'), typeArguments } : giveUp();
}

function readAttributes(parser: Parser, choices: Spellings<string>[]): string[] {
  return choices.flatMap((spellings) => parser.acceptOneOf(spellings) ?? []);
}

function readConventions(parser: Parser, spellings: Spellings<string>): string[] {
  const conventions: string[] = [];
  for (let next = parser.acceptOneOf(spellings); next !== null; next = parser.acceptOneOf(spellings)) {
    conventions.push([next, ...readAttributes(parser, [{ w: '@noDerivative' }, { T: 'sending' }])].join(' '));
    // That a parameter is isolated, or implicit, is not shown.
    parser.accept('I');
    parser.accept('L');
  }
  return conventions;
}

function popTypesFor(parser: Parser, conventions: string[]): Phrase {
  const types = conventions.map(() => parser.popType()).reverse();
  return joined(types.map((type, index) => phrase`${conventions[index]} ${type}`));
}
