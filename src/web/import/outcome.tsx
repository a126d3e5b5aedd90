import type { VNode } from 'preact';
import type { FieldChange, Report } from '../api/sheets.js';
import { counted, formatNumber } from '../numbers.js';
import { fieldLabel, labelOf, titleOf, useSession } from '../sport.js';
import { replaceFlags } from './choices.js';

function sportAndTeamChanges({ sport, teamsCreated, membershipsAdded }: Report): string[] {
  const { positions = [], skills = [], positionsAdded = [], skillsAdded = [], scale } = sport ?? {};
  return [
    sport?.chosen && `The sport becomes ${titleOf(sport.name).toLowerCase()}.`,
    positionsAdded.length > 0 && `New positions: ${positionsAdded.map((name) => labelOf(positions, name)).join(', ')}.`,
    skillsAdded.length > 0 && `New ratings: ${skillsAdded.map((name) => labelOf(skills, name)).join(', ')}.`,
    scale &&
      `Ratings run from ${formatNumber(scale.min)} to ${formatNumber(scale.max)}, with ${counted(scale.decimals, 'decimal')}.`,
    teamsCreated > 0 && `${counted(teamsCreated, 'team')} would be created.`,
    membershipsAdded > 0 && `${counted(membershipsAdded, 'place')} in teams would be filled.`,
  ].filter((line) => typeof line === 'string');
}

export function OutcomeSummary({ report }: { report: Report }): VNode {
  const { sport } = useSession();
  const { created, updated, unchanged, invalidRows, errors, createdPlayers, updatedPlayers } = report;
  const words = [...(report.sport ?? sport).positions, ...(report.sport ?? sport).skills];
  const formatValue = (field: string, value: unknown): string =>
    [value ?? []]
      .flat()
      .map((each) => (/position/i.test(field) ? labelOf(words, String(each)) : each))
      .join('/') || 'none';
  const describeChange = ({ field, from, to }: FieldChange): string =>
    `${fieldLabel(words, field)} ${formatValue(field, from)} → ${formatValue(field, to)}`;
  const more = (count: number, { length }: readonly unknown[]): string =>
    count > length ? ` and ${formatNumber(count - length)} more` : '';
  const tallies = { added: created, updated, unchanged, ...(invalidRows > 0 && { 'bad rows': invalidRows }) };

  return (
    <>
      <ul class="tallies">
        {Object.entries(tallies).map(([what, count]) => (
          <li key={what}>
            <strong>{formatNumber(count)}</strong> {what}
          </li>
        ))}
      </ul>
      {errors.length > 0 && (
        <div class="note bad" role="alert">
          <ul>
            {errors.map(({ line, column, message, rows = 1 }) => (
              <li key={`${line} ${column}`}>
                Line {line}
                {column && `, “${column}”`}: {replaceFlags(message)}
                {rows > 1 && ` (${counted(rows, 'row')})`}
              </li>
            ))}
          </ul>
        </div>
      )}
      <ul class="bullets">
        {[...sportAndTeamChanges(report), ...report.notices, ...report.advice].map((line) => (
          <li key={line}>{replaceFlags(line)}</li>
        ))}
      </ul>
      {updated > 0 && (
        <details open={updated <= 20}>
          <summary>Who would be updated</summary>
          <ul class="bullets">
            {updatedPlayers.map(({ line, name, changes }) => (
              <li key={line}>
                <bdi>{name}</bdi>: {changes.map(describeChange).join(', ')}
              </li>
            ))}
          </ul>
          {more(updated, updatedPlayers)}
        </details>
      )}
      {created > 0 && (
        <details open={created <= 20}>
          <summary>Who would be added</summary>
          <p class="muted">
            {createdPlayers.map(({ name }) => name).join(', ')}
            {more(created, createdPlayers)}
          </p>
        </details>
      )}
    </>
  );
}
