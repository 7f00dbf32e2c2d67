/** The data that describes types and conformances, and the functions that come with it. */
import { artifact, joined, phrase } from '../builders';
import { giveUp } from '../give-up';
import type { Artifact, Name, Printable } from '../nodes';
import { popConformance } from './conformances';
import type { Spellings } from './cursor';
import { popAssociatedTypeName, popAssociatedTypePath, popOpaqueDeclaration } from './generics';
import { operatorsFor, type Operators, type Parser } from './parser';

const OF_TYPES = {
  N: 'type metadata for',
  Mf: 'full type metadata for',
  MP: 'generic type metadata pattern for',
  Ma: 'type metadata accessor for',
  ML: 'lazy cache variable for type metadata for',
  MD: 'demangling cache variable for type metadata for',
  Mr: 'type metadata completion function for',
  Mi: 'type metadata instantiation function for',
  MI: 'type metadata instantiation cache for',
  Ml: 'type metadata singleton initialization cache for',
  Mm: 'metaclass for',
  Mn: 'nominal type descriptor for',
  Mu: 'method lookup function for',
  MU: 'ObjC metadata update function for',
  Ms: 'ObjC resilient class stub for',
  Mt: 'full ObjC resilient class stub for',
  Mo: 'class metadata base offset for',
  MF: 'reflection metadata field descriptor',
  MB: 'reflection metadata builtin descriptor',
  MC: 'reflection metadata superclass descriptor',
  Hn: 'nominal type descriptor runtime record for',
  WV: 'value witness table for',
  TC: 'coroutine continuation prototype for',
};
const OF_PROTOCOLS = {
  Mp: 'protocol descriptor for',
  Hr: 'protocol descriptor runtime record for',
  MS: 'protocol self-conformance descriptor for',
  WS: 'protocol self-conformance witness table for',
  TL: 'protocol requirements base descriptor for',
};
const OF_CONFORMANCES = {
  Mc: 'protocol conformance descriptor for',
  Hc: 'protocol conformance descriptor runtime record for',
  MA: 'reflection metadata associated type descriptor',
  WP: 'protocol witness table for',
  Wa: 'protocol witness table accessor for',
  WG: 'generic protocol witness table for',
  Wp: 'protocol witness table pattern for',
  Wr: 'resilient protocol witness table for',
  WI: 'instantiation function for generic protocol witness table for',
};
const OF_DECLARATIONS = {
  MV: 'property descriptor for',
  Wvd: 'direct field offset for',
  Wvi: 'indirect field offset for',
  WC: 'enum case for',
  MXM: 'module descriptor',
  MXE: 'extension descriptor',
  MXX: 'anonymous descriptor',
};
const OF_OPAQUE_TYPES = { MQ: 'opaque type descriptor for', Ho: 'opaque type descriptor runtime record for' };

const VALUE_WITNESSES = {
  al: 'allocateBuffer',
  ca: 'assignWithCopy',
  ta: 'assignWithTake',
  de: 'deallocateBuffer',
  xx: 'destroy',
  XX: 'destroyBuffer',
  Xx: 'destroyArray',
  CP: 'initializeBufferWithCopyOfBuffer',
  Cp: 'initializeBufferWithCopy',
  cp: 'initializeWithCopy',
  TK: 'initializeBufferWithTakeOfBuffer',
  Tk: 'initializeBufferWithTake',
  tk: 'initializeWithTake',
  pr: 'projectBuffer',
  xs: 'storeExtraInhabitant',
  xg: 'getExtraInhabitantIndex',
  Cc: 'initializeArrayWithCopy',
  Tt: 'initializeArrayWithTakeFrontToBack',
  tT: 'initializeArrayWithTakeBackToFront',
  ug: 'getEnumTag',
  up: 'destructiveProjectEnumData',
  ui: 'destructiveInjectEnumTag',
  et: 'getEnumTagSinglePayload',
  st: 'storeEnumTagSinglePayload',
};

/** Operators that put a title before their one operand. */
export function titled(titles: Spellings<string>, popSubject: (parser: Parser) => Printable): Operators {
  return operatorsFor(titles, (parser, title) => {
    const subject = popSubject(parser);
    return artifact(subject, phrase`${title} ${subject}`);
  });
}

function readValueWitness(parser: Parser): Artifact {
  const witness = parser.oneOf(VALUE_WITNESSES);
  const type = parser.popType();
  return artifact(type, phrase`${witness} value witness for ${type}`, phrase`${witness} for ${type}`);
}

function readLazyWitnessTable(parser: Parser, role: string): Artifact {
  const conformance = popConformance(parser);
  const type = parser.popType();
  return artifact(
    conformance,
    phrase`lazy protocol witness table ${role} for type ${type} and conformance ${conformance}`,
  );
}

function readAssociatedTypeAccessor(parser: Parser): Artifact {
  const name = parser.popText();
  const conformance = popConformance(parser);
  return artifact(conformance, phrase`associated type metadata accessor for ${name} in ${conformance}`);
}

function readAssociatedWitnessAccessor(parser: Parser): Artifact {
  const protocol = parser.popProtocol();
  const path = popAssociatedTypePath(parser);
  const conformance = popConformance(parser);
  return artifact(
    conformance,
    phrase`associated type witness table accessor for ${path} : ${protocol} in ${conformance}`,
  );
}

function readBaseWitnessAccessor(parser: Parser): Artifact {
  const protocol = parser.popProtocol();
  const conformance = popConformance(parser);
  return artifact(conformance, phrase`base witness table accessor for ${protocol} in ${conformance}`);
}

function readAssociatedConformance(parser: Parser, title: string): Artifact {
  const requirement = parser.popProtocol();
  const path = parser.popIf('parameter') ?? popAssociatedTypePath(parser);
  const protocol = parser.popType();
  return artifact(protocol, phrase`${title} for ${protocol}.${path}: ${requirement}`);
}

function readBaseConformance(parser: Parser): Artifact {
  const base = parser.popProtocol();
  const protocol = parser.popType();
  return artifact(protocol, phrase`base conformance descriptor for ${protocol}: ${base}`);
}

function readOneTimeInitialization(parser: Parser, role: string): Artifact {
  const names: Name[] = [];
  while (parser.popIf('separator')) names.push(parser.popName());
  if (names.length === 0) giveUp();
  const variables = names.length === 1 ? names[0] : phrase`(${joined(names.reverse())})`;
  return artifact(parser.popContext(), phrase`one-time initialization ${role} for ${variables}`);
}

function readDebuggerType(parser: Parser): Artifact {
  const type = parser.popType();
  return artifact(type, phrase`${type}`);
}

export const METADATA_OPERATORS: Operators = {
  D: readDebuggerType,
  w: readValueWitness,
  Wt: readAssociatedTypeAccessor,
  WT: readAssociatedWitnessAccessor,
  Wb: readBaseWitnessAccessor,
  Tb: readBaseConformance,
  ...titled(OF_TYPES, (parser) => parser.popType()),
  ...titled(OF_PROTOCOLS, (parser) => parser.popProtocol()),
  ...titled(OF_CONFORMANCES, popConformance),
  ...titled(OF_DECLARATIONS, (parser) => parser.popContext()),
  ...titled(OF_OPAQUE_TYPES, popOpaqueDeclaration),
  ...titled({ Tl: 'associated type descriptor for' }, popAssociatedTypeName),
  ...operatorsFor({ Wl: 'accessor', WL: 'cache variable' }, readLazyWitnessTable),
  ...operatorsFor({ WZ: 'function', Wz: 'token' }, readOneTimeInitialization),
  ...operatorsFor(
    { Tn: 'associated conformance descriptor', TN: 'default associated conformance accessor' },
    readAssociatedConformance,
  ),
};
