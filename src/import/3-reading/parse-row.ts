// Reads one line of a sheet as a row, by the same rules as any other input. It has no side effects.

import { ATTRIBUTE_NAMES, type AttributeName, PLAYER_ATTRIBUTES } from '../../domain/attributes.js';
import { Checker } from '../../domain/checker.js';
import { quote } from '../../domain/errors.js';
import { checkPlayer, NEEDS_A_SKILL, type PlayerPatch } from '../../domain/player-input.js';
import { nameIn } from '../../domain/sport/sport.js';
import type { Line } from '../2-rows/grid.js';
import { isBlank, nameInCell, splitNames } from './cells.js';
import { columnFor, mapNameOf, type SheetColumn } from './columns.js';
import type { Layout } from './layout.js';
import { describeMisshapen } from './malformed-rows.js';
import { plainNumberIn } from './numbers.js';
import type { ImportRow, Objection, Remark } from './reading.js';

const GOALKEEPER = 'goalkeeper';
const NAME_PARTS = ['name', 'firstName', 'lastName'] as const;

export function rowReader(layout: Layout): (line: Line) => ImportRow {
  const { sport, columns } = layout;
  const nameColumnsIn = (some: readonly SheetColumn[]): SheetColumn[] =>
    columnFor(some, 'name')
      ? some.filter(({ role }) => role === 'name')
      : NAME_PARTS.flatMap((role) => columnFor(some, role) ?? []);
  const nameColumns = nameColumnsIn(columns);
  const spareNames = columns.filter(({ role }) => role === 'spareName');
  const witnesses = nameColumnsIn(layout.witnesses ?? []);
  const [idColumn, positionColumn] = [columnFor(columns, 'id'), columnFor(columns, 'position')];
  const otherColumns = columns.filter(({ role }) => role === 'otherPositions');
  const teamColumns = columns.filter(({ role }) => role === 'team' || role === 'teams');
  const skillColumns = columns.filter(({ role }) => role === 'skill');
  const numberColumns = ATTRIBUTE_NAMES.flatMap(
    (name) => (PLAYER_ATTRIBUTES[name].kind === 'number' && columnFor(columns, name)) || [],
  );
  const restColumns = columns.filter((column) => !nameColumns.includes(column) && !teamColumns.includes(column));

  function nameOf(cells: readonly string[], parts: readonly SheetColumn[]): string | undefined {
    const texts = parts.flatMap(({ index }) => cells[index] ?? []);
    if (texts.length === 0) return undefined;
    return (parts.length > 1 ? texts.filter((text) => !isBlank(text)) : texts).map(nameInCell).join(' ');
  }

  function columnOf(field: string | number | undefined): SheetColumn | undefined {
    const own = columns.find(({ role, skill }) => (skill ?? role) === field);
    return own ?? { name: nameColumns[0], otherPositions: positionColumn, team: teamColumns[0] }[String(field)];
  }

  function objectionsOf({ faults }: Checker, { number: line, cells }: Line): Objection[] {
    return faults.map(({ path: [field], message, reason, value }): Objection => {
      const column = columnOf(field);
      const isPosition = field === 'position' || field === 'otherPositions';
      const isNumber = column?.role === 'skill' && typeof plainNumberIn(cells[column.index] ?? '') === 'number';
      return {
        line,
        column: column?.heading,
        value: quote(cells[column?.index ?? -1] ?? ''),
        message: `${message}. ${reason}`,
        cause: isPosition ? `position ${String(value).toLowerCase()}` : String(field),
        isListedOnce: isPosition,
        isAdoptable: isPosition || isNumber,
      };
    });
  }

  return (line) => {
    const { number, cells } = line;
    const cellIn = (column: SheetColumn | undefined): string | undefined => cells[column?.index ?? -1];
    const name = nameOf(cells, nameColumns) || (nameOf(cells, spareNames) ?? nameOf(cells, nameColumns));
    const skipped = layout.reasonToSkip?.(cells, name ?? '');
    if (skipped)
      return { kind: 'skipped', line: number, remarks: [{ what: `Skipped, as ${skipped}`, value: name || undefined }] };
    const misshapen = describeMisshapen(cells, layout);
    if (misshapen)
      return { kind: 'invalid', line: number, faults: [{ line: number, message: misshapen, cause: 'shape' }] };

    const positionCell = cellIn(positionColumn);
    const [main, ...more] = positionCell === undefined ? [] : layout.positionsIn(positionCell);
    if (main?.position === GOALKEEPER && !nameIn(sport.positions, GOALKEEPER))
      return { kind: 'goalkeeper', line: number, name: name ?? '' };
    const listed = otherColumns.flatMap((column) => {
      const cell = cellIn(column) ?? '';
      return isBlank(cell) && !nameIn(sport.positions, cell) ? [] : layout.positionsIn(cell);
    });
    const others = sport.allowOtherPositions ? [...more, ...listed] : listed;
    const words = [main ?? [], others]
      .flat()
      .map(({ word, position, isGuess }) => ({ word, readAs: position ?? null, guessed: isGuess ?? false }));

    const check = new Checker();
    const remarks: Remark[] = [];
    const numberIn = (column: SheetColumn): unknown => {
      const cell = cellIn(column);
      return cell === undefined ? undefined : isBlank(cell) ? null : layout.numberIn(cell, column, remarks);
    };
    const ratings: Record<string, number | null> = {};
    for (const column of skillColumns) {
      const [skill, value] = [mapNameOf({ role: 'skill', skill: column.skill }), numberIn(column)];
      if (value !== undefined) ratings[skill] = value === null ? null : check.number(value, [skill], sport.scale);
    }

    const id = isBlank(cellIn(idColumn) ?? '') ? undefined : cellIn(idColumn)?.replace(/[.,]0{1,2}$/, '');
    const isNew = id === undefined && !layout.isMatchedByName;
    const input: Partial<Record<AttributeName, unknown>> = {
      name: name || undefined,
      position: main && (main.position ?? positionCell),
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
    if (!main && (positionCell !== undefined || isNew)) check.position(undefined, ['position'], sport);
    const patch: PlayerPatch = Object.assign(checkPlayer(check, input, sport, false), { ratings });

    const teams = teamColumns.flatMap((column) => {
      const cell = cellIn(column) ?? '';
      if (isBlank(cell)) return [];
      return (column.role === 'teams' ? splitNames(nameInCell(cell)) : [nameInCell(cell)]).map((team) =>
        check.name(team, ['team']),
      );
    });

    const faults = objectionsOf(check, line);
    if (isNew && !sport.allowUnrated && Object.values(ratings).every((value) => value === null))
      faults.push({
        line: number,
        message: `No skill has a value. ${NEEDS_A_SKILL}`,
        cause: 'no skill',
        isAdoptable: true,
      });
    if (faults.length > 0) return { kind: 'invalid', line: number, faults, words };
    return {
      kind: 'player',
      line: number,
      patch,
      words,
      remarks,
      name: patch.name ?? (nameOf(cells, witnesses) || undefined),
      id: id === undefined ? undefined : { value: id, column: idColumn?.heading ?? 'id' },
      teams: teams.length > 0 ? { value: teams, column: teamColumns[0]?.heading ?? 'team' } : undefined,
      rest: layout.isMatchedByName ? restColumns.map(cellIn).join('\t') : undefined,
    };
  };
}
