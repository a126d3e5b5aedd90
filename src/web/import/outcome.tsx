// What an import would change, and the rows that it cannot take.

import type { VNode } from 'preact';
import { type FieldChange, MAX_LISTED, type Report } from '../api/sheets.js';
import { Button } from '../components/button.js';
import { counted, formatNumber } from '../numbers.js';
import { fieldLabel, labelOf, titleOf, useSession, type Word } from '../sport.js';
import { isOn } from './choices.js';
import { type ImportProps, More, Switch } from './controls.js';
import { inPageWords } from './wording.js';

/** A longer list starts closed. */
export const OPEN_UP_TO = 10;

type OutcomeProps = ImportProps & { readonly report: Report };

interface Entry {
  readonly name: string;
  readonly detail?: string;
  /** The line of a row about which there is a choice. */
  readonly line?: number;
  /** If the row renames its player, the name that can be kept instead. */
  readonly oldName?: string;
}

function sportAndTeamChanges({ sport, teamsCreated }: Report): string[] {
  const { positions = [], skills = [], positionsAdded = [], skillsAdded = [], scale } = sport ?? {};
  return [
    sport?.chosen &&
      `The sport becomes ${sport.name === 'custom' ? 'one of your own' : titleOf(sport.name).toLowerCase()}.`,
    positionsAdded.length > 0 && `New positions: ${positionsAdded.map((name) => labelOf(positions, name)).join(', ')}.`,
    skillsAdded.length > 0 && `New ratings: ${skillsAdded.map((name) => labelOf(skills, name)).join(', ')}.`,
    scale &&
      `Ratings run from ${formatNumber(scale.min)} to ${formatNumber(scale.max)}, with ${counted(scale.decimals, 'decimal')}.`,
    sport?.flagsTurnedOn.includes('allowUnrated') && !sport.chosen && 'Players may be unrated from now on.',
    sport?.flagsTurnedOn.includes('allowOtherPositions') &&
      !sport.chosen &&
      'Players may have other positions from now on.',
    teamsCreated > 0 && `${counted(teamsCreated, 'team')} would be created.`,
  ].filter((line) => typeof line === 'string');
}

function describeChange({ field, from, to }: FieldChange, words: readonly Word[]): string {
  if (typeof to === 'boolean') return to ? 'Available again' : 'No longer available';
  const formatOne = (value: unknown): string => {
    if (typeof value === 'number') return formatNumber(value);
    return field === 'tags' ? String(value) : labelOf(words, String(value));
  };
  const format = (value: unknown): string => [value ?? []].flat().map(formatOne).join(', ') || 'none';
  return `${fieldLabel(words, field)} ${format(from)} → ${format(to)}`;
}

/** Each list's title, its entries, and how many the report left off, where it counts them. */
function listsOf(report: Report, words: readonly Word[]): [string, readonly Entry[], number?][] {
  const { createdPlayers, updatedPlayers, renamed, moved, joined, left, renumbered } = report;
  const updates = updatedPlayers.map(({ line, name, changes }) => ({
    line,
    name,
    detail: changes
      .filter(({ field }) => field !== 'name')
      .map((change) => describeChange(change, words))
      .join('; '),
  }));
  const moves = moved.map(({ name, from, to }) => ({
    name,
    detail: `joins ${to.join(' and ')}, and ${report.membershipsRemoved > 0 ? 'leaves' : 'stays on'} ${from.join(' and ')}`,
  }));
  const isNoMove = ({ id }: { id: number | null }): boolean => !moved.some((move) => move.id === id);
  return [
    ['Added', createdPlayers, report.created - createdPlayers.length],
    ['Updated', updates.filter(({ detail }) => detail), report.updated - updates.length],
    ['Renamed', renamed.map(({ line, from, to }) => ({ line, name: to, oldName: from, detail: `was ${from}` }))],
    ['Changing team', moves],
    [
      'Joining a team',
      joined
        .filter((each) => isNoMove(each) || each.number !== null)
        .map(({ name, team, number }) => ({
          name,
          detail: `joins ${team}${number === null ? '' : `, as number ${number}`}`,
        })),
      report.membershipsAdded - joined.length,
    ],
    [
      'Leaving a team',
      left.filter(isNoMove).map(({ name, team }) => ({ name, detail: `leaves ${team}` })),
      report.membershipsRemoved - left.length,
    ],
    [
      'Shirt numbers',
      renumbered.map(({ name, team, from, to }) => ({
        name,
        detail: `${from ?? 'none'} → ${to ?? 'none'}, on ${team}`,
      })),
      report.numbersChanged - renumbered.length,
    ],
  ];
}

/** Skips a row, or keeps it from renaming its player. */
function RowButton({ sheet, line, name, oldName }: ImportProps & Partial<Entry>): VNode {
  const label = oldName ? `Keep old name ${oldName}, on line ${line}` : `Skip line ${line}${name ? `, ${name}` : ''}`;
  return (
    <Button
      label={oldName ? 'Keep old name' : 'Skip'}
      aria-label={label}
      class="quiet"
      data-once
      onClick={() =>
        sheet.choose({ subject: label, label, parameters: [[oldName ? 'keep-name' : 'skip', String(line)]] })
      }
    />
  );
}

function BadRows({ sheet, report: { errors, invalidRows } }: OutcomeProps): VNode {
  const listed = errors.reduce((sum, { rows = 1 }) => sum + rows - 1, new Set(errors.map(({ line }) => line)).size);
  return (
    <div class="note bad bad-rows" role="alert">
      <ul class="lines">
        {errors.map(({ line, column, message, rows = 1 }) => (
          <li key={`${line} ${column}`}>
            <span class="who">
              Line {line}
              {column && `, “${column}”`}: {inPageWords(message)}
              {rows > 1 && ` (${counted(rows, 'row')})`}
            </span>
            {rows === 1 && <RowButton sheet={sheet} line={line} />}
          </li>
        ))}
      </ul>
      <More count={invalidRows - listed} />
    </div>
  );
}

export function Outcome({ sheet, report }: OutcomeProps): VNode {
  const { sport } = useSession();
  const { created, updated, unchanged, invalidRows } = report;
  const { positions, skills } = report.sport ?? sport;
  const tallies = {
    added: created,
    updated,
    unchanged,
    ...(invalidRows > 0 && { [invalidRows === 1 ? 'bad row' : 'bad rows']: invalidRows }),
  };
  const lists = listsOf(report, [...positions, ...skills]).filter(([, entries, more = 0]) => entries.length + more > 0);

  return (
    <>
      <ul class="tallies">
        {Object.entries(tallies).map(([what, count]) => (
          <li key={what}>
            <strong>{formatNumber(count)}</strong> {what}
          </li>
        ))}
      </ul>
      {invalidRows > 0 && <BadRows sheet={sheet} report={report} />}
      {(invalidRows > 0 || isOn(sheet.value.choices, 'skip-invalid')) && <Switch sheet={sheet} name="skip-invalid" />}
      <ul class="bullets">
        {[...sportAndTeamChanges(report), ...report.notices, ...report.advice].map((line) => (
          <li key={line}>{inPageWords(line)}</li>
        ))}
      </ul>
      <div>
        {lists.map(([title, entries, more]) => (
          <details key={title} open={entries.length <= OPEN_UP_TO}>
            <summary>
              {title} <span class="count">{formatNumber(entries.length + (more ?? 0))}</span>
            </summary>
            <ul class="lines changes" aria-label={title}>
              {entries.map(({ name, detail, line, oldName }, index) => (
                <li key={line ?? index}>
                  <span>
                    <bdi>{name}</bdi>
                    {detail && <span class="muted">: {detail}</span>}
                  </span>
                  {line && <RowButton sheet={sheet} line={line} name={name} oldName={oldName} />}
                </li>
              ))}
            </ul>
            <More count={more ?? 0} />
            {more === undefined && entries.length === MAX_LISTED && (
              <p class="muted">There may be more, not listed here.</p>
            )}
          </details>
        ))}
      </div>
    </>
  );
}
