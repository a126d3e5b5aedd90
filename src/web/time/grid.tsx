// The grid of players by periods, its legend, and the changes before each period.

import type { VNode } from 'preact';
import { EARLIER_LEGEND, type Plan } from './plan.js';

/** With more periods than this, a phone has no room for the names beside them. */
const MANY_PERIODS = 7;
/** About how many lines fill a printed page at the usual size. */
const LINES_PER_PAGE = 36;

export function PlanGrid({ plan: { periods, rows, legend, changes } }: { plan: Plan }): VNode {
  const changeLines = changes
    .flatMap(({ entries }) => entries)
    .reduce((sum, [, text]) => sum + 1 + text.length / 80, 0);
  const classes = [
    'stack rotation',
    periods.length > MANY_PERIODS && 'many-periods',
    rows.length + changeLines > LINES_PER_PAGE && 'long',
  ];
  return (
    <div class={classes.filter(Boolean).join(' ')}>
      <table aria-label="Players by period">
        <thead>
          <tr>
            <th scope="col">Period</th>
            {periods.map((period) => (
              <th key={period} scope="col">
                {period}
              </th>
            ))}
            <th scope="col">Total</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ id, name, marks, total, earlier }) => (
            <tr key={id}>
              <th scope="row">
                <bdi>{name}</bdi>
              </th>
              {marks.map(({ kind, code, label }, at) => (
                <td key={at} class={`is-${kind}`}>
                  <span role="img" aria-label={label} title={label}>
                    {code}
                  </span>
                </td>
              ))}
              <td>
                {total}
                {earlier > 0 && <small> +{earlier}</small>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <ul class="legend" aria-label="Legend">
        {legend.map(({ code, label }) => (
          <li key={code}>
            <strong>{code}</strong> {label}
          </li>
        ))}
        {rows.some(({ earlier }) => earlier > 0) && <li>{EARLIER_LEGEND}</li>}
      </ul>
      <ul class="substitutions" aria-label="Changes">
        {changes.map(({ period, entries }) => (
          <li key={period}>
            <h3>Period {period}</h3>
            {entries.length === 0 && <p class="muted">No changes</p>}
            {entries.map(([heading, players]) => (
              <p key={heading}>
                <strong>{heading}</strong> <bdi>{players}</bdi>
              </p>
            ))}
          </li>
        ))}
      </ul>
    </div>
  );
}
