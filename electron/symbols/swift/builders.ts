import type { Artifact, Identifier, Module, Nominal, Phrase, Printable, Type } from './nodes';

type Part = string | number | Printable | null;

/** A template tag. A null leaves no trace. */
export function phrase(words: TemplateStringsArray, ...values: Part[]): Phrase {
  const parts = words.flatMap((word, index) => {
    const value = values[index] ?? '';
    return [word, typeof value === 'number' ? String(value) : value];
  });
  return { kind: 'phrase', parts };
}

export function joined(items: (string | Printable)[], separator = ', '): Phrase {
  return { kind: 'phrase', parts: items.flatMap((item, index) => (index === 0 ? [item] : [separator, item])) };
}

export const identifier = (text: string): Identifier => ({ kind: 'identifier', text });
export const moduleNamed = (name: string): Module => ({ kind: 'module', name });
export const builtin = (name: string): Type => ({ kind: 'builtin', name });
export const modified = (modifier: string, type: Type): Type => ({ kind: 'modified', modifier, type });
export const spelled = (spelling: Phrase): Type => ({ kind: 'spelled', spelling, isCompound: false });
export const compound = (spelling: Phrase): Type => ({ kind: 'spelled', spelling, isCompound: true });

export function artifact(subject: Printable | null, full: Phrase, short = full): Artifact {
  return { kind: 'artifact', subject, full, short };
}

export const SWIFT = moduleNamed('Swift');
export const IMPORTED = moduleNamed('__C');
export const SYNTHESIZED = moduleNamed('__C_Synthesized');

export function standardType(name: string, sort: Nominal['sort'] = 'struct'): Nominal {
  return { kind: 'nominal', sort, parent: SWIFT, name: identifier(name) };
}
