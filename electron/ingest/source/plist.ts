import { SaxesParser } from 'saxes';
import { InputError } from '../input-error';
import { BinaryPlist, isBinaryPlist } from '../profiles/trace-bundle/archive/binary-plist';
import type { Head } from './input';
import { checkNesting, MAX_PLIST_VALUES } from './limits';

const damaged = (): InputError => new InputError('The property list is cut off or damaged. Copy it again.');

export const isPlist = ({ bytes, text }: Head): boolean =>
  isBinaryPlist(bytes) || /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*)?<(?:!DOCTYPE )?plist\b/.test(text);

/**
 * An XML or binary property list as JSON would have it. Dictionaries have no prototype, data is a Buffer, and a date
 * is seconds since 2001.
 */
export function parsePlist(bytes: Buffer): unknown {
  try {
    return isBinaryPlist(bytes) ? fromBinary(new BinaryPlist(bytes)) : fromXml(bytes.toString('utf8').trim());
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
}

const newDictionary = (): Record<string, unknown> => Object.create(null);

function fromBinary(plist: BinaryPlist): unknown {
  let count = 0;
  // Objects can be shared, so a small file can describe an endless tree.
  const valueAt = (reference: number, depth: number): unknown => {
    checkNesting(depth);
    if (++count > MAX_PLIST_VALUES) throw damaged();
    const value = plist.object(reference);
    if (Array.isArray(value)) return value.map((item) => valueAt(item, depth + 1));
    if (!(value instanceof Map)) return typeof value === 'bigint' ? Number(value) : value;
    const dictionary = newDictionary();
    for (const [key, item] of value) dictionary[key] = valueAt(item, depth + 1);
    return dictionary;
  };
  return valueAt(plist.top, 0);
}

const SCALARS = new Map<string, (text: string) => unknown>([
  ['string', (text) => text],
  ['integer', Number],
  ['real', Number],
  ['true', () => true],
  ['false', () => false],
  ['data', (text) => Buffer.from(text, 'base64')],
  ['date', (text) => (Date.parse(text) - Date.UTC(2001, 0)) / 1000],
]);

function fromXml(xml: string): unknown {
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let [key, text, isWhole] = ['', '', false];
  const add = (value: unknown): void => {
    const container = open[open.length - 1];
    if (Array.isArray(container)) container.push(value);
    else container[key] = value;
  };
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => {
    text = '';
    if (name !== 'dict' && name !== 'array') return;
    const container = name === 'dict' ? newDictionary() : [];
    add(container);
    checkNesting(open.push(container));
  });
  parser.on('text', (part) => (text += part));
  parser.on('cdata', (part) => (text += part));
  parser.on('closetag', ({ name }) => {
    const parse = SCALARS.get(name);
    if (parse) add(parse(text));
    else if (name === 'key') key = text;
    else if (name === 'plist') isWhole = true;
    else open.pop();
  });
  // Apple writes control characters as they are, which XML forbids.
  parser.on('error', ({ message }) => {
    if (!isWhole && !/disallowed character/.test(message)) throw damaged();
  });
  parser.write(xml).close();
  if (!isWhole) throw damaged();
  return top[0];
}
