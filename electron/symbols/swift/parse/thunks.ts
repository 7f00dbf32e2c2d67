/** The functions that the compiler puts around, between and in place of those in the source. */
import { artifact, joined, phrase } from '../builders';
import { giveUp } from '../give-up';
import { TYPES, type Artifact, type Phrase } from '../nodes';
import { popConformance } from './conformances';
import { titled } from './metadata';
import { operatorsFor, type Operators, type Parser } from './parser';

const WRAPPERS = {
  To: '@objc',
  TO: '@nonobjc',
  TD: 'dynamic',
  Td: 'super',
  Tc: 'curry thunk of',
  Tj: 'dispatch thunk of',
  Tq: 'method descriptor for',
  Tu: 'async function pointer to',
  TS: 'protocol self-conformance witness for',
  TwB: 'back deployment fallback for',
  TwS: '#_hasSymbol query for',
  Twc: 'coro function pointer to',
  Twd: 'default override of',
  MK: 'metadata instantiation cache for',
};
/** The short form names only the function that these stand for. */
const QUIET_WRAPPERS = {
  Tm: 'merged',
  TE: 'distributed thunk',
  TF: 'distributed accessor for',
  TI: 'dynamically replaceable thunk for',
  TX: 'dynamically replaceable variable for',
  Tx: 'dynamically replaceable key for',
  Twb: 'back deployment thunk for',
  HF: 'accessible function runtime record for',
};
const OUTLINED = {
  WOr: 'retain',
  WOs: 'release',
  WOb: 'init with take',
  WOB: 'init with take',
  WOc: 'init with copy',
  WOC: 'init with copy',
  WOd: 'assign with take',
  WOD: 'assign with take',
  WOf: 'assign with copy',
  WOF: 'assign with copy',
  WOh: 'destroy',
  WOH: 'destroy',
  WOg: 'enum get tag',
};
const KEY_PATH_ACCESSORS = { TK: 'getter', Tk: 'setter', Tkmu: 'unapplied method', TkMA: 'applied method' };
/** By the index that follows the operator. */
const ERROR_FLAGS = ['', ' nonzero on error', ' zero on error'];

/** Wraps the symbol on top of the stack. */
export function wrap(parser: Parser, full: string | Phrase, short = full): Artifact {
  const subject = parser.popSymbol();
  return artifact(subject, phrase`${full}${subject}`, phrase`${short}${subject}`);
}

function readPartialApply(parser: Parser, forwarder: string): Artifact {
  if (parser.isStackEmpty) return artifact(null, phrase`partial apply ${forwarder}`, phrase`partial apply`);
  return wrap(parser, `partial apply ${forwarder} for `, 'partial apply for ');
}

function readProtocolWitness(parser: Parser): Artifact {
  const requirement = parser.popContext();
  const conformance = popConformance(parser);
  return artifact(conformance, phrase`protocol witness for ${requirement} in conformance ${conformance}`);
}

function readVtableThunk(parser: Parser): Artifact {
  const base = parser.popContext();
  const override = parser.popContext();
  return artifact(override, phrase`vtable thunk for ${base} dispatching to ${override}`);
}

function readReabstraction(parser: Parser, title: string, capturesSelf = false): Artifact {
  const signature = parser.popSignature();
  const self = capturesSelf ? phrase` self ${parser.popType()}` : null;
  const to = parser.popType();
  const from = parser.popType();
  const full = phrase`${title} ${signature && phrase`${signature} `}from ${from} to ${to}${self}`;
  return artifact(null, full, phrase`thunk for ${from}`);
}

function readActorConstraint(parser: Parser): Artifact {
  const actor = parser.popType();
  const thunk = parser.pop('artifact');
  return artifact(thunk, phrase`${thunk} with global actor constraint ${actor}`);
}

function readCompletionHandler(parser: Parser, title: string): Artifact {
  const flag = ERROR_FLAGS.at(parser.isAtEnd ? 0 : parser.index()) ?? giveUp();
  const signature = parser.popSignature();
  const result = parser.popType();
  const block = parser.popType();
  return artifact(
    null,
    phrase`${title} block implementation for ${signature}${block} with result type ${result}${flag}`,
  );
}

function readKeyPathAccessor(parser: Parser, role: string): Artifact {
  const serialized = parser.accept('q') ? ', serialized' : '';
  const types = parser.popAll(...TYPES);
  if (types.length === 0) giveUp();
  const signature = parser.popSignature();
  const property = parser.popContext();
  return artifact(property, phrase`key path ${role} for ${property} : ${signature}${joined(types, '')}${serialized}`);
}

function readKeyPathOperator(parser: Parser, role: string): Artifact {
  parser.accept('q');
  const signature = parser.popSignature();
  const types = parser.popAll(...TYPES);
  if (types.length === 0) giveUp();
  return artifact(null, phrase`key path index ${role} operator for ${signature}(${joined(types)})`);
}

/** Code that was moved out of many functions belongs to none of them, so it has no subject. */
function readOutlined(parser: Parser, operation: string, showsSignature = false): Artifact {
  const signature = parser.popSignature();
  return artifact(null, phrase`outlined ${operation} of ${parser.popType()}${showsSignature ? signature : null}`);
}

/** The index is that of the enum's case. */
function readOutlinedForCase(parser: Parser, operation: string): Artifact {
  parser.index();
  return readOutlined(parser, operation);
}

function readOutlinedVariable(parser: Parser): Artifact {
  const index = parser.index();
  return wrap(parser, `outlined ${parser.accept('r') ? 'read-only object' : 'variable'} #${index} of `);
}

function readOutlinedBridging(parser: Parser): Artifact {
  let bridging = '';
  while (!parser.accept('_')) bridging += parser.take();
  return /^[mapo][nbg]*$/.test(bridging) ? wrap(parser, `outlined bridged method (${bridging}) of `) : giveUp();
}

export const THUNK_OPERATORS: Operators = {
  TW: readProtocolWitness,
  TV: readVtableThunk,
  TR: (parser) => readReabstraction(parser, 'reabstraction thunk helper'),
  Tr: (parser) => readReabstraction(parser, 'reabstraction thunk'),
  Ty: (parser) => readReabstraction(parser, 'reabstraction thunk', true),
  TU: readActorConstraint,
  Tv: readOutlinedVariable,
  Te: readOutlinedBridging,
  ...titled(WRAPPERS, (parser) => parser.popSymbol()),
  ...operatorsFor(QUIET_WRAPPERS, (parser, title) => wrap(parser, `${title} `, '')),
  ...operatorsFor({ TQ: 'await', TY: 'suspend' }, (parser, cause) =>
    wrap(parser, `(${parser.index()}) ${cause} resume partial function for `, ''),
  ),
  ...operatorsFor({ TA: 'forwarder', Ta: 'ObjC forwarder' }, readPartialApply),
  ...operatorsFor({ Tz: '@objc completion handler', TZ: 'predefined @objc completion handler' }, readCompletionHandler),
  ...operatorsFor(KEY_PATH_ACCESSORS, readKeyPathAccessor),
  ...operatorsFor({ TH: 'equality', Th: 'hash' }, readKeyPathOperator),
  ...operatorsFor(OUTLINED, readOutlined),
  ...operatorsFor({ WOy: 'copy', WOe: 'consume' }, (parser, operation) => readOutlined(parser, operation, true)),
  ...operatorsFor({ WOi: 'enum tag store', WOj: 'enum project data for load' }, readOutlinedForCase),
};
