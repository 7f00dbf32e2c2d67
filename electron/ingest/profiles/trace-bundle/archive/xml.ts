import { SaxesParser } from 'saxes';
import { Undecodable } from '../undecodable';
import { BinaryPlist, isBinaryPlist } from './binary-plist';

export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
}

/** Every element of a document, in order. */
export function xmlElements(bytes: Buffer): XmlElement[] {
  const elements: XmlElement[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ name, attributes }));
  parser.on('error', () => {
    throw new Undecodable('a schema is cut off or damaged');
  });
  parser.write(bytes.toString('utf8').trim()).close();
  return elements;
}

/** A property list that is an array of strings. */
export function plistStrings(bytes: Buffer): string[] {
  if (isBinaryPlist(bytes)) {
    const plist = new BinaryPlist(bytes);
    const array = plist.object(plist.top);
    const items = Array.isArray(array) ? array.map((reference) => plist.object(reference)) : [];
    return items.map((item) => (typeof item === 'string' ? item : ''));
  }

  const strings: string[] = [];
  let text = '';
  const parser = new SaxesParser();
  parser.on('opentag', () => (text = ''));
  parser.on('text', (part) => (text += part));
  parser.on('closetag', ({ name }) => name === 'string' && strings.push(text));
  // Apple writes the control characters of log messages as they are, which XML forbids.
  parser.on('error', () => {});
  parser.write(bytes.toString('utf8')).close();
  return strings;
}
