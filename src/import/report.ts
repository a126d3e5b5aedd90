// The report of an import. docs/spreadsheets.md describes each member.

import { ATTRIBUTE_NAMES } from '../domain/attributes.js';
import type { PlayerDraft } from '../domain/player-input.js';
import { valueIn } from '../domain/ratings.js';
import { isSameSport, removedNames } from '../domain/sport/change.js';
import type { Sport } from '../domain/sport/sport.js';
import type { Reading, RowError, WordReading } from './3-reading/reading.js';

/** The counts are complete; the lists are truncated to this length. */
export const MAX_LISTED = 100;

/** `rows` counts the rows with the same error, if it is listed only for the first. */
type ReportedError = Pick<RowError, 'line' | 'column' | 'value' | 'message'> & { readonly rows?: number };

interface FieldChange {
  readonly field: string;
  readonly from: unknown;
  readonly to: unknown;
}

interface ListedPlayer {
  readonly line: number;
  readonly name: string;
}

export type ImportReport = ReturnType<typeof emptyReport>;
export type SportChange = ReturnType<typeof sportChangeOf>;

export interface ImportOutcome {
  readonly report: ImportReport;
  readonly hasFailed: boolean;
}

export function emptyReport(reading: Reading, stored: Sport) {
  return {
    /** False after a dry run, and when the import failed. The counts then say what would have happened. */
    stored: false,
    created: 0,
    updated: 0,
    unchanged: 0,
    teamsCreated: 0,
    membershipsAdded: 0,
    goalkeepersSkipped: 0,
    invalidRows: 0,
    errors: [] as ReportedError[],
    ignoredColumns: reading.columns
      .filter(({ readAs, column }) => !readAs && column !== '')
      .map(({ column }) => column),
    notices: [...reading.notices],
    /** What to try, where another option would do better. */
    advice: [] as string[],
    questions: [...reading.questions],
    columns: reading.columns,
    positions: [] as (WordReading & { rows: number })[],
    sport: isSameSport(stored, reading.sport) ? null : sportChangeOf(reading, stored),
    createdPlayers: [] as ListedPlayer[],
    updatedPlayers: [] as (ListedPlayer & { id: number; changes: FieldChange[] })[],
    renamed: [] as { line: number; id: number; from: string; to: string }[],
  };
}

function sportChangeOf({ sport, startingSport: start }: Reading, stored: Sport) {
  return {
    name: sport.name,
    /** Whether the sheet chose the sport, as the roster had none of its own. */
    chosen: !isSameSport(start, stored),
    positions: sport.positions,
    skills: sport.skills,
    positionsAdded: removedNames(sport.positions, start.positions),
    skillsAdded: removedNames(sport.skills, start.skills),
    scale: JSON.stringify(sport.scale) === JSON.stringify(start.scale) ? null : sport.scale,
    flagsTurnedOn: (['allowUnrated', 'allowOtherPositions'] as const).filter((flag) => sport[flag] && !start[flag]),
  };
}

export function changesBetween(before: PlayerDraft, after: PlayerDraft): FieldChange[] {
  const skills = new Set([...before.skills, ...after.skills].map(({ skill }) => skill));
  return [
    ...ATTRIBUTE_NAMES.map((field) => ({ field, from: before[field], to: after[field] })),
    ...[...skills].map((field) => ({ field, from: valueIn(before.skills, field), to: valueIn(after.skills, field) })),
  ].filter(({ from, to }) => JSON.stringify(from) !== JSON.stringify(to));
}

export function describeError({ line, column, message, rows = 1 }: ReportedError): string {
  const others = rows > 1 ? ` (${rows.toLocaleString('en')} rows in all)` : '';
  return `Line ${line}${column === undefined ? '' : `, column "${column}"`}: ${message}${others}`;
}
