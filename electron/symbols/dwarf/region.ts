import { BoundedCache } from './bounded-cache';
import { DamagedSymbolsError } from './damaged-symbols-error';

/** A file that is read a piece at a time. */
export interface RangeFile {
  size: number;
  read(offset: number, length: number): Buffer;
}

export const PAGE_SIZE = 4096;
const CACHED_PAGES = 4096;

/** A named stretch of a file. All the regions of a file share one cache of its pages. */
export class Region {
  private constructor(
    readonly name: string,
    readonly start: number,
    readonly size: number,
    readonly pages: BoundedCache<Buffer>,
  ) {}

  static of(file: RangeFile): Region {
    const readPage = (page: number): Buffer => {
      const length = Math.min(PAGE_SIZE, file.size - page * PAGE_SIZE);
      const bytes = file.read(page * PAGE_SIZE, length);
      if (bytes.length < length) throw new DamagedSymbolsError('The file became shorter while it was being read.');
      return bytes;
    };
    return new Region('the file', 0, file.size, new BoundedCache(CACHED_PAGES, readPage));
  }

  /** `name` should read well inside a sentence. */
  part(name: string, offset: number, size: number): Region {
    if (offset + size > this.size) throw new DamagedSymbolsError(`The end of ${name} lies outside ${this.name}.`);
    return new Region(name, this.start + offset, size, this.pages);
  }
}
