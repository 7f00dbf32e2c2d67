/** Only the predefined and numeric entities are decoded. */
export const withoutEntities = (text: string): string =>
  text.includes('&') ? text.replace(/&(#x[0-9a-f]{1,6}|#\d{1,7}|[a-z]{2,4});/gi, decodeEntity) : text;

const PREDEFINED_ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

function decodeEntity(entity: string, name: string): string {
  if (!name.startsWith('#')) return PREDEFINED_ENTITIES.get(name) ?? entity;
  const codePoint = Number(`0${name.slice(1)}`);
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : entity;
}
