import type { Unit } from '#shared/model';
import { formatWeight, plural } from '#shared/units';

/** A weight that stands alone, without a column heading to say what a bare number counts. */
export function weightWithUnit(weight: number, unit: Unit): string {
  return unit === 'samples'
    ? plural(weight, 'sample')
    : unit === 'count'
      ? plural(weight, 'event')
      : formatWeight(weight, unit);
}
