// Prints an import's report for a terminal.

import { describeScale } from '../domain/checker.js';
import { counted } from '../domain/counted.js';
import type { ImportOptions } from '../import/import-file.js';
import {
  describeError,
  type ImportOutcome,
  type ImportReport,
  type SportChange,
  UNEXPECTED_PLAN,
} from '../import/report.js';
import { printable, table } from './text.js';

const MAX_NAMES_LISTED = 10;
const AFTERWARDS =
  'To answer, import the sheet again with those options. A player or a team that was added by mistake stays until you delete it on the page, so next time answer after a --dry-run.';

export function printReport({ report, hasFailed, isUnexpected }: ImportOutcome, options: ImportOptions): void {
  const { ignoredColumns, notices, errors, invalidRows, advice } = report;
  const print = (lines: readonly string[], write = console.log): void => {
    for (const line of lines) write(printable(line));
  };
  if (options.adopt) print(readingLines(report));
  else if (ignoredColumns.length > 0) print([`Ignored columns: ${ignoredColumns.join(', ')}.`]);
  if (!hasFailed || isUnexpected) {
    const renames = report.renamed.map(({ line, from, to }) => `Line ${line}: renamed ${from} to ${to}.`);
    print(report.matchedBy === 'name' || options.adopt ? playerChangeLines(report) : renames);
    print(rosterChangeLines(report));
  }
  print(notices);

  const listed = new Map<number, number>();
  for (const { line, rows = 1 } of errors) listed.set(line, Math.max(rows, listed.get(line) ?? 0));
  const unlisted = invalidRows - [...listed.values()].reduce((sum, rows) => sum + rows, 0);
  print(
    [...errors.map(describeError), ...(unlisted > 0 ? [`…and ${counted(unlisted, 'more bad row')}.`] : [])],
    console.error,
  );

  const plan = `To import just this, give --expect ${report.plan}.`;
  if (isUnexpected) print([`${UNEXPECTED_PLAN} ${plan}`], console.error);
  else if (hasFailed)
    print(
      [[`Nothing was imported, because of ${counted(invalidRows, 'bad row')}.`, ...advice].join(' ')],
      console.error,
    );
  else print([...(report.stored ? [] : [plan]), summaryOf(report), ...advice]);
  print(report.questions.flatMap(questionLines));
  if (report.stored && report.questions.length > 0) print(['', AFTERWARDS]);
}

function questionLines({ message, answers }: ImportReport['questions'][number]): string[] {
  return ['', `Question: ${message}`, ...answers.map(({ label, option }) => `  ${label}: ${option}`)];
}

function summaryOf(report: ImportReport): string {
  const others: readonly [number, string, string][] = [
    [report.updated, 'player', 'updated'],
    [report.unchanged, 'player', 'unchanged'],
    [report.teamsCreated, 'team', 'created'],
    [report.membershipsAdded, 'membership', 'added'],
    [report.membershipsRemoved, 'membership', 'removed'],
    [report.numbersChanged, 'shirt number', 'changed'],
    [report.goalkeepersSkipped, 'goalkeeper', 'skipped'],
    [report.invalidRows, 'bad row', 'skipped'],
  ];
  const parts = others.filter(([count]) => count > 0).map(([count, noun, verb]) => `, ${counted(count, noun)} ${verb}`);
  return `${report.stored ? 'Imported' : 'Dry run, nothing stored'}: ${counted(report.created, 'player')} created${parts.join('')}.`;
}

function readingLines({ columns, positions, sport }: ImportReport): string[] {
  const guess = (isGuess: boolean): string => (isGuess ? 'a guess' : '');
  const columnRows = columns.map(({ column, readAs, guessed, reason }) => [
    column || '(no heading)',
    readAs ?? 'ignored',
    [reason, guess(guessed)].filter(Boolean).join(', '),
  ]);
  const positionRows = positions.map(({ word, readAs, rows, guessed }) => [
    word || '(empty)',
    readAs ?? '',
    String(rows),
    guess(guessed),
  ]);
  const lines = (rows: string[][]): string[] =>
    rows.length > 1 ? [...table(rows.map((row) => row.map(printable))).split('\n'), ''] : [];
  return [
    ...lines([['Column', 'Read as', ''], ...columnRows]),
    ...lines([['Position', 'Read as', 'Rows', ''], ...positionRows]),
    ...(sport ? sportLines(sport) : []),
    'To correct a reading, use --map COLUMN=FIELD or --position WORD=POSITION.',
  ];
}

function sportLines({ name, chosen, positionsAdded, skillsAdded, scale, flagsTurnedOn }: SportChange): string[] {
  const list = (title: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${title}: ${names.join(', ')}.`] : [];
  return [
    ...(chosen ? [`The sport is ${name}.`] : []),
    ...list('New positions', positionsAdded),
    ...list('New skills', skillsAdded),
    ...(scale ? [`A value is now ${describeScale(scale)}.`] : []),
    ...list('Turned on', flagsTurnedOn),
  ];
}

function namesLine(title: string, players: readonly { name: string }[], count: number): string[] {
  const names = players.slice(0, MAX_NAMES_LISTED).map(({ name }) => name);
  const more = count > names.length ? ` and ${(count - names.length).toLocaleString('en')} more` : '';
  return count > 0 ? [`${title}: ${names.join(', ')}${more}.`] : [];
}

/** Who is missing, and which stored players change teams or numbers. A similar name is printed as its question. */
function rosterChangeLines(report: ImportReport): string[] {
  const { missing, missingCount, similar, similarCount, moved, joined, left, renumbered } = report;
  const hasMoved = (id: number | null): boolean => moved.some((move) => move.id === id);
  return [
    ...moved.map(
      ({ line, name, from, to }) =>
        `Line ${line}: ${name} joins ${to.join(' and ')}, and ${report.membershipsRemoved > 0 ? 'leaves' : 'stays on'} ${from.join(' and ')}.`,
    ),
    ...joined.flatMap(({ line, id, name, team }) =>
      id && !hasMoved(id) ? `Line ${line}: ${name} joins ${team}.` : [],
    ),
    ...left.flatMap(({ id, name, team }) => (hasMoved(id) ? [] : `${name} leaves ${team}.`)),
    ...renumbered.map(
      ({ line, name, team, from, to }) =>
        `Line ${line}: ${name}: number on ${team} ${from ?? 'none'} → ${to ?? 'none'}.`,
    ),
    ...namesLine('Not in the sheet', missing, missingCount),
    ...(similarCount > similar.length
      ? [`Of ${counted(similarCount, 'similar name')}, the first are asked about below.`]
      : []),
  ];
}

function playerChangeLines({ created, createdPlayers, updated, updatedPlayers }: ImportReport): string[] {
  const format = (value: unknown): string => [value ?? []].flat().join('/') || 'none';
  return [
    ...namesLine('New', createdPlayers, created),
    ...updatedPlayers.map(
      ({ line, name, changes }) =>
        `Line ${line}: ${name}: ${changes.map(({ field, from, to }) => `${field} ${format(from)} → ${format(to)}`).join(', ')}.`,
    ),
    ...(updated > updatedPlayers.length
      ? [`…and ${counted(updated - updatedPlayers.length, 'more player')} updated.`]
      : []),
  ];
}
