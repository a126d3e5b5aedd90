// Parses one row, and validates it with the same checks as any other input. It has no side effects.

import { ATTRIBUTE_NAMES, type AttributeName, PLAYER_ATTRIBUTES } from '../../domain/attributes.js';
import { Checker } from '../../domain/checker.js';
import { rounded } from '../../domain/decimals.js';
import { quote } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { checkPlayer, type PlayerPatch } from '../../domain/player-input.js';
import { nameIn } from '../../domain/sport/sport.js';
import type { Row } from '../2-rows/grid.js';
import { isBlank, parseName, splitNames } from './cells.js';
import { columnFor, isTeamColumn, type SheetColumn } from './columns.js';
import type { Layout } from './layout.js';
import { describeMalformed } from './malformed-rows.js';
import { parseStrictNumber } from './numbers.js';
import { GOALKEEPER } from './positions.js';
import { missingSkillError, type ParsedRow, type RowError, type Warning } from './reading.js';

const NAME_PARTS = ['name', 'firstName', 'lastName'] as const;

/** `squad` is the team of `--team`. */
export function rowParser(layout: Layout, squad: string | undefined): (row: Row) => ParsedRow {
  const { sport, columns } = layout;
  const nameColumnsIn = (some: readonly SheetColumn[]): SheetColumn[] =>
    columnFor(some, 'name')
      ? some.filter(({ role }) => role === 'name')
      : NAME_PARTS.flatMap((role) => columnFor(some, role) ?? []);
  const nameColumns = nameColumnsIn(columns);
  const spareNames = columns.filter(({ role }) => role === 'spareName');
  const readOnlyNames = nameColumnsIn(layout.readOnlyNames ?? []);
  const [idColumn, positionColumn] = [columnFor(columns, 'id'), columnFor(columns, 'position')];
  const otherColumns = columns.filter(({ role }) => role === 'otherPositions');
  const teamColumns = columns.filter(isTeamColumn);
  const skillColumns = columns.filter((column): column is SheetColumn & { skill: string } => column.role === 'skill');
  const numberColumns = ATTRIBUTE_NAMES.flatMap(
    (name) => (PLAYER_ATTRIBUTES[name].kind === 'number' && columnFor(columns, name)) || [],
  );
  const restColumns = columns.filter(
    (column) =>
      !nameColumns.includes(column) &&
      !teamColumns.includes(column) &&
      column.role !== 'number' &&
      !layout.counters?.includes(column.index),
  );

  const { ratings: retracted, ...reset } = layout.retraction ?? {};

  function nameOf(cells: readonly string[], parts: readonly SheetColumn[]): string | undefined {
    const texts = parts.flatMap(({ index }) => cells[index] ?? []);
    if (texts.length === 0) return undefined;
    return (parts.length > 1 ? texts.filter((text) => !isBlank(text)) : texts).map(parseName).join(' ');
  }

  function columnOf(field: string | number | undefined): SheetColumn | undefined {
    const own = columns.find(({ role, skill }) => (skill ?? role) === field);
    return own ?? { name: nameColumns[0], otherPositions: positionColumn, team: teamColumns[0] }[String(field)];
  }

  function errorsOf({ faults }: Checker, { number: line, cells }: Row): RowError[] {
    return faults.map(({ path: [field], message, reason, value }): RowError => {
      const column = columnOf(field);
      const isPosition = field === 'position' || field === 'otherPositions';
      const written = parseStrictNumber(cells[column?.index ?? -1] ?? '');
      const isNumber = column?.role === 'skill' && typeof written === 'number';
      const isFixed = column?.role === 'skill' && layout.isScaleFixed;
      const reversal =
        column?.pivot !== undefined && typeof written === 'number'
          ? `The column is reversed, so that counts as ${rounded(column.pivot - written, LIMITS.decimals)}. `
          : '';
      return {
        line,
        column: column?.heading,
        value: quote(cells[column?.index ?? -1] ?? ''),
        message: `${message}. ${reversal}${reason}${isFixed ? ' To change the scale, use --adopt with --scale.' : ''}`,
        cause: isPosition ? `position ${String(value).toLowerCase()}` : String(field),
        isListedOnce: isPosition,
        isAdoptable: isPosition || (isNumber && !isFixed),
      };
    });
  }

  return (row) => {
    const { number: line, cells } = row;
    const cellIn = (column: SheetColumn | undefined): string | undefined => cells[column?.index ?? -1];
    const name = nameOf(cells, nameColumns) || (nameOf(cells, spareNames) ?? nameOf(cells, nameColumns));
    const id = isBlank(cellIn(idColumn) ?? '') ? undefined : cellIn(idColumn)?.replace(/[.,]0{1,2}$/, '');
    // A row that is not imported still shows that its player is in the sheet.
    const identity = {
      line,
      name: name || nameOf(cells, readOnlyNames) || undefined,
      id: id === undefined ? undefined : { value: id, column: idColumn?.heading ?? 'id' },
    };
    const skipped = layout.reasonToSkip?.(cells, name ?? '');
    if (skipped)
      return { kind: 'skipped', line, warnings: [{ message: `Skipped, as ${skipped}`, value: name || undefined }] };
    const malformed = describeMalformed(cells, layout);
    if (malformed) return { kind: 'invalid', ...identity, errors: [{ line, message: malformed, cause: 'shape' }] };

    const positionCell = cellIn(positionColumn);
    const [main, ...more] = positionCell === undefined ? [] : layout.positionsIn(positionCell);
    if (main?.position === GOALKEEPER && !nameIn(sport.positions, GOALKEEPER))
      return { kind: 'goalkeeper', ...identity, name: name ?? '' };
    const listed = otherColumns.flatMap((column) => {
      const cell = cellIn(column) ?? '';
      return isBlank(cell) && !nameIn(sport.positions, cell) ? [] : layout.positionsIn(cell);
    });
    const others = sport.allowOtherPositions ? [...more, ...listed] : listed;
    const words = [main ?? [], others]
      .flat()
      .map(({ word, position, isGuess }) => ({ word, readAs: position ?? null, guessed: isGuess ?? false }));

    const check = new Checker();
    const warnings: Warning[] = [];
    const numberIn = (column: SheetColumn): unknown => {
      const cell = cellIn(column);
      return cell === undefined ? undefined : isBlank(cell) ? null : layout.numberIn(cell, column, warnings);
    };
    const ratings: Record<string, number | null> = { ...retracted };
    for (const column of skillColumns) {
      const [skill, value] = [column.skill, numberIn(column)];
      if (value !== undefined) ratings[skill] = value === null ? null : check.number(value, [skill], sport.scale);
    }

    const isNew = id === undefined && !layout.isMatchedByName;
    const { available, tags, number } = layout.detailsIn(cells, warnings);
    const input: Partial<Record<AttributeName, unknown>> = {
      name: name || undefined,
      position: main && (main.position ?? positionCell),
      available,
      tags,
    };
    for (const column of numberColumns) input[column.role as AttributeName] = numberIn(column);
    if (
      others.length > 0 ||
      (main && layout.listsAllPositions) ||
      otherColumns.some((column) => cellIn(column) !== undefined)
    )
      input.otherPositions = [...new Set(others.map(({ position, word }) => position ?? word))].filter(
        (each) => each !== input.position,
      );
    if (!name && (name === '' || isNew || layout.isMatchedByName)) check.name(undefined, ['name']);
    if (!main && (positionCell !== undefined || (isNew && !layout.defaults.position)))
      check.position(undefined, ['position'], sport);
    const patch: PlayerPatch = Object.assign(checkPlayer(check, input, sport, false), reset, { ratings });

    const teams = teamColumns.flatMap((column) => {
      const cell = cellIn(column) ?? '';
      if (isBlank(cell)) return [];
      return (column.role === 'teams' ? splitNames(parseName(cell)) : [parseName(cell)]).map((team) =>
        check.name(team, ['team']),
      );
    });
    if (squad !== undefined) teams.push(squad);

    const errors = errorsOf(check, row);
    if (isNew && !sport.allowUnrated && Object.values(ratings).every((value) => value === null))
      errors.push({ line, ...missingSkillError(false) });
    if (errors.length > 0) return { kind: 'invalid', ...identity, errors, words };
    return {
      kind: 'player',
      ...identity,
      patch,
      words,
      warnings,
      name: patch.name ?? identity.name,
      teams: teams.length > 0 ? { value: teams, column: teamColumns[0]?.heading ?? 'team' } : undefined,
      number,
      rest: layout.isMatchedByName ? restColumns.map(cellIn).join('\t') : undefined,
    };
  };
}
