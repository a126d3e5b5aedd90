// Reads a sheet's columns as earlier imports read the same headings, and records how this one read them.

import { hash } from 'node:crypto';
import { fold, foldCase } from '../../../domain/fold.js';
import type { PlayerPatch } from '../../../domain/player-input.js';
import { spelling } from '../../../domain/sport/names.js';
import { ANY, hasAny, nameIn, namesOf, type Sport } from '../../../domain/sport/sport.js';
import { markingOf } from '../availability.js';
import { cachedByCell } from '../cells.js';
import { isNameColumn, isTeamColumn, type Mapping, mapKeyOf, OWN_ROLES, type SheetColumn } from '../columns.js';
import { type Header, isExportHeader } from '../header.js';
import type { Decision, Memory } from '../memory.js';
import type { ReadOptions } from '../reading.js';
import type { ColumnRoles } from './column-roles.js';
import { type ColumnProfile, profileOf, type SheetProfile } from './profile.js';

const MAX_REMEMBERED_SQUADS = 5;

/** A column that was ignored for what it held is looked at again when it holds something else. */
function shapeOf({ filled, isNumeric, ranges }: ColumnProfile): string {
  if (filled === 0) return 'empty';
  if (!isNumeric) return 'text';
  const { min, max, decimals } = ranges['.'];
  return min >= 0 && max <= 1 && decimals === 0 ? 'flags' : 'numbers';
}

/** Whether two columns cannot both have their readings. */
function areRivals(a: SheetColumn, b: SheetColumn): boolean {
  if (!a.role || !b.role || a.role === 'otherPositions' || a.role === 'tags') return false;
  if (isNameColumn(a) && isNameColumn(b) && (a.role === 'name' || b.role === 'name')) return true;
  if (a.role === 'available') return b.role === a.role && !a.isReversed === !b.isReversed;
  return (isTeamColumn(a) && isTeamColumn(b)) || (a.role === b.role && a.skill === b.skill);
}

/** What headings mean by `--map`, now or earlier. A correction may be what shows a line to be the header. */
export function rememberedMeanings(mapping: Mapping, memory: Memory): Pick<Mapping, 'get'> {
  const recall = cachedByCell((spelt) => {
    const { role, skill, isMapped } = memory.recall('column', `${spelt} 1`) ?? {};
    return role && isMapped ? { role, skill } : undefined;
  });
  return { get: (spelt) => (mapping.has(spelt) ? mapping.get(spelt) : recall(spelt)) };
}

/**
 * Identifies a sheet without a header, whose generated headings say nothing. It continues an earlier sheet only if its
 * columns seem to hold the same, and it has mostly the same players. `unaided` is how it reads with no corrections.
 */
export function outlineOf(unaided: ColumnRoles, memory: Memory): Outline {
  const columns = unaided.withProfiles();
  const key = columns.map(({ role, profile }) => (role && isNameColumn({ role }) ? role : profile.isNumeric)).join();
  const { index = 0 } = columns.find(isNameColumn) ?? {};
  // Eighteen bits are enough to compare two sheets by, and too few to identify anybody.
  const rows = unaided.profile.sample.map(({ cells }) =>
    hash('sha256', fold(cells[index] ?? ''), 'base64').slice(0, 3),
  );
  const before = new Set(memory.recall('rows', key));
  memory.learn('rows', key, rows);
  return { key, isContinued: rows.filter((row) => before.has(row)).length > Math.min(rows.length, before.size) / 2 };
}

interface Outline {
  readonly key: string;
  readonly isContinued: boolean;
}

export class RememberedColumns {
  /** What each column is remembered by. An export's own columns have nothing, as they mean the same in every roster. */
  private readonly subjects: readonly (string | undefined)[];
  private readonly decisions: readonly (Decision<'column'> | undefined)[];
  /** Whether the sheet is of a kind that was adopted before: its names and most of its headings are remembered. */
  readonly isRecognised: boolean;

  /** A column without a heading is known only by its place in sheets of the same `outline`. */
  constructor(
    private readonly memory: Memory,
    { headings, isMissing }: Pick<Header, 'headings' | 'isMissing'>,
    private readonly sport: Sport,
    outline: Outline = { key: headings.map(spelling).join(), isContinued: true },
  ) {
    const exported = isExportHeader(headings, sport) ? [...OWN_ROLES, ...namesOf(sport.skills)].map(spelling) : [];
    const counts = new Map<string, number>();
    this.subjects = headings.map((heading, index) => {
      const spelt = spelling(heading);
      if (isMissing || spelt === '') return `${outline.key}\n${index}`;
      counts.set(spelt, (counts.get(spelt) ?? 0) + 1);
      return exported.includes(spelt) ? undefined : `${spelt} ${counts.get(spelt)}`;
    });
    this.decisions = this.subjects.map((subject) =>
      subject && outline.isContinued ? memory.recall('column', subject) : undefined,
    );
    const headed = this.decisions.filter((_, index) => headings[index] !== '');
    this.isRecognised =
      this.decisions.some((decision) => decision && isNameColumn(decision)) &&
      headed.filter(Boolean).length > headed.length / 2;
  }

  subjectOf({ index, heading }: SheetColumn): string {
    return this.subjects[index] ?? heading;
  }

  /** Reads the columns that `--map` left. Of two that held one field, a correction wins, and then the later. */
  apply(roles: ColumnRoles): void {
    const recalled = roles.unassigned().flatMap(({ index, heading, profile }) => {
      const decision = this.decisions[index];
      if (!decision || !this.stillHolds(decision, profile)) return [];
      const { shape: _, ...reading } = decision;
      const recency = this.memory.recencyOf('column', this.subjects[index] ?? '');
      return { column: { ...reading, index, heading, isRemembered: true }, recency };
    });
    const rank = ({ column }: (typeof recalled)[number]): number => Number(column.isMapped ?? false);
    for (const { column } of recalled.sort((a, b) => rank(b) - rank(a) || b.recency - a.recency))
      if (!column.role || !roles.columns.some((other) => areRivals(column, other)))
        roles.columns[column.index] = column;
  }

  private stillHolds({ role, skill, isMapped, shape }: Decision<'column'>, profile: ColumnProfile): boolean {
    if (skill && !nameIn(this.sport.skills, skill)) return false;
    if (isMapped || (role && this.isRecognised)) return true;
    if (!role) return profile.isNumeric && shape === shapeOf(profile);
    // In another kind of sheet, `Nombre` may be only the first name.
    return !isNameColumn({ role }) && profile.filled > 0 && (shape === 'text') !== profile.isNumeric;
  }

  /** The pivot of a reversed column stays, even if its `--map` is given again. */
  pivotOf({ index }: SheetColumn): number | undefined {
    return this.decisions[index]?.pivot;
  }

  /** Gives a column of availability its marking, which earlier weeks settle where they showed it. */
  withMarking(column: SheetColumn, sheet: SheetProfile): SheetColumn {
    const { values, filled } = profileOf(sheet, column.index);
    const before = this.decisions[column.index]?.marking;
    return { ...column, marking: markingOf(column, [...values.keys()], filled < sheet.rows, before) };
  }

  /**
   * Learns the squad of `--team`, and gives the earlier ones if this sheet has no team. They are offered and never assumed,
   * as a club's squads often have sheets of the same headings. They go by the names' heading, which outlasts a new column.
   */
  squadsToOffer(columns: readonly SheetColumn[], { team, confirm = [] }: ReadOptions): readonly string[] {
    if (team === undefined && (!this.isRecognised || columns.some(isTeamColumn))) return [];
    const subject = columns
      .filter(isNameColumn)
      .map((column) => this.subjectOf(column))
      .join();
    const earlier = this.memory.recall('squads', subject) ?? [];
    if (team === undefined && !confirm.includes('squad')) return earlier;
    const squads = team === undefined ? [] : [team, ...earlier.filter((name) => foldCase(name) !== foldCase(team))];
    this.memory.learn('squads', subject, squads.slice(0, MAX_REMEMBERED_SQUADS));
    return [];
  }

  /** Removes what an earlier import stored by inference from a column that `--map` now reads otherwise. */
  retraction(columns: readonly SheetColumn[], mapping: Mapping, sport: Sport): PlayerPatch {
    const withdrawn = columns.flatMap((column) => {
      const before = this.decisions[column.index];
      if (!before || before.isMapped || !mapping.has(mapKeyOf(column))) return [];
      return columns.some(({ role, skill }) => role === before.role && skill === before.skill) ? [] : before;
    });
    const had = (role: SheetColumn['role']): boolean => withdrawn.some((before) => before.role === role);
    const skills = withdrawn.flatMap(({ skill, isGuess }) => (isGuess && nameIn(sport.skills, skill)) || []);
    return {
      ...(had('available') && { available: true }),
      ...(had('tags') && { tags: [] }),
      ...(had('cost') && { cost: null }),
      ...(had('position') && hasAny(sport) && { position: ANY }),
      ratings: Object.fromEntries(sport.allowUnrated ? skills.map((skill) => [skill, null]) : []),
    };
  }

  learn(columns: readonly SheetColumn[], sheet: SheetProfile): void {
    for (const { index, role, skill, isReversed, pivot, marking, reason, isGuess, isMapped, isPassedOver } of columns) {
      const subject = this.subjects[index];
      const shape = shapeOf(profileOf(sheet, index));
      const isUnseen = shape === 'empty' && !isMapped && this.decisions[index] !== undefined;
      if (subject && !isPassedOver && !isUnseen)
        this.memory.learn('column', subject, {
          role,
          skill,
          isReversed,
          pivot,
          marking,
          reason,
          isGuess,
          isMapped,
          shape,
        });
    }
  }
}
