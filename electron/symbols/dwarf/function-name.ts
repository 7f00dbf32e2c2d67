import { Attribute } from './constants';
import { isPlaceholder } from './source-frame';
import type { Unit } from './unit';
import type { Units } from './units';

/** Real chains have three links: inlined call, abstract function, declaration. */
const LONGEST_CHAIN = 32;

/** The first linkage name along the entry's origins and declarations, or failing that the first plain name. */
export function functionName(units: Units, firstUnit: Unit, firstEntry: number): string | null {
  let plainName: string | null = null;
  let unit = firstUnit;
  let entry = firstEntry;
  for (let links = 0; links < LONGEST_CHAIN; links++) {
    const cursor = unit.entries(entry);
    const abbreviation = unit.readAbbreviation(cursor);
    if (!abbreviation) throw cursor.damaged('a reference to no entry');
    const attributes = unit.readAttributes(cursor, abbreviation);

    const linkage = attributes.get(Attribute.linkageName) ?? attributes.get(Attribute.mipsLinkageName);
    const linkageName = meaningful(unit.string(linkage));
    if (linkageName) return linkageName;
    plainName ??= meaningful(unit.string(attributes.get(Attribute.name)));

    const next = unit.reference(attributes.get(Attribute.abstractOrigin) ?? attributes.get(Attribute.specification));
    if (next === null) return plainName;
    if (next < unit.start || next >= unit.end) unit = units.holding(next);
    entry = next;
  }
  throw firstUnit.damaged('a function whose declarations refer to each other in a circle');
}

const meaningful = (name: string | null): string | null => (name && !isPlaceholder(name) ? name : null);
