// A team has no field for the day of its game, so that is kept at the end of its name: "Rovers away (2027-01-09)".

export interface DatedName {
  readonly name: string;
  /** As `2027-01-09`, or empty. */
  readonly date: string;
}

const WEEK_MS = 7 * 24 * 60 * 60 * 1000;

export function parseDatedName(text: string): DatedName {
  const [, name, date] = /^(.+) \((\d{4}-\d\d-\d\d)\)$/s.exec(text) ?? [];
  const isDate = name && date && new Date(date).toJSON()?.startsWith(date);
  return isDate ? { name, date } : { name: text, date: '' };
}

/** An empty name stays empty, for the server to refuse. */
export function joinDatedName({ name, date }: DatedName): string {
  return name.trim() && date ? `${name.trim()} (${date})` : name;
}

export function aWeekAfter(date: string): string {
  return date && new Date(Date.parse(date) + WEEK_MS).toJSON().slice(0, 10);
}

/** Takes a date as above, or an instant. */
export function formatDay(day: string | Date): string {
  const local = typeof day === 'string' && day.length === 10 ? `${day}T00:00` : day;
  return new Date(local).toLocaleDateString('en-GB', { dateStyle: 'full' });
}
