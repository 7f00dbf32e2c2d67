import { identifier } from '../builders';
import { giveUp } from '../give-up';
import type { Identifier, Node } from '../nodes';
import type { Spellings } from './cursor';
import { operatorsFor, type Operators, type Parser } from './parser';
import { decodePunycode } from './punycode';

const LETTERS = 26;
const MAX_IDENTIFIER_LENGTH = 16_384;
const MAX_OPERATOR_LENGTH = 64;

/** A word runs up to an underscore, or to a capital that follows anything but a capital. */
const WORD = /[A-Z]+[^A-Z_]*|[^\dA-Z_][^A-Z_]*/g;

// prettier-ignore
const OPERATOR_CHARACTERS: Spellings<string | undefined> = {
  a: '&', c: '@', d: '/', e: '=', g: '>', l: '<', m: '*', n: '!',
  o: '|', p: '+', q: '?', r: '%', s: '-', t: '~', x: '^', z: '.',
};

export function readIdentifier(parser: Parser): Identifier {
  if (parser.accept('00')) return parser.remember(identifier(readUnicode(parser)));
  return parser.remember(identifier(parser.accept('0') ? readWithWordReferences(parser) : readLiteral(parser)));
}

function readUnicode(parser: Parser): string {
  const length = parser.natural() || giveUp();
  parser.accept('_');
  return decodePunycode(parser.take(length));
}

function readLiteral(parser: Parser): string {
  const text = parser.take(parser.natural() || giveUp());
  for (const word of text.match(WORD) ?? []) {
    if (word.length > 1 && parser.words.length < LETTERS) parser.words.push(word);
  }
  return text;
}

function readWithWordReferences(parser: Parser): string {
  let text = '';
  for (let isLast = false; !isLast;) {
    if (parser.isAtDigit) text += readLiteral(parser);
    const reference = readLetter(parser);
    text += parser.words.at(reference.index) ?? giveUp();
    if (text.length > MAX_IDENTIFIER_LENGTH) giveUp();
    isLast = reference.isLast;
  }
  return parser.accept('0') ? text : text + readLiteral(parser);
}

/** A run of references is spelled in small letters and ends with a capital. */
function readLetter(parser: Parser): { index: number; isLast: boolean } {
  const letter = parser.take();
  const index = parseInt(letter, 36) - 10;
  return index >= 0 ? { index, isLast: letter <= 'Z' } : giveUp();
}

function readBackReferences(parser: Parser): Node {
  for (;;) {
    const number = parser.isAtDigit ? parser.natural() : null;
    if (parser.accept('_')) return parser.recall(LETTERS + (number === null ? 0 : number + 1));
    const { index, isLast } = readLetter(parser);
    const node = parser.recall(index);
    parser.push(node, (number ?? 1) - 1);
    if (isLast) return node;
    parser.push(node);
  }
}

function readOperatorName(parser: Parser, fixity: string): Identifier {
  const letters = parser.popText();
  if (letters.length > MAX_OPERATOR_LENGTH) giveUp();
  const symbols = letters.replace(/\p{ASCII}/gu, (letter) => OPERATOR_CHARACTERS[letter] ?? giveUp());
  return identifier(`${symbols} ${fixity}`);
}

function readLocalOrRelatedName(parser: Parser): Node {
  if (/[a-jA-J]/.test(parser.peek())) return identifier(`related decl '${parser.take()}' for ${parser.popText()}`);
  return { kind: 'localName', name: parser.popName(), ordinal: parser.index() + 1 };
}

export const NAME_OPERATORS: Operators = {
  A: readBackReferences,
  L: readLocalOrRelatedName,
  LL: (parser) => ({ kind: 'privateName', file: parser.popText(), name: parser.popName() }),
  Ll: (parser) => ({ kind: 'fileDiscriminator', file: parser.popText() }),
  ...operatorsFor({ oi: 'infix', op: 'prefix', oP: 'postfix' }, readOperatorName),
};
