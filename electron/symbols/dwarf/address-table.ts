import { Cursor } from './cursor';
import { RangeIndex } from './range-index';
import { readVersion, takeContribution, type Sections } from './sections';

/** Reads .debug_aranges, which gives the start of the unit for some, all or none of the code. */
export function readAddressTable({ aranges, textAddress }: Sections): RangeIndex<number> {
  const unitStarts = new RangeIndex<number>();
  const cursor = new Cursor(aranges);
  while (cursor.remaining > 0) {
    const setStart = cursor.position;
    const { body, offsetSize } = takeContribution(cursor);
    readVersion(body);
    const unitStart = body.unsigned(offsetSize);
    const addressSize = body.u8();
    const segmentSize = body.u8();
    if (addressSize === 0 || segmentSize !== 0) throw body.damaged('an address table of an unknown layout');

    const pairSize = 2 * addressSize;
    body.skip((pairSize - ((body.position - setStart) % pairSize)) % pairSize);
    while (body.remaining >= pairSize) {
      const start = Number(body.address(addressSize) - textAddress);
      unitStarts.add({ start, end: start + body.unsigned(addressSize) }, unitStart);
    }
  }
  return unitStarts;
}
