// The report of an import. docs/spreadsheets.md describes each member.

import { ATTRIBUTE_NAMES } from '../domain/attributes.js';
import type { PlayerDraft } from '../domain/player-input.js';
import { valueIn } from '../domain/ratings.js';
import { isSameSport, removedNames } from '../domain/sport/change.js';
import type { Sport } from '../domain/sport/sport.js';
import type { Reading, RowError, WordReading } from './3-reading/reading.js';
import type { Findings } from './4-plan/plan.js';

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

interface ListedMembership {
  /** Null for a new player. */
  readonly id: number | null;
  readonly name: string;
  readonly team: string;
}

export type ImportReport = ReturnType<typeof emptyReport>;
export type SportChange = ReturnType<typeof sportChangeOf>;

export interface ImportOutcome {
  readonly report: ImportReport;
  readonly hasFailed: boolean;
  /** Whether it failed because its plan is not the one that `--expect` gave. */
  readonly isUnexpected?: boolean;
}

export function emptyReport(reading: Reading, stored: Sport, { missing, similar, moved }: Findings) {
  return {
    /** False after a dry run, and when the import failed. The counts then say what would have happened. */
    stored: false,
    plan: '',
    matchedBy: reading.isMatchedByName ? 'name' : 'id',
    recognisedAs: reading.isExport ? 'export' : reading.isRemembered ? 'remembered' : null,
    created: 0,
    updated: 0,
    unchanged: 0,
    teamsCreated: 0,
    membershipsAdded: 0,
    membershipsRemoved: 0,
    numbersChanged: 0,
    missingCount: 0,
    similarCount: 0,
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
    missing,
    similar,
    moved,
    joined: [] as (ListedPlayer & ListedMembership & { number: number | null })[],
    left: [] as ListedMembership[],
    renumbered: [] as (ListedPlayer & ListedMembership & { from: number | null; to: number | null })[],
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

export const UNEXPECTED_PLAN =
  'Nothing was imported: the roster, the sheet or the options have changed since the preview. This report is a fresh one.';

export function describeError({ line, column, message, rows = 1 }: ReportedError): string {
  const others = rows > 1 ? ` (${rows.toLocaleString('en')} rows in all)` : '';
  return `Line ${line}${column === undefined ? '' : `, column "${column}"`}: ${message}${others}`;
}
