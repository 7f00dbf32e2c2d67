import { identifier, IMPORTED, joined, modified, moduleNamed, phrase, spelled, SWIFT, SYNTHESIZED } from '../builders';
import { giveUp, MAX_DEPTH } from '../give-up';
import type { Context, Module, Name, Nominal, Phrase, Signature, TupleElement, Type } from '../nodes';
import { bind } from './bound-types';
import { readBuiltin, readSize, vectorOf } from './builtin-types';
import { Cursor, type Spellings } from './cursor';
import { parametersOf } from './function-types';
import { FIRST_PARAMETER, readCounts, readParameter } from './generics';
import { decodePunycode } from './punycode';
import { OLD_STANDARD_TYPES } from './standard-types';

const NOMINAL_SORTS = { C: 'class', V: 'struct', O: 'enum' } as const;
const MODULES = { s: SWIFT, So: IMPORTED, SC: SYNTHESIZED };

/** A phrase is the name of an associated type. */
type Substitution = Module | Nominal | Phrase;

/** Reads what follows `_Tt`. The Objective-C runtime still knows Swift's types by this prefix grammar of Swift 3. */
export function parseOldType(text: string): Type {
  const parser = new OldTypeParser(text);
  const type = parser.type();
  return parser.isAtEnd ? type : giveUp();
}

const TYPES: Spellings<(parser: OldTypeParser) => Type> = {
  B: readBuiltin,
  Bv: (parser) => vectorOf(readSize(parser), parser.type()),
  a: (parser) => parser.nominal('alias'),
  G: (parser) => parser.boundType(),
  P: (parser) => parser.existential(),
  M: (parser) => parser.metatype(false),
  PM: (parser) => parser.metatype(true),
  T: (parser) => parser.tuple(false),
  t: (parser) => parser.tuple(true),
  F: (parser) => parser.functionType(null),
  f: (parser) => parser.functionType(null),
  b: (parser) => parser.functionType('@convention(block)'),
  c: (parser) => parser.functionType('@convention(c)'),
  K: (parser) => parser.functionType('@autoclosure'),
  u: (parser) => parser.genericType(),
  x: () => FIRST_PARAMETER,
  q: (parser) => parser.parameter(),
  w: (parser) => spelled(phrase`${parser.parameter()}.${parser.associatedTypeName()}`),
  W: (parser) => spelled(joined([parser.parameter(), ...parser.listOf(() => parser.associatedTypeName())], '.')),
  ERR: () => spelled(phrase`<ERROR TYPE>`),
  R: (parser) => modified('inout', parser.type()),
  Xo: (parser) => modified('unowned', parser.type()),
  Xw: (parser) => modified('weak', parser.type()),
};

class OldTypeParser extends Cursor {
  private readonly substitutions: Substitution[] = [];
  private depth = 0;

  type(): Type {
    return this.nested(() => this.acceptOneOf(TYPES)?.(this) ?? this.namedType());
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) giveUp();
    const result = read();
    this.depth--;
    return result;
  }

  listOf<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept('_')) items.push(read());
    return items;
  }

  private remember<Remembered extends Substitution>(node: Remembered): Remembered {
    this.substitutions.push(node);
    return node;
  }

  private recall(): Substitution {
    return this.substitutions.at(this.index()) ?? giveUp();
  }

  private spelling(): string {
    const isUnicode = this.accept('X');
    const text = this.take(this.natural() || giveUp());
    return isUnicode ? decodePunycode(text) : text;
  }

  private name(): Name {
    if (this.accept('L')) return { kind: 'localName', ordinal: this.index() + 1, name: identifier(this.spelling()) };
    if (this.accept('P')) return { kind: 'privateName', file: this.spelling(), name: identifier(this.spelling()) };
    return identifier(this.spelling());
  }

  private context(): Context {
    return this.nested(() => {
      const sort = this.acceptOneOf(NOMINAL_SORTS);
      if (sort) return this.nominal(sort);
      if (this.accept('E'))
        return { kind: 'extension', module: this.module(), extended: this.context(), signature: null };
      if (this.accept('F')) {
        return {
          kind: 'member',
          sort: 'function',
          parent: this.context(),
          name: this.name(),
          type: this.type(),
          labels: [],
        };
      }
      const known = this.acceptOneOf(MODULES);
      if (known) return known;
      if (!this.accept('S')) return this.remember(moduleNamed(this.spelling()));
      const earlier = this.acceptOneOf(OLD_STANDARD_TYPES) ?? this.recall();
      return earlier.kind === 'phrase' ? giveUp() : earlier;
    });
  }

  private module(): Module {
    const context = this.context();
    return context.kind === 'module' ? context : giveUp();
  }

  nominal(sort: Nominal['sort'], parent = this.context()): Nominal {
    return this.remember({ kind: 'nominal', sort, parent, name: this.name() });
  }

  private namedType(): Nominal {
    const context = this.context();
    return context.kind === 'nominal' ? context : giveUp();
  }

  /** The type and each type around it have a list of arguments. */
  boundType(): Type {
    const base = this.namedType();
    const lists: Type[][] = [];
    for (let level: Context = base; level.kind === 'nominal'; level = level.parent) {
      lists.push(this.listOf(() => this.type()));
    }
    return lists.some((list) => list.length > 0) ? bind(base, lists) : giveUp();
  }

  /** A class, or a protocol, which has no letter of its own here. */
  private constraint(): Nominal {
    const context = this.context();
    return context.kind === 'nominal' ? context : this.nominal('protocol', context);
  }

  parameter(): Type {
    return readParameter(this, 'x');
  }

  associatedTypeName(): Phrase {
    if (this.accept('S')) {
      const earlier = this.recall();
      return earlier.kind === 'phrase' ? earlier : giveUp();
    }
    const protocol = this.accept('P') ? phrase`${this.constraint()}.` : null;
    return this.remember(phrase`${protocol}${this.spelling()}`);
  }

  private requirement(): Phrase {
    const subject = /[wW]/.test(this.peek()) ? this.type() : this.parameter();
    return this.accept('z') ? phrase`${subject} == ${this.type()}` : phrase`${subject}: ${this.constraint()}`;
  }

  genericType(): Type {
    const counts = readCounts(this);
    const requirements: Phrase[] = [];
    if (this.accept('R')) while (this.peek() !== 'r') requirements.push(this.requirement());
    this.expect('r');
    const signature: Signature = {
      kind: 'signature',
      counts: counts.length > 0 ? counts : [1],
      packs: [],
      requirements,
    };
    return { kind: 'generic', signature, type: this.type() };
  }

  existential(): Type {
    const protocols = this.listOf(() => this.constraint());
    return { kind: 'existential', protocols, superclass: null, isClassBound: false };
  }

  metatype(isExistential: boolean): Type {
    return { kind: 'metatype', instance: this.type(), isExistential, representation: null };
  }

  tuple(endsVariadic: boolean): Type {
    const elements = this.listOf((): TupleElement => {
      const label = this.isAtDigit ? this.spelling() : null;
      return { label, type: this.type(), isVariadic: endsVariadic && this.peek() === '_' };
    });
    return { kind: 'tuple', elements };
  }

  functionType(convention: string | null): Type {
    const effects = this.accept('z') ? [phrase`throws`] : [];
    const parameters = parametersOf(this.type());
    return { kind: 'function', convention, attributes: [], parameters, effects, result: this.type() };
  }
}
