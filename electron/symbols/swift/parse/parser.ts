import { moduleNamed } from '../builders';
import { giveUp } from '../give-up';
import { CONTEXTS, isOneOf, NAMES, SYMBOLS, TYPES } from '../nodes';
import type { Context, Module, Name, Node, NodeOf, Printable, Signature, Type } from '../nodes';
import { Cursor, type Spellings } from './cursor';

/** An operator pops its operands, reads the characters that belong to it, and returns the node to push. */
export type Operator = (parser: Parser) => Node;
export type Operators = Spellings<Operator>;

/** Makes an operator of each entry of a table. */
export function operatorsFor<Entry>(table: Spellings<Entry>, read: (parser: Parser, entry: Entry) => Node): Operators {
  return Object.fromEntries(
    Object.entries(table).map(([spelling, entry]) => [spelling, (parser: Parser) => read(parser, entry)]),
  );
}

/** Repeat counts let a short name push without end. */
const MAX_PUSHES = 20_000;

/** The stack machine that reads the postfix grammar of Swift 4 and later. */
export class Parser extends Cursor {
  /** The pieces of earlier identifiers that later ones may refer to. */
  readonly words: string[] = [];
  private readonly substitutions: Node[] = [];
  private readonly stack: Node[] = [];
  private pushes = 0;

  /** Swift 4.0 keeps argument labels in the tuple of parameters, and later versions put them after the name. */
  constructor(
    text: string,
    readonly hasLabelsInTypes: boolean,
  ) {
    super(text);
  }

  get isStackEmpty(): boolean {
    return this.stack.length === 0;
  }

  /** Makes the node the target of the next free back-reference. */
  remember<Remembered extends Node>(node: Remembered): Remembered {
    this.substitutions.push(node);
    return node;
  }

  recall(index: number): Node {
    return this.substitutions.at(index) ?? giveUp();
  }

  push(node: Node, times = 1): void {
    this.pushes += times;
    if (times < 0 || this.pushes > MAX_PUSHES) giveUp();
    for (let count = 0; count < times; count++) this.stack.push(node);
  }

  popIf<Kind extends Node['kind']>(...kinds: Kind[]): NodeOf<Kind> | null {
    const top = this.stack.at(-1);
    if (top === undefined || !isOneOf(top, kinds)) return null;
    this.stack.pop();
    return top;
  }

  pop<Kind extends Node['kind']>(...kinds: Kind[]): NodeOf<Kind> {
    return this.popIf(...kinds) ?? giveUp();
  }

  /** Pops for as long as the kinds match. Like all lists here, the result is in the order of the name. */
  popAll<Kind extends Node['kind']>(...kinds: Kind[]): NodeOf<Kind>[] {
    const nodes: NodeOf<Kind>[] = [];
    for (let node = this.popIf(...kinds); node !== null; node = this.popIf(...kinds)) nodes.push(node);
    return nodes.reverse();
  }

  /** A list is `y` if empty, and otherwise has a `_` after its first item. */
  popList<Item>(popItem: (parser: Parser) => Item): Item[] {
    if (this.popIf('emptyList')) return [];
    const items: Item[] = [];
    for (let isFirst = false; !isFirst;) {
      isFirst = this.popIf('separator') !== null;
      items.push(popItem(this));
    }
    return items.reverse();
  }

  popText(): string {
    return this.pop('identifier').text;
  }

  popName(): Name {
    return this.pop(...NAMES);
  }

  popType(): Type {
    return this.pop(...TYPES);
  }

  popTypeList(): Type[] {
    return this.popList(() => this.popType());
  }

  popSignature(): Signature | null {
    return this.popIf('signature');
  }

  /** Only its place shows that an identifier names a module. */
  popModule(): Module {
    return this.popIf('module') ?? moduleNamed(this.popText());
  }

  popContext(): Context {
    return this.popIf(...CONTEXTS) ?? this.popModule();
  }

  popSymbol(): Printable {
    return this.popIf(...SYMBOLS) ?? this.popModule();
  }

  /** Where nothing but a protocol can stand, its `P` is left out. */
  popProtocol(): Type {
    const known = this.popIf('nominal');
    if (known) return known.sort === 'protocol' ? known : giveUp();
    const name = this.popName();
    return { kind: 'nominal', sort: 'protocol', name, parent: this.popContext() };
  }
}
