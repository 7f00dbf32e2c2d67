import { InputError } from './input-error';
import type { DocumentFormat, Reader } from './reader';
import { wholeOf } from './source/bundle';
import { isPlist, parsePlist } from './source/plist';
import { SUPPORTED_FORMATS } from './supported-formats';

/** Takes any property list, and tells the formats apart by their shape. */
export const plistReader = (formats: DocumentFormat[]): Reader => ({
  id: 'plist',
  detect: isPlist,

  async read(input, run) {
    const document = parsePlist(await wholeOf(input.chunks));
    const format = formats.find((candidate) => candidate.matches(document));
    if (!format) throw new InputError(`This property list is of no kind that Tracedeck knows. ${SUPPORTED_FORMATS}`);
    run.formats.delete('plist');
    run.formats.add(format.id);
    format.add(document, run);
  },
});
