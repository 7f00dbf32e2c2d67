import { joined, phrase } from '../builders';
import { giveUp } from '../give-up';
import { TYPES, type Artifact, type Phrase, type QuotedSymbol } from '../nodes';
import type { Spellings } from './cursor';
import { operatorsFor, type Operators, type Parser } from './parser';
import { wrap } from './thunks';

const GENERIC = {
  g: 'generic specialization',
  B: 'generic specialization',
  G: 'generic not re-abstracted specialization',
  s: 'generic pre-specialization',
  i: 'inlined generic function',
};
const PARTIAL = { Tp: 'generic partial specialization', TP: 'generic not-reabstracted partial specialization' };

/** Changes to one argument that may be combined. All but the first are capitals. */
const COMBINED_CHANGES = {
  e: 'Existential To Protocol Constrained Generic',
  d: 'Dead',
  g: 'Owned To Guaranteed',
  o: 'Guaranteed To Owned',
  x: 'Exploded',
};
const SINGLE_CHANGES = { i: 'Value Promoted from Box', s: 'Stack Promoted from Box', r: 'InOut Converted to Out' };
const ENCODINGS = { b: 'u8', w: 'u16', c: 'objc' };

/** The operands of a change lie on the stack last argument first, so they are popped once all changes are read. */
type Change = () => Phrase;

const PROPAGATIONS: Spellings<(parser: Parser) => Change> = {
  c: (parser) => () => {
    const captures = joined(parser.popAll(...TYPES), '');
    return phrase`[Closure Propagated : ${popQuotedSymbol(parser)}, Argument Types : [${captures}]`;
  },
  C: (parser) => fixed(`[Same As Argument ${parser.digits()}]`),
  pf: (parser) => () => phrase`[Constant Propagated Function : ${popQuotedSymbol(parser)}]`,
  pg: (parser) => () => phrase`[Constant Propagated Global : ${popQuotedSymbol(parser)}]`,
  pi: (parser) => fixed(`[Constant Propagated Integer : ${parser.digits()}]`),
  pd: (parser) => fixed(`[Constant Propagated Float : ${parser.digits()}]`),
  ps: (parser) => {
    const encoding = parser.oneOf(ENCODINGS);
    return () => phrase`[Constant Propagated String : ${encoding}'${parser.popText().replace(/^_/, '')}']`;
  },
  pk: (parser) => () => {
    const value = parser.popType();
    const root = parser.popType();
    return phrase`[Constant Propagated KeyPath : ${parser.popText()}<${root},${value}>]`;
  },
};

const fixed =
  (text: string): Change =>
  () =>
    phrase`${text}`;
const popQuotedSymbol = (parser: Parser): QuotedSymbol => ({ kind: 'quotedSymbol', text: parser.popText() });

/** Of the flags and the number of the optimizer's pass, only one flag is shown. */
function readFlags(parser: Parser): string[] {
  parser.accept('m');
  const flags = parser.accept('q') ? ['serialized'] : [];
  if (!parser.accept('a')) parser.accept('r');
  if (!parser.isAtDigit) giveUp();
  parser.take();
  return flags;
}

function specialized(parser: Parser, title: string, details: Phrase): Artifact {
  return { ...wrap(parser, phrase`${title} <${details}> of `, ''), isSpecialization: true };
}

function readGeneric(parser: Parser, title: string): Artifact {
  return specialized(parser, title, joined([...readFlags(parser), ...parser.popTypeList()]));
}

function readGenericWithDroppedArguments(parser: Parser): Artifact {
  do if (parser.isAtDigit) parser.digits();
  while (parser.accept('t'));
  return readGeneric(parser, parser.oneOf(GENERIC));
}

function readPartial(parser: Parser, title: string): Artifact {
  return specialized(parser, title, joined([...readFlags(parser), phrase`Signature = ${parser.popType()}`]));
}

function readChange(parser: Parser): Change | null {
  if (parser.accept('n')) return null;
  const propagation = parser.acceptOneOf(PROPAGATIONS);
  if (propagation) return propagation(parser);
  const single = parser.acceptOneOf(SINGLE_CHANGES);
  if (single) return fixed(single);
  const changes = [parser.oneOf(COMBINED_CHANGES)];
  for (const [letter, change] of Object.entries(COMBINED_CHANGES)) {
    if (parser.accept(letter.toUpperCase())) changes.push(change);
  }
  return fixed(changes.join(' and '));
}

function readSignatureChanges(parser: Parser): Artifact {
  const flags = readFlags(parser);
  const changes: [place: string, change: Change | null][] = [];
  while (!parser.accept('_')) changes.push([`Arg[${changes.length}]`, readChange(parser)]);
  changes.push(['Return', readChange(parser)]);
  const details = changes.reverse().flatMap(([place, change]) => (change ? phrase`${place} = ${change()}` : []));
  return specialized(parser, 'function signature specialization', joined([...flags, ...details.reverse()]));
}

export const SPECIALIZATION_OPERATORS: Operators = {
  Tf: readSignatureChanges,
  Tt: readGenericWithDroppedArguments,
  ...operatorsFor(
    Object.fromEntries(Object.entries(GENERIC).map(([letter, title]) => [`T${letter}`, title])),
    readGeneric,
  ),
  ...operatorsFor(PARTIAL, readPartial),
};
