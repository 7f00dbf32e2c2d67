import { readAbbreviations } from './abbreviations';
import { BoundedCache } from './bounded-cache';
import { Cursor } from './cursor';
import { lastAtOrBelow } from './range-index';
import { readVersion, takeContribution, type Sections } from './sections';
import { Unit } from './unit';

const CACHED_UNITS = 4096;
const CACHED_ABBREVIATIONS = 100_000;

/** The units of .debug_info. Each gives the start of the next, so they are found only as far as needed. */
export class Units {
  private readonly starts: number[] = [];
  private exploredTo = 0;
  private readonly units: BoundedCache<Unit>;

  constructor(private readonly sections: Sections) {
    const abbreviations = new BoundedCache(
      CACHED_ABBREVIATIONS,
      (offset) => readAbbreviations(new Cursor(sections.abbrev, offset)),
      (table) => table.size + 1,
    );
    this.units = new BoundedCache(CACHED_UNITS, (start) => new Unit(sections, start, (at) => abbreviations.get(at)));
  }

  startingAt(start: number): Unit {
    return this.units.get(start);
  }

  holding(position: number): Unit {
    while (this.exploredTo <= position) this.findNext();
    return this.startingAt(this.starts[lastAtOrBelow(this.starts.length, (index) => this.starts[index], position)]);
  }

  *all(): Generator<Unit> {
    while (this.exploredTo < this.sections.info.size) this.findNext();
    for (const start of this.starts) yield this.startingAt(start);
  }

  private findNext(): void {
    const { body } = takeContribution(new Cursor(this.sections.info, this.exploredTo));
    readVersion(body);
    this.starts.push(this.exploredTo);
    this.exploredTo = body.end;
  }
}
