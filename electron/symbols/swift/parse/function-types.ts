import { modified, phrase } from '../builders';
import type { FunctionType, Phrase, TupleElement, Type } from '../nodes';
import { operatorsFor, type Operators, type Parser } from './parser';

const CONVENTIONS = {
  c: null,
  XE: null,
  XU: null,
  Xf: '@convention(thin)',
  XB: '@convention(block)',
  XL: '@escaping @convention(block)',
  XC: '@convention(c)',
  XK: '@autoclosure',
  XA: '@autoclosure',
};

export const DIFFERENTIABILITY = {
  d: '@differentiable',
  f: '@differentiable(_forward)',
  r: '@differentiable(reverse)',
  l: '@differentiable(_linear)',
};

export function parametersOf(type: Type): TupleElement[] {
  return type.kind === 'tuple' ? type.elements : [{ label: null, type, isVariadic: false }];
}

function popTypeOrVoid(parser: Parser): Type {
  return parser.popIf('emptyList') ? { kind: 'tuple', elements: [] } : parser.popType();
}

function spellingsOf(...annotations: ({ spelling: Phrase } | null)[]): Phrase[] {
  return annotations.flatMap((annotation) => annotation?.spelling ?? []);
}

export function popFunctionType(parser: Parser, convention: string | null = null): FunctionType {
  const isSending = parser.popIf('sendingResult') !== null;
  const isolation = parser.popIf('isolation');
  const differentiable = parser.popIf('differentiable');
  const throws = parser.popIf('throws');
  const sendable = parser.popIf('sendable');
  const async = parser.popIf('async');
  const parameters = parametersOf(popTypeOrVoid(parser));
  const result = popTypeOrVoid(parser);
  return {
    kind: 'function',
    convention,
    attributes: spellingsOf(isolation, differentiable, sendable),
    parameters,
    effects: spellingsOf(async, throws),
    result: isSending ? modified('sending', result) : result,
  };
}

export const FUNCTION_TYPE_OPERATORS: Operators = {
  Ya: () => ({ kind: 'async', spelling: phrase`async` }),
  Yb: () => ({ kind: 'sendable', spelling: phrase`@Sendable` }),
  K: () => ({ kind: 'throws', spelling: phrase`throws` }),
  YK: (parser) => ({ kind: 'throws', spelling: phrase`throws(${parser.popType()})` }),
  Yj: (parser) => ({ kind: 'differentiable', spelling: phrase`${parser.oneOf(DIFFERENTIABILITY)}` }),
  Yc: (parser) => ({ kind: 'isolation', spelling: phrase`@${parser.popType()}` }),
  YA: () => ({ kind: 'isolation', spelling: phrase`@isolated(any)` }),
  YC: () => ({ kind: 'isolation', spelling: phrase`nonisolated(nonsending)` }),
  YT: () => ({ kind: 'sendingResult' }),
  ...operatorsFor(CONVENTIONS, popFunctionType),
};
