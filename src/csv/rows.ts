import { Checker } from '../domain/checker.js';
import { quote } from '../domain/errors.js';
import type { ImportRow, RowFault } from '../domain/import.js';
import { NEEDS_A_SKILL } from '../domain/player-input.js';
import type { Ratings } from '../domain/ratings.js';
import { SKILL_NAMES, wordOf } from '../domain/vocabulary.js';
import { isBlank, numberIn, positionIn, unguard } from './cells.js';
import type { Columns, Field } from './columns.js';

/** Reads one row's cells, which are trimmed, by the same rules as any other input. */
export function readRow(cells: readonly string[], line: number, columns: Columns, delimiter: string): ImportRow {
  const { fields } = columns;
  const cell = (field: Field): string | undefined => cells[fields.get(field)?.index ?? -1];
  const optional = (field: Field): { value: string; column: string } | undefined => {
    const value = cell(field) ?? '';
    return isBlank(value) ? undefined : { value, column: fields.get(field)?.heading ?? field };
  };
  const overflow = describeOverflow(cells, columns.count, delimiter) ?? describeSwallowedRow(cells, columns, delimiter);
  if (overflow) return { kind: 'invalid', faults: [{ line, message: overflow }] };

  const position = positionIn(cell('position') ?? '');
  if (position === 'goalkeeper') return { kind: 'goalkeeper', line, name: cell('name') ?? '' };

  const check = new Checker();
  const [id, team] = [optional('id'), optional('team')];
  const isWanted = (field: Field): boolean => !id || cell(field) !== undefined;
  const ratings: Partial<Ratings> = {};
  for (const field of fields.keys()) {
    const [skill, text] = [wordOf(SKILL_NAMES, field), cell(field)];
    if (skill && text !== undefined) ratings[skill] = isBlank(text) ? null : check.skillValue(numberIn(text), [skill]);
  }
  const patch = {
    name: isWanted('name') ? check.name(unguard(cell('name') ?? '') || undefined, ['name']) : undefined,
    position: isWanted('position')
      ? check.position(position ?? (cell('position') || undefined), ['position'])
      : undefined,
    ratings,
  };
  const teamName = team && { ...team, value: check.name(unguard(team.value), ['team']) };

  const faults = check.faults.map(({ path: [field], message, reason }): RowFault => {
    const column = fields.get(field as Field)?.heading;
    return { line, column, value: quote(cell(field as Field) ?? ''), message: `${message}. ${reason}` };
  });
  if (!id && Object.values(ratings).every((value) => value === null))
    faults.push({ line, message: `No skill has a value. ${NEEDS_A_SKILL}` });
  if (faults.length > 0) return { kind: 'invalid', faults };
  return {
    kind: 'player',
    line,
    patch,
    id: id && { ...id, value: id.value.replace(/[.,]0{1,2}$/, '') },
    team: teamName,
  };
}

/** A stray quotation mark makes one cell of all that follows, up to the next. In an ignored column nobody would know. */
function describeSwallowedRow(cells: readonly string[], { fields }: Columns, delimiter: string): string | undefined {
  const looksLikeRow = (line: string): boolean => {
    const parts = line.split(delimiter).map((part) => part.trim());
    const [position, id] = [fields.get('position'), fields.get('id')].map((column) => parts[column?.index ?? -1]);
    return parts.length > 1 && (positionIn(position ?? '') !== undefined || /^\d+$/.test(id ?? ''));
  };
  const swallowed = cells.flatMap((cell) => (cell.includes('\n') ? cell.split('\n').slice(1) : [])).find(looksLikeRow);
  return (
    swallowed &&
    `A quotation mark in this row runs on over what looks like another row (${quote(swallowed)}). Remove it, or close it.`
  );
}

/** Empty cells past the header's end do no harm, unless `80,0` may have pushed the others along. */
function describeOverflow(cells: readonly string[], count: number, delimiter: string): string | undefined {
  if (cells.length <= count) return undefined;
  const maySplit =
    delimiter === ',' && cells.some((cell, index) => /^0+$/.test(cell) && /^\d+$/.test(cells[index - 1] ?? ''));
  if (!maySplit && cells.slice(count).every((cell) => cell === '')) return undefined;
  const separator = delimiter === '\t' ? 'a tab' : `"${delimiter}"`;
  return `The row has ${cells.length} cells, and the header ${count}. Put quotes around any value that holds ${separator}${maySplit ? ', such as "80,0"' : ''}.`;
}
