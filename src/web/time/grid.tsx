// The grid of players by periods, its legend, and the changes before each period.

import type { VNode } from 'preact';
import { Notices } from '../components/states.js';
import { EARLIER_LEGEND, type Plan } from './plan.js';

/** With more periods than this, a phone has no room for the names beside them. */
const MANY_PERIODS = 5;

/** The smaller sizes of type for print, each with about how many lines fill a page at the size before it. */
const PRINT_SIZES = [
  ['long', 30],
  ['longest', 56],
] as const;

/** The notices come after the grid, which they would push off a phone's screen. */
export function PlanGrid({ plan, notices }: { plan: Plan; notices: readonly string[] }): VNode {
  const { periods, rows, legend, changes } = plan;
  const entries = changes.flatMap((change) => change.entries);
  const lines = entries.reduce((sum, [, text]) => sum + Math.ceil(text.length / 80), rows.length);
  const classes = [
    'stack rotation',
    ...(periods.length > MANY_PERIODS ? ['many-periods'] : []),
    ...PRINT_SIZES.flatMap(([name, limit]) => (lines > limit ? name : [])),
  ];
  return (
    <div class={classes.join(' ')}>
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
      <Notices notices={notices} />
      <ul class="substitutions" aria-label="Changes">
        {changes.map(({ period, entries }) => (
          <li key={period}>
            <h3>Period {period}</h3>
            {entries.length === 0 && <p class="muted">No changes</p>}
            {entries.map(([heading, players]) => (
              <p key={heading}>
                <strong>{heading}</strong> <span>{players}</span>
              </p>
            ))}
          </li>
        ))}
      </ul>
    </div>
  );
}
