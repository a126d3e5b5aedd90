// A game as rows of marks, as the changes between its periods, and as text.

import { isolated } from '../bidi.js';
import { ANY, labelOf, type SportInfo } from '../sport.js';
import { positionCodes } from './codes.js';
import { ON_BENCH, periodsOn, type Turns } from './past.js';

export interface Mark {
  readonly kind: 'on' | 'bench' | 'absent';
  readonly code: string;
  readonly label: string;
}

export interface Row {
  readonly id: string;
  readonly name: string;
  /** One for each period. */
  readonly marks: readonly Mark[];
  /** The periods of this plan that the player is on for. */
  readonly total: number;
  /** The periods played before the game. */
  readonly earlier: number;
}

/** What happens before a period. Each entry is a heading, such as "On", and the players that it applies to. */
interface Change {
  readonly period: number;
  readonly entries: readonly (readonly [heading: string, players: string])[];
}

export interface Plan {
  /** Their numbers, from 1. */
  readonly periods: readonly number[];
  /** By name. */
  readonly rows: readonly Row[];
  readonly legend: readonly Mark[];
  readonly changes: readonly Change[];
}

const BENCH: Mark = { kind: 'bench', code: '–', label: 'Bench' };
const ABSENT: Mark = { kind: 'absent', code: '×', label: 'Absent' };

export const EARLIER_LEGEND = 'A number after + is the periods played before this game.';

export function planOf(
  turns: Turns,
  nameOf: (id: string) => string,
  played: ReadonlyMap<string, number>,
  { positions }: SportInfo,
): Plan {
  const places = new Map<string, Mark>();
  for (const [name, code] of positionCodes(positions))
    places.set(name, { kind: 'on', code, label: name === ANY ? 'Playing' : labelOf(positions, name) });

  const rows = [...turns]
    .map(([id, own]): Row => {
      const marks = own.map((turn): Mark => {
        if (!turn || turn === ON_BENCH) return turn ? BENCH : ABSENT;
        // An out-of-date plan may have a position that the sport has since lost.
        return places.get(turn) ?? { kind: 'on', code: '?', label: turn };
      });
      return { id, name: nameOf(id), marks, total: periodsOn(own), earlier: played.get(id) ?? 0 };
    })
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  const numbers = rows[0]?.marks.map((_mark, at) => at + 1) ?? [];
  return {
    periods: numbers,
    rows,
    legend: [...places.values(), BENCH, ABSENT].filter((mark) => rows.some(({ marks }) => marks.includes(mark))),
    changes: numbers.slice(1).map((period) => changeBefore(period, rows, places.get(ANY))),
  };
}

function changeBefore(period: number, rows: readonly Row[], anywhere: Mark | undefined): Change {
  const lists = { On: [] as string[], Off: [] as string[], Move: [] as string[] };
  for (const row of rows) {
    const name = isolated(row.name);
    const [before, after] = row.marks.slice(period - 2).map((mark) => (mark.kind === 'on' ? mark : undefined));
    if (before?.code === after?.code) continue;
    if (!after) lists.Off.push(name);
    else if (before) lists.Move.push(`${name} (${before.code} to ${after.code})`);
    else lists.On.push(after === anywhere ? name : `${name} (${after.code})`);
  }
  const entries = Object.entries(lists).filter(([, names]) => names.length > 0);
  return { period, entries: entries.map(([heading, names]) => [heading, names.join(', ')]) };
}

/** Names come last in each row, so that the columns line up in a chat. */
export function planText(title: string, { periods, rows, legend, changes }: Plan): string {
  const line = (cells: readonly string[], end: string): string =>
    cells.map((cell) => `${cell.padEnd(2)} `).join('') + end;
  const grid = rows.map(({ name, marks, total, earlier }) =>
    line(
      marks.map(({ code }) => code),
      `${isolated(name)} (${total}${earlier > 0 ? ` +${earlier}` : ''})`,
    ),
  );
  const keys = legend.map(({ code, label }) => `${code} ${label}`).join(', ');
  return [
    [title],
    [line(periods.map(String), 'Player (periods)'), ...grid],
    rows.some(({ earlier }) => earlier > 0) ? [keys, EARLIER_LEGEND] : [keys],
    ...changes.map(({ period, entries }) => [
      `Period ${period}${entries.length > 0 ? '' : ': no changes'}`,
      ...entries.map((entry) => entry.join(': ')),
    ]),
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
