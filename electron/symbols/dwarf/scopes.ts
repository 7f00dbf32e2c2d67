import { codeRanges } from './code-ranges';
import { Attribute, Tag } from './constants';
import { RangeIndex } from './range-index';
import type { Attributes, Unit } from './unit';

/** A function's code, or a call that was inlined into it. */
export interface Scope {
  /** The position of its entry in .debug_info. */
  entry: number;
  callFile: number | undefined;
  callLine: number;
  callColumn: number;
  inlined: RangeIndex<Scope> | null;
  /** Undefined until first asked for. */
  name: string | null | undefined;
}

/** The functions of one unit that have code, however deep in modules, namespaces and types they lie. */
export class Scopes {
  readonly functions = new RangeIndex<Scope>();
  rangeCount = 0;

  constructor(unit: Unit) {
    const cursor = unit.entries();
    const abbreviations = unit.abbreviations();
    /** For each open entry, the scope that its children's code belongs to. */
    const open: (Scope | null)[] = [];
    while (cursor.remaining > 0) {
      const entry = cursor.position;
      const abbreviation = unit.readAbbreviation(cursor, abbreviations);
      if (!abbreviation) {
        open.pop();
        continue;
      }
      let scope = open.at(-1) ?? null;
      if (abbreviation.tag === Tag.subprogram) {
        scope = this.add(unit, entry, unit.readAttributes(cursor, abbreviation), this.functions);
      } else if (abbreviation.tag === Tag.inlinedSubroutine && scope) {
        scope.inlined ??= new RangeIndex();
        scope = this.add(unit, entry, unit.readAttributes(cursor, abbreviation), scope.inlined);
      } else {
        unit.skipAttributes(cursor, abbreviation);
      }
      if (abbreviation.hasChildren) open.push(scope);
    }
    // Some compilers leave out the mark that closes the unit's own entry.
    if (open.length > 1) throw unit.damaged('entries that are cut short');
  }

  /** Outermost first. */
  at(offset: number): Scope[] {
    const scopes: Scope[] = [];
    for (let scope = this.functions.at(offset); scope; scope = scope.inlined?.at(offset)) scopes.push(scope);
    return scopes;
  }

  private add(unit: Unit, entry: number, attributes: Attributes, index: RangeIndex<Scope>): Scope | null {
    const ranges = codeRanges(unit, attributes);
    if (ranges.length === 0) return null;
    this.rangeCount += ranges.length;
    // Entries that all point at one long list would otherwise fill memory.
    const bytesForRanges = unit.end - unit.start + unit.sections.ranges.size + unit.sections.rnglists.size;
    if (this.rangeCount > bytesForRanges) throw unit.damaged('more address ranges than the file has room for');

    const scope: Scope = {
      entry,
      callFile: attributes.get(Attribute.callFile)?.raw,
      callLine: attributes.get(Attribute.callLine)?.raw ?? 0,
      callColumn: attributes.get(Attribute.callColumn)?.raw ?? 0,
      inlined: null,
      name: undefined,
    };
    for (const range of ranges) index.add(range, scope);
    return scope;
  }
}
