import { artifact, identifier, phrase } from '../builders';
import { giveUp } from '../give-up';
import type { Closure, Context, Member, Phrase, Type, Unnamed } from '../nodes';
import { popFunctionType } from './function-types';
import { underSignature } from './generics';
import { operatorsFor, type Operators, type Parser } from './parser';

const ACCESSORS = {
  g: 'getter',
  G: 'getter',
  s: 'setter',
  m: 'materializeForSet',
  w: 'willset',
  W: 'didset',
  r: 'read',
  M: 'modify',
  y: 'read2',
  x: 'modify2',
  b: 'borrow',
  z: 'mutate',
  i: 'init',
  au: 'unsafeMutableAddressor',
  aO: 'owningMutableAddressor',
  ao: 'nativeOwningMutableAddressor',
  ap: 'nativePinningMutableAddressor',
  lu: 'unsafeAddressor',
  lO: 'owningAddressor',
  lo: 'nativeOwningAddressor',
  lp: 'nativePinningAddressor',
};

/** A member's name in a class, and in any other type. */
type NameByOwner = [inClass: string, elsewhere: string];
const INITIALIZERS: Record<string, NameByOwner> = { fC: ['__allocating_init', 'init'], fc: ['init', 'init'] };
const UNTYPED_MEMBERS: Record<string, NameByOwner> = {
  fD: ['__deallocating_deinit', 'deinit'],
  fZ: ['__isolated_deallocating_deinit', 'deinit'],
  fd: ['deinit', 'deinit'],
  fE: ['__ivar_destroyer', '__ivar_destroyer'],
  fe: ['__ivar_initializer', '__ivar_initializer'],
};
const INITIAL_VALUES = {
  fi: 'variable initialization expression',
  fP: 'property wrapper backing initializer',
  fF: 'property wrapped field init accessor',
  fW: 'property wrapper init from projected value',
};
const ATTACHED_MACROS = {
  fMa: 'accessor',
  fMr: 'memberAttribute',
  fMm: 'member',
  fMp: 'peer',
  fMc: 'conformance',
  fMe: 'extension',
  fMq: 'preamble',
  fMb: 'body',
};

function popLabels(parser: Parser, type: Type): string[] {
  const callable = type.kind === 'generic' ? type.type : type;
  if (callable.kind !== 'function') return [];
  if (!parser.hasLabelsInTypes && parser.popIf('emptyList')) return [];
  const labels = parser.hasLabelsInTypes
    ? callable.parameters.map(({ label }) => label ?? '_')
    : callable.parameters.map(() => (parser.popIf('separator') ? '_' : parser.popText())).reverse();
  return labels.every((label) => label === '_') ? [] : labels;
}

function popNamedMember(parser: Parser, sort: Member['sort'], type: Type): Member {
  const labels = popLabels(parser, type);
  const name = parser.popName();
  return { kind: 'member', sort, name, type, labels, parent: parser.popContext() };
}

function popSpecialMember(parser: Parser, [inClass, elsewhere]: NameByOwner, type: Type | null): Member {
  const labels = type ? popLabels(parser, type) : [];
  const parent = parser.popContext();
  const name = identifier(parent.kind === 'nominal' && parent.sort === 'class' ? inClass : elsewhere);
  return { kind: 'member', sort: 'initializer', name, type, labels, parent };
}

function readInitializer(parser: Parser, names: NameByOwner): Member {
  const file = parser.popIf('fileDiscriminator')?.file;
  return { ...popSpecialMember(parser, names, parser.popType()), file };
}

/** `p` stands for the storage itself. */
const readAccessor = (parser: Parser): string | undefined => (parser.accept('p') ? undefined : parser.oneOf(ACCESSORS));

function readSubscript(parser: Parser): Member {
  parser.popIf('fileDiscriminator');
  const accessor = readAccessor(parser);
  const subscript = popSpecialMember(parser, ['subscript', 'subscript'], parser.popType());
  return { ...subscript, sort: accessor ? 'storage' : 'function', accessor };
}

function readClosure(parser: Parser, isImplicit: boolean): Closure {
  const type = parser.popType();
  return { kind: 'closure', isImplicit, type, ordinal: parser.index() + 1, parent: parser.popContext() };
}

function readExtension(parser: Parser): Context {
  const signature = parser.popSignature();
  const module = parser.popModule();
  return { kind: 'extension', signature, module, extended: parser.pop('nominal') };
}

function readUnknownContext(parser: Parser): Context {
  if (parser.popTypeList().length > 0) giveUp();
  return { kind: 'unknownContext', address: parser.popText(), parent: parser.popContext() };
}

const popUnnamed = (parser: Parser, title: Phrase): Unnamed => ({
  kind: 'unnamed',
  title,
  parent: parser.popContext(),
});

function readAttachedMacro(parser: Parser, role: string): Unnamed {
  const macro = parser.popText();
  return popUnnamed(
    parser,
    phrase`${role} macro @${macro} expansion #${parser.index() + 1} of ${parser.popName()} in `,
  );
}

function readExpansion(parser: Parser, title: string): Unnamed {
  const name = parser.popText();
  const file = parser.popIf('fileDiscriminator')?.file;
  const place = file === undefined ? null : artifact(null, phrase`(in ${file})`, phrase``);
  return popUnnamed(parser, phrase`${title} #${parser.index() + 1} of ${name}${place} in `);
}

function readMacroLocation(parser: Parser): Context {
  const file = parser.popText();
  const module = parser.popModule();
  const title = phrase`module ${module.name} file ${file} line ${parser.index()} column ${parser.index()}`;
  return { kind: 'location', title, module };
}

export const DECLARATION_OPERATORS: Operators = {
  F: (parser) => popNamedMember(parser, 'function', underSignature(parser.popSignature(), popFunctionType(parser))),
  fm: (parser) => popNamedMember(parser, 'function', underSignature(parser.popSignature(), parser.popType())),
  v: (parser) => ({ ...popNamedMember(parser, 'storage', parser.popType()), accessor: readAccessor(parser) }),
  i: readSubscript,
  Z: (parser) => ({ kind: 'static', parent: parser.pop('member') }),
  E: readExtension,
  XZ: readUnknownContext,
  fA: (parser) => popUnnamed(parser, phrase`default argument ${parser.index()} of `),
  fMX: readMacroLocation,
  ...operatorsFor({ fU: false, fu: true }, readClosure),
  ...operatorsFor(INITIALIZERS, readInitializer),
  ...operatorsFor(UNTYPED_MEMBERS, (parser, names) => popSpecialMember(parser, names, null)),
  ...operatorsFor(INITIAL_VALUES, (parser, title) => popUnnamed(parser, phrase`${title} of `)),
  ...operatorsFor(ATTACHED_MACROS, readAttachedMacro),
  ...operatorsFor({ fMf: 'freestanding macro expansion', fMu: 'unique name' }, readExpansion),
};
