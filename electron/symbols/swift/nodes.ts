/** What a mangled name says. Back-references share nodes, so a small graph can stand for a huge tree. */

export type Identifier = { kind: 'identifier'; text: string };
export type Name =
  Identifier | { kind: 'localName'; name: Name; ordinal: number } | { kind: 'privateName'; name: Name; file: string };

export type Module = { kind: 'module'; name: string };
export type Extension = { kind: 'extension'; module: Module; extended: Context; signature: Signature | null };
export type Nominal = {
  kind: 'nominal';
  sort: 'class' | 'struct' | 'enum' | 'protocol' | 'alias';
  parent: Context;
  name: Name;
};
export type BoundType = { kind: 'bound'; base: Nominal; typeArguments: Type[] };

/** A function, initializer, deinitializer, variable or subscript. */
export type Member = {
  kind: 'member';
  sort: 'function' | 'initializer' | 'storage';
  parent: Context;
  name: Name;
  type: Type | null;
  /** One for each parameter, or none if no parameter has a label. */
  labels: string[];
  accessor?: string;
  /** What tells apart the private initializers of different files. */
  file?: string;
  /** Set where the member is the context of a bound local type. */
  typeArguments?: Type[];
};
export type Closure = { kind: 'closure'; parent: Context; isImplicit: boolean; ordinal: number; type: Type };
export type Static = { kind: 'static'; parent: Context };
/** Code without a name of its own, such as a default argument. Its title reads on into its parent. */
export type Unnamed = { kind: 'unnamed'; parent: Context; title: Phrase };
export type UnknownContext = { kind: 'unknownContext'; parent: Context; address: string };
/** Where in the source a macro was expanded. */
export type Location = { kind: 'location'; module: Module; title: Phrase };
export type Context =
  Module | Extension | Nominal | BoundType | Member | Closure | Static | Unnamed | UnknownContext | Location;

export type TupleElement = { label: string | null; type: Type; isVariadic: boolean };
export type Tuple = { kind: 'tuple'; elements: TupleElement[] };
export type FunctionType = {
  kind: 'function';
  convention: string | null;
  attributes: Phrase[];
  parameters: TupleElement[];
  effects: Phrase[];
  result: Type;
};
export type GenericParameter = { kind: 'parameter'; depth: number; index: number };
export type Existential = { kind: 'existential'; protocols: Type[]; superclass: Type | null; isClassBound: boolean };
export type Type =
  | Nominal
  | BoundType
  | Tuple
  | FunctionType
  | GenericParameter
  | Existential
  | { kind: 'builtin'; name: string }
  | { kind: 'generic'; signature: Signature; type: Type }
  | { kind: 'metatype'; instance: Type; isExistential: boolean; representation: string | null }
  | { kind: 'modified'; modifier: string; type: Type }
  /** A type that reads the same way in both forms. A compound one needs parentheses before `?` or `.Type`. */
  | { kind: 'spelled'; spelling: Phrase; isCompound: boolean };

export type Signature = {
  kind: 'signature';
  /** How many parameters each depth adds. */
  counts: number[];
  packs: GenericParameter[];
  requirements: Phrase[];
};
export type Conformance = { kind: 'conformance'; type: Type; protocol: Type; module: Module };

/** What the compiler made for `subject`: a thunk, a specialization, a piece of metadata. */
export type Artifact = {
  kind: 'artifact';
  subject: Printable | null;
  full: Phrase;
  short: Phrase;
  isSpecialization?: boolean;
};
/** A symbol that another one quotes in its mangled form. */
export type QuotedSymbol = { kind: 'quotedSymbol'; text: string };

/** Words with nodes between them. */
export type Phrase = { kind: 'phrase'; parts: (string | Printable)[] };

export type Printable = Name | Context | Type | Signature | Conformance | Artifact | QuotedSymbol | Phrase;

/** These wait on the stack for the operator that they belong to, and are never printed on their own. */
export type Operand =
  | { kind: 'emptyList' | 'separator' | 'variadic' | 'sendingResult' }
  | { kind: 'async' | 'sendable' | 'throws' | 'differentiable' | 'isolation'; spelling: Phrase }
  | { kind: 'requirement'; spelling: Phrase }
  | { kind: 'packMarker'; parameter: GenericParameter }
  | { kind: 'fileDiscriminator'; file: string }
  | { kind: 'opaqueDeclaration'; owner: Context }
  | { kind: 'conformanceReference' | 'conformancePath' | 'retroactiveConformance' };

export type Node = Printable | Operand;
export type NodeOf<Kind extends Node['kind']> = Node & { kind: Kind };

export const NAMES = ['identifier', 'localName', 'privateName'] as const;
export const CONTEXTS = [
  'module',
  'extension',
  'nominal',
  'bound',
  'member',
  'closure',
  'static',
  'unnamed',
  'unknownContext',
  'location',
] as const;
export const TYPES = [
  'nominal',
  'bound',
  'tuple',
  'function',
  'parameter',
  'existential',
  'builtin',
  'generic',
  'metatype',
  'modified',
  'spelled',
] as const;
/** What a whole symbol can stand for. */
export const SYMBOLS = [...CONTEXTS, ...TYPES, 'artifact'] as const;

export function isOneOf<Kind extends Node['kind']>(node: Node, kinds: readonly Kind[]): node is NodeOf<Kind> {
  return kinds.some((kind) => kind === node.kind);
}
