import { joined, phrase, spelled, standardType } from '../builders';
import { giveUp } from '../give-up';
import type { GenericParameter, Node, Phrase, Signature, Type } from '../nodes';
import { popTypeArguments } from './bound-types';
import type { Cursor } from './cursor';
import { operatorsFor, type Operators, type Parser } from './parser';

const MAX_PARAMETERS = 128;
const MAX_REQUIREMENTS = 256;
export const FIRST_PARAMETER: GenericParameter = { kind: 'parameter', depth: 0, index: 0 };
const SOME = spelled(phrase`some`);
/** By bit number. */
const INVERTIBLE_PROTOCOLS = ['Copyable', 'Escapable'];
const LAYOUTS = {
  N: '_NativeRefCountedObject',
  R: '_RefCountedObject',
  T: '_Trivial',
  C: 'AnyObject',
  D: '_NativeClass',
  U: '_UnknownLayout',
  B: '_BridgeObject',
};
const SIZED_LAYOUTS = { e: '_Trivial', m: '_TrivialAtMost' };
const ALIGNED_LAYOUTS = { E: '_Trivial', M: '_TrivialAtMost' };

export function readParameter(cursor: Cursor, first = 'z'): GenericParameter {
  if (cursor.accept(first)) return FIRST_PARAMETER;
  if (cursor.accept('d')) return { kind: 'parameter', depth: cursor.index() + 1, index: cursor.index() };
  return { kind: 'parameter', depth: 0, index: cursor.index() + 1 };
}

function readParameterOrSelf(parser: Parser): Type {
  return parser.accept('s') ? spelled(phrase`Self`) : readParameter(parser);
}

export function popAssociatedTypeName(parser: Parser): Phrase {
  const protocol = parser.popIf('nominal');
  if (protocol && protocol.sort !== 'protocol') giveUp();
  return phrase`${protocol && phrase`${protocol}.`}${parser.popText()}`;
}

export const popAssociatedTypePath = (parser: Parser): Phrase => joined(parser.popList(popAssociatedTypeName), '.');

function associatedType(parser: Parser, path: Phrase, base: Type): Type {
  return parser.remember(spelled(phrase`${base}.${path}`));
}

type ReadType = (parser: Parser) => Type;
const readMember: ReadType = (parser) =>
  associatedType(parser, popAssociatedTypeName(parser), readParameterOrSelf(parser));
const readDeepMember: ReadType = (parser) =>
  associatedType(parser, popAssociatedTypePath(parser), readParameterOrSelf(parser));
const popKnownType: ReadType = (parser) => parser.popType();

/** The letter of a requirement says both what it demands and how the type that it constrains is spelled. */
function requirements(letters: string[], read: (parser: Parser, readSubject: ReadType) => Phrase): Operators {
  const subjects = [readParameterOrSelf, readMember, readDeepMember, popKnownType];
  const table = Object.fromEntries(letters.map((letter, index) => [`R${letter}`, subjects[index]]));
  return operatorsFor(table, (parser, readSubject) => ({ kind: 'requirement', spelling: read(parser, readSubject) }));
}

function readLayout(parser: Parser): string {
  const sized = parser.acceptOneOf(SIZED_LAYOUTS);
  if (sized !== null) return `${sized}(${parser.index()})`;
  return parser.acceptOneOf(LAYOUTS) ?? `${parser.oneOf(ALIGNED_LAYOUTS)}(${parser.index()}, ${parser.index()})`;
}

function readInverse(parser: Parser, readSubject: ReadType): Phrase {
  const protocol = standardType(INVERTIBLE_PROTOCOLS.at(parser.index()) ?? giveUp(), 'protocol');
  return phrase`${readSubject(parser)}: ~${protocol}`;
}

/** How many parameters each depth adds. */
export function readCounts(cursor: Cursor): number[] {
  const counts: number[] = [];
  while (/[z_\d]/.test(cursor.peek())) counts.push(cursor.accept('z') ? 0 : cursor.index() + 1);
  return counts.reduce((sum, count) => sum + count, 0) > MAX_PARAMETERS ? giveUp() : counts;
}

function popSignatureOf(parser: Parser, counts: number[]): Signature {
  const entries = parser.popAll('requirement', 'packMarker');
  if (entries.length > MAX_REQUIREMENTS) giveUp();
  return {
    kind: 'signature',
    counts,
    packs: entries.flatMap((entry) => (entry.kind === 'packMarker' ? entry.parameter : [])),
    requirements: entries.flatMap((entry) => (entry.kind === 'requirement' ? entry.spelling : [])),
  };
}

export function underSignature(signature: Signature | null, type: Type): Type {
  return signature ? { kind: 'generic', signature, type } : type;
}

export const popOpaqueDeclaration = (parser: Parser): Phrase =>
  phrase`<<opaque return type of ${parser.pop('opaqueDeclaration').owner}>>`;

function readOpaqueType(parser: Parser): Node {
  popTypeArguments(parser);
  return parser.remember(spelled(phrase`${popOpaqueDeclaration(parser)}.${parser.index()}`));
}

export const GENERIC_OPERATORS: Operators = {
  x: () => FIRST_PARAMETER,
  q: readParameterOrSelf,
  Qy: readMember,
  QY: readDeepMember,
  Qz: (parser) => associatedType(parser, popAssociatedTypeName(parser), FIRST_PARAMETER),
  QZ: (parser) => associatedType(parser, popAssociatedTypePath(parser), FIRST_PARAMETER),
  Qx: (parser) => associatedType(parser, popAssociatedTypeName(parser), parser.popType()),
  QX: (parser) => associatedType(parser, popAssociatedTypePath(parser), parser.popType()),
  Qa: (parser) => associatedType(parser, phrase`${parser.popText()}`, parser.popType()),

  Qr: () => SOME,
  QR: (parser) => {
    parser.index();
    return SOME;
  },
  QO: (parser) => ({ kind: 'opaqueDeclaration', owner: parser.popContext() }),
  Qo: readOpaqueType,

  l: (parser) => popSignatureOf(parser, [1]),
  r: (parser) => {
    const counts = readCounts(parser);
    parser.expect('l');
    return popSignatureOf(parser, counts);
  },
  u: (parser) => underSignature(parser.pop('signature'), parser.popType()),
  Rv: (parser) => ({ kind: 'packMarker', parameter: readParameter(parser) }),
  ...requirements(['', 'p', 'P', 'Q'], (parser, subject) => phrase`${subject(parser)}: ${parser.popProtocol()}`),
  ...requirements(['b', 'c', 'C', 'B'], (parser, subject) => phrase`${subject(parser)}: ${parser.popType()}`),
  ...requirements(['s', 't', 'T', 'S'], (parser, subject) => phrase`${subject(parser)} == ${parser.popType()}`),
  ...requirements(['l', 'm', 'M', 'L'], (parser, subject) => phrase`${subject(parser)}: ${readLayout(parser)}`),
  ...requirements(['i', 'j', 'J', 'I'], readInverse),
  ...requirements(['h'], (parser, subject) => phrase`${subject(parser)}.shape == ${parser.popType()}.shape`),
};
