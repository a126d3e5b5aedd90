// Maps columns to fields by exact heading or by `--map`. Under `--adopt`, adopt/detect-columns.ts infers the rest.

import { ATTRIBUTE_NAMES } from '../../domain/attributes.js';
import { findWord, spelling } from '../../domain/sport/names.js';
import { nameIn, namesOf, type Sport } from '../../domain/sport/sport.js';
import { unreadable } from '../1-file/errors.js';

export const OWN_ROLES = ['id', ...ATTRIBUTE_NAMES, 'team', 'teams'] as const;
const MAPPABLE_ROLES = [...OWN_ROLES, 'firstName', 'lastName', 'spareName', 'number'] as const;
export const COLUMN_ROLES = [...MAPPABLE_ROLES, 'skill'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** A sport may have a skill of the same name, and a sheet may use the heading for something of its own. */
export function isDetail(role: ColumnRole | undefined): boolean {
  return role === 'available' || role === 'tags' || role === 'number';
}

/** Several columns may give these: a player has the tags of all, and is available if all agree. */
export function mayRepeat(role: ColumnRole): boolean {
  return role === 'available' || role === 'tags';
}

/** What a column can hold. */
export interface Meaning {
  readonly role: ColumnRole;
  /** For a rating. Under `--adopt` it may be the label of a skill that is not in the sport yet. */
  readonly skill?: string;
  /** Whether a lower number is better, or a yes means that the player is not available. */
  readonly isReversed?: boolean;
}

export interface SheetColumn extends Partial<Meaning> {
  readonly index: number;
  readonly heading: string;
  /** Why it is ignored, or how it came to be read as it is. */
  readonly reason?: string;
  readonly isGuess?: boolean;
  readonly isMapped?: boolean;
  readonly isRemembered?: boolean;
  /** Whether it is ignored only in this import, so that nothing is learned about it. */
  readonly isPassedOver?: boolean;
  /** A reversed rating is this number less the cell's. */
  readonly pivot?: number;
  readonly marking?: Marking;
}

/** The `--map` options, keyed by the `spelling` of the heading. Null ignores the column. */
export type Mapping = ReadonlyMap<string, Meaning | null>;

/** Fallback headings, each used only if no column has the role's own name. */
const OTHER_HEADINGS: ReadonlyMap<string, ColumnRole> = new Map([
  ['player', 'name'],
  ['playername', 'name'],
  ['fullname', 'name'],
  ['pos', 'position'],
  ['positions', 'position'],
  ['teamname', 'team'],
]);

/** A meaning as headings, `--map` and the report spell it. */
export function mapNameOf({ role, skill }: Meaning): string {
  return skill ?? role.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function meaningOf(text: string, sport: Sport, roles: readonly ColumnRole[]): Meaning | undefined {
  const exact = nameIn(sport.skills, text);
  const role = exact ? undefined : roles.find((each) => spelling(each) === spelling(text));
  const skill = exact ?? findWord(sport.skills, text)?.name;
  // An export adds an underscore to the heading of an attribute whose name a skill has.
  if (role && !(skill && isDetail(role) && !text.endsWith('_'))) return { role };
  return skill ? { role: 'skill', skill } : undefined;
}

export function fieldsToChooseFrom(sport: Sport): string {
  return ['id', 'name', 'position', 'team', ...namesOf(sport.skills)].join(', ');
}

/** Parses `sprint_speed=speed`. With `mayAdd`, a field that the sport lacks is a new skill. */
export function parseMapping(pairs: readonly string[], sport: Sport, mayAdd: boolean): Mapping {
  const mapping = new Map<string, Meaning | null>();
  for (const pair of pairs) {
    const at = pair.lastIndexOf('=');
    const written = pair.slice(at + 1).trim();
    const field = written.replace(/^-/, '');
    const added = mayAdd && field !== '' ? ({ role: 'skill', skill: field } as const) : undefined;
    const plain = spelling(field) === 'ignore' ? null : (meaningOf(field, sport, MAPPABLE_ROLES) ?? added);
    const meaning: Meaning | null | undefined = plain && field !== written ? { ...plain, isReversed: true } : plain;
    if (at < 1 || meaning === undefined) {
      throw unreadable(
        `Invalid value for map: ${pair}. Write COLUMN=FIELD, where FIELD is one of ${fieldsToChooseFrom(sport)} or ignore.`,
      );
    }
    if (meaning?.isReversed && meaning.role !== 'skill' && meaning.role !== 'available')
      throw unreadable(`Invalid value for map: ${pair}. Only a skill or available can be reversed.`);
    const heading = spelling(pair.slice(0, at));
    if (mapping.has(heading) && JSON.stringify(mapping.get(heading)) !== JSON.stringify(meaning))
      throw unreadable(`The column "${pair.slice(0, at)}" is mapped twice.`);
    mapping.set(heading, meaning);
  }
  return mapping;
}

/** What `--map` calls a column. One without a heading goes by its place. */
export function nameOfColumn({ heading, index }: SheetColumn): string {
  return heading || `Column ${index + 1}`;
}

export function mapKeyOf(column: SheetColumn): string {
  return spelling(nameOfColumn(column));
}

export function assertMappedColumnsExist(headings: readonly string[], mapping: Mapping): void {
  const absent = [...mapping.keys()].find(
    (name) => !headings.some((heading, index) => mapKeyOf({ heading, index }) === name),
  );
  if (absent !== undefined)
    throw unreadable(
      `--map names the column "${absent}", which the file does not have. It has: ${headings.join(', ')}.`,
    );
}

/** What a heading may mean, indexed by precedence: by `--map`, by a field's name, and by an alias. */
function meaningsOf(heading: string, mapping: Pick<Mapping, 'get'>, sport: Sport): (Meaning | undefined)[] {
  const mapped = mapping.get(spelling(heading));
  if (mapped !== undefined) return [mapped ?? undefined];
  const meaning = heading === '' ? undefined : meaningOf(heading, sport, OWN_ROLES);
  const other = OTHER_HEADINGS.get(spelling(heading));
  const isAlias =
    meaning?.skill !== undefined &&
    sport.skills.some(
      ({ name, label }) => name === meaning.skill && ![name, label].map(spelling).includes(spelling(heading)),
    );
  if (meaning) return isAlias ? [undefined, undefined, meaning] : [undefined, meaning];
  return [undefined, undefined, other && { role: other }];
}

/** The fields that a row's cells name, if it were the header. */
export function fieldsNamed(cells: readonly string[], mapping: Pick<Mapping, 'get'>, sport: Sport): Set<string> {
  const meanings = cells.flatMap((cell) => meaningsOf(cell, mapping, sport));
  return new Set(meanings.filter((meaning) => meaning !== undefined).map(mapNameOf));
}

export function duplicateColumnError(first: SheetColumn, second: SheetColumn, field: string): Error {
  const both = `${first.index + 1} ("${first.heading}") and ${second.index + 1} ("${second.heading}")`;
  return unreadable(`Columns ${both} both hold ${field}. Remove or rename one.`);
}

/** Assigns each field to the column whose heading has the highest precedence for it. */
export function columnsByHeading(
  headings: readonly string[],
  mapping: Mapping,
  sport: Sport,
  ignoreIds: boolean,
): SheetColumn[] {
  const columns: SheetColumn[] = headings.map((heading, index) => ({ index, heading }));
  const meanings = columns.map((column) => meaningsOf(nameOfColumn(column), mapping, sport));
  const holders = new Map<string, { column: SheetColumn; precedence: number }>();

  for (const precedence of [0, 1, 2]) {
    for (const column of columns) {
      const meaning = meanings[column.index]?.[precedence];
      if (!meaning || (ignoreIds && meaning.role === 'id')) continue;
      const holder = mayRepeat(meaning.role) ? undefined : holders.get(mapNameOf(meaning));
      if (
        holder &&
        (holder.precedence === precedence || meaning.role === 'skill') &&
        holder.precedence > 0 === precedence > 0
      )
        throw duplicateColumnError(holder.column, column, mapNameOf(meaning));
      if (holder) continue;
      if (!mayRepeat(meaning.role)) holders.set(mapNameOf(meaning), { column, precedence });
      columns[column.index] = { ...column, ...meaning, isMapped: precedence === 0 };
    }
  }
  return columns;
}

export function columnFor(columns: readonly SheetColumn[], role: ColumnRole): SheetColumn | undefined {
  return columns.find((column) => column.role === role);
}

export function isNameColumn({ role }: Partial<Meaning>): boolean {
  return role === 'name' || role === 'firstName' || role === 'lastName';
}

export function isTeamColumn({ role }: SheetColumn): boolean {
  return role === 'team' || role === 'teams';
}

/** How a column of availability is filled in. It is remembered, as one week's cells may not show it. */
export interface Marking {
  /** Whether only those who play are marked, so that an empty cell means out. Undefined until the cells show. */
  readonly isBlankOut?: boolean;
  /** Whether a cross is a yes. Undefined if there has been none, or if it is unclear. */
  readonly isCrossYes?: boolean;
}
