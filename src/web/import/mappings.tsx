// Shows how each column and position word was mapped, and lets the user correct it.

import type { VNode } from 'preact';
import type { Report } from '../api/sheets.js';
import { optionsOf, Select, type SelectOptions } from '../components/fields.js';
import { counted } from '../numbers.js';
import { titleOf, useSession } from '../sport.js';
import { type Choices, replaceFlags } from './choices.js';

const IGNORE = 'ignore';
const FIELDS: SelectOptions = [
  [IGNORE, 'Leave out'],
  ...[
    'name',
    'first_name',
    'last_name',
    'position',
    'other_positions',
    'team',
    'number',
    'cost',
    'available',
    'tags',
  ].map((field) => [field, titleOf(field)] as const),
];

interface MappingsProps {
  readonly report: Report;
  readonly choices: Choices;
  onChange(some: Partial<Choices>): void;
}

export function Mappings({ report, choices, onChange }: MappingsProps): VNode {
  const { sport } = useSession();
  const { positions, skills } = report.sport ?? sport;
  const ratings: SelectOptions = skills.map(({ name, label }) => [name, `Rating: ${label}`]);

  /** Only one column can hold a field, so giving it to this one takes it from any other. */
  function correctColumn(column: string, field: string): void {
    const map = new Map(choices.map);
    for (const [other, held] of map) if (held === field && field !== 'other_positions') map.set(other, IGNORE);
    onChange({ map: map.set(column, field) });
  }

  return (
    <>
      <section class="card" aria-label="Columns">
        <h2>Columns</h2>
        <ul class="lines mappings">
          {report.columns.map(({ column, readAs, guessed, reason }, index) => (
            <MappingLine
              key={index}
              text={column}
              guessed={guessed}
              detail={choices.map.has(column) ? 'as you chose' : reason && replaceFlags(reason)}
              value={choices.map.get(column) ?? readAs ?? IGNORE}
              options={[...FIELDS, ...ratings]}
              newLabel="A new rating"
              onChange={(field) => correctColumn(column, field)}
            />
          ))}
        </ul>
      </section>
      {report.positions.length > 0 && (
        <section class="card" aria-label="Positions">
          <h2>Positions</h2>
          <ul class="lines mappings">
            {report.positions.map(({ word, readAs, guessed, rows }) => (
              <MappingLine
                key={`${word} ${readAs}`}
                text={word}
                guessed={guessed}
                detail={counted(rows, 'row')}
                value={choices.position.get(word) ?? readAs ?? ''}
                options={optionsOf(positions)}
                newLabel="A new position"
                onChange={(name) => onChange({ position: new Map(choices.position).set(word, name) })}
              />
            ))}
          </ul>
        </section>
      )}
    </>
  );
}

interface MappingLineProps {
  /** The heading or word in the sheet. */
  readonly text: string;
  readonly guessed: boolean;
  readonly detail: string | undefined;
  readonly value: string;
  readonly options: SelectOptions;
  /** The label of the option that adds the text to the sport. */
  readonly newLabel: string;
  onChange(value: string): void;
}

function MappingLine({ text, guessed, detail, value, options, newLabel, onChange }: MappingLineProps): VNode {
  const all = new Map(options);
  const own = text.replace(/[=/]/g, ' ');
  if (own && !all.has(own.toLowerCase())) all.set(own, newLabel);
  if (!all.has(value)) all.set(value, titleOf(value) || 'Not known');
  return (
    <li>
      <span class="who">
        <bdi>{text || '(empty)'}</bdi>{' '}
        <small>
          {guessed && <mark>a guess</mark>} {detail}
        </small>
      </span>
      {text ? (
        <Select label={`Read “${text}” as`} hidesLabel value={value} options={[...all]} onChange={onChange} />
      ) : (
        <span class="field">{all.get(value)}</span>
      )}
    </li>
  );
}
