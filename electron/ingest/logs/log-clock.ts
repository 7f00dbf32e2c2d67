import type { LogEntry } from './log-line';

const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';
const DAY_US = 24 * 3600 * 1e6;
const STAMP =
  /^(?:(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d) |(?<monthName>\w{3}) +(?<dayOfMonth>\d+) )?(?<clock>\d\d:\d\d:\d\d)(?:[.,:](?<fraction>\d+))?(?: ?(?<zone>[+-]\d\d:?\d\d))?$/;

interface Moment {
  /** Microseconds since 1970 on the log's own wall clock. Stamps without a year or a date get made-up ones. */
  local: number;
  /** Microseconds ahead of UTC. */
  zone: number | null;
  hasDate: boolean;
  hasYear: boolean;
}

function parseStamp(stamp: string): Moment | null {
  const parts: Partial<Record<string, string>> | undefined = STAMP.exec(stamp)?.groups;
  if (!parts?.clock) return null;
  const { year, month, day, monthName, dayOfMonth, clock, fraction = '0', zone } = parts;
  const [hours, minutes, seconds] = clock.split(':').map(Number);
  const monthIndex = monthName ? MONTHS.indexOf(monthName) / 3 : Number(month ?? 1) - 1;
  const milliseconds = Date.UTC(
    Number(year ?? 2000),
    monthIndex,
    Number(day ?? dayOfMonth ?? 1),
    hours,
    minutes,
    seconds,
  );
  const zoneMinutes = zone && Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(-2));
  return {
    local: milliseconds * 1e3 + Math.round(Number(`0.${fraction}`) * 1e6),
    zone: typeof zoneMinutes === 'number' ? zoneMinutes * 60e6 : null,
    hasDate: Boolean(year ?? monthName),
    hasYear: Boolean(year),
  };
}

/** Turns the stamps of a log into run times, counted from its first entry. */
export class LogClock {
  private first: Moment | null = null;
  private latestEntry: LogEntry | null = null;

  see(entry: LogEntry): void {
    if (entry.stamp === '') return;
    this.first ??= parseStamp(entry.stamp);
    this.latestEntry = entry;
  }

  /** Unix milliseconds of the first entry, if its stamp has a date and a zone. */
  get startedAt(): number | null {
    return this.first?.hasYear && this.first.zone !== null ? (this.first.local - this.first.zone) / 1e3 : null;
  }

  /** The time of the latest entry, or null before the first. */
  now(): number | null {
    return this.latestEntry && this.timeOf(this.latestEntry.stamp);
  }

  /** A stamp without a zone is taken to be in that of the first entry. It may lie before that entry. */
  timeOf(stamp: string): number | null {
    const { first } = this;
    const moment = parseStamp(stamp);
    if (!first || !moment) return null;
    const zoneChange = first.zone !== null && moment.zone !== null ? moment.zone - first.zone : 0;
    let elapsed = moment.local - first.local - zoneChange;
    // A stamp without a date starts again at midnight, and one without a year on New Year's Day.
    if (!moment.hasDate || !first.hasDate || moment.hasYear !== first.hasYear)
      elapsed = ((((elapsed + DAY_US / 2) % DAY_US) + DAY_US) % DAY_US) - DAY_US / 2;
    else if (!moment.hasYear && elapsed < -180 * DAY_US) elapsed += 366 * DAY_US;
    return elapsed * 1e3;
  }
}
