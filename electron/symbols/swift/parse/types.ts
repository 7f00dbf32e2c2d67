import { compound, IMPORTED, joined, modified, phrase, spelled, SWIFT, SYNTHESIZED } from '../builders';
import type { Existential, Nominal, Phrase, TupleElement, Type } from '../nodes';
import { bind, popTypeArguments } from './bound-types';
import { readBuiltin, readSize, vectorOf } from './builtin-types';
import { operatorsFor, type Operators, type Parser } from './parser';
import { OPTIONAL, STANDARD_TYPES } from './standard-types';

const NOMINAL_SORTS = { C: 'class', V: 'struct', O: 'enum', P: 'protocol', a: 'alias' } as const;
const MODIFIERS = {
  z: 'inout',
  h: '__shared',
  n: '__owned',
  Yi: 'isolated',
  Yk: '@noDerivative',
  Yt: '_const',
  Yu: 'sending',
  Xo: 'unowned',
  Xu: 'unowned(unsafe)',
  Xw: 'weak',
  Xb: '@box',
};
const METATYPE_REPRESENTATIONS = { t: '@thin', T: '@thick', o: '@objc_metatype' };

function readNominal(parser: Parser, sort: Nominal['sort']): Nominal {
  const name = parser.popName();
  return parser.remember({ kind: 'nominal', sort, name, parent: parser.popContext() });
}

function readStandardType(parser: Parser): Type {
  const count = parser.isAtDigit ? parser.natural() : 1;
  const type = parser.oneOf(STANDARD_TYPES);
  parser.push(type, count - 1);
  return type;
}

function readBoundType(parser: Parser): Type {
  const lists = popTypeArguments(parser);
  return parser.remember(bind(parser.pop('nominal'), lists));
}

function popTupleElement(parser: Parser): TupleElement {
  const isVariadic = parser.popIf('variadic') !== null;
  const label = parser.popIf('identifier')?.text ?? null;
  return { label, type: parser.popType(), isVariadic };
}

function popExistential(parser: Parser, superclass: Type | null, isClassBound = false): Existential {
  return { kind: 'existential', protocols: parser.popList(() => parser.popProtocol()), superclass, isClassBound };
}

function readConstrainedExistential(parser: Parser): Type {
  const requirements = parser.popList(() => parser.pop('requirement').spelling);
  return compound(phrase`any ${parser.popType()}<${joined(requirements)}>`);
}

function popMetatype(parser: Parser, isExistential: boolean, representation: string | null = null): Type {
  return { kind: 'metatype', instance: parser.popType(), isExistential, representation };
}

/** The fields of the box that holds what a closure captures. */
function popBoxLayout(parser: Parser): Phrase {
  const fields = parser
    .popTypeList()
    .map((type) =>
      type.kind === 'modified' && type.modifier === 'inout' ? phrase` var ${type.type}` : phrase` let ${type}`,
    );
  return phrase`{${joined(fields, ',')} }`;
}

function readGenericBox(parser: Parser): Type {
  const signature = parser.pop('signature');
  const typeArguments = joined(parser.popTypeList());
  return spelled(phrase`${signature} ${popBoxLayout(parser)} <${typeArguments}>`);
}

function readVector(parser: Parser): Type {
  const size = readSize(parser);
  parser.expect('_');
  return vectorOf(size, parser.popType());
}

function readFixedArray(parser: Parser): Type {
  const element = parser.popType();
  return spelled(phrase`Builtin.FixedArray<${parser.popType()}, ${element}>`);
}

/** The pack that gives the count is not shown. */
function readPackExpansion(parser: Parser): Type {
  parser.popType();
  return compound(phrase`repeat ${parser.popType()}`);
}

export const TYPE_OPERATORS: Operators = {
  y: () => ({ kind: 'emptyList' }),
  _: () => ({ kind: 'separator' }),
  d: () => ({ kind: 'variadic' }),
  s: () => SWIFT,
  So: () => IMPORTED,
  SC: () => SYNTHESIZED,
  S: readStandardType,
  Sg: (parser) => parser.remember(bind(OPTIONAL, [[parser.popType()]])),
  G: readBoundType,
  t: (parser) => ({ kind: 'tuple', elements: parser.popList(popTupleElement) }),
  p: (parser) => popExistential(parser, null),
  Xl: (parser) => popExistential(parser, null, true),
  Xc: (parser) => popExistential(parser, parser.popType()),
  XP: readConstrainedExistential,
  m: (parser) => popMetatype(parser, false),
  Xp: (parser) => popMetatype(parser, true),
  XM: (parser) => popMetatype(parser, false, parser.oneOf(METATYPE_REPRESENTATIONS)),
  Xm: (parser) => popMetatype(parser, true, parser.oneOf(METATYPE_REPRESENTATIONS)),
  XD: (parser) => {
    parser.popType();
    return spelled(phrase`Self`);
  },
  Xe: () => spelled(phrase`<ERROR TYPE>`),
  Xx: (parser) => spelled(popBoxLayout(parser)),
  XX: readGenericBox,
  B: readBuiltin,
  Bv: readVector,
  BV: readFixedArray,
  $: (parser) => spelled(phrase`${parser.index()}`),
  $n: (parser) => spelled(phrase`${-parser.index()}`),
  Qp: readPackExpansion,
  QP: (parser) => spelled(phrase`Pack{${joined(parser.popTypeList())}}`),
  ...operatorsFor(NOMINAL_SORTS, readNominal),
  ...operatorsFor(MODIFIERS, (parser, modifier) => modified(modifier, parser.popType())),
};
