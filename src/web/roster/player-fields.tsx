// The fields of a player's form.

import type { VNode } from 'preact';
import { nameOf } from '../api/names.js';
import { Checkbox, FieldError, optionsOf, Select, TextField } from '../components/fields.js';
import { formatNumber } from '../numbers.js';
import { toggled } from '../route.js';
import { labelOf, OVERALL, useSession, type Word } from '../sport.js';
import { useSquads } from '../teams/squads.js';
import { type FormValues, isSkillField, isSquadField, otherPositionsIn, TICKED } from './player-values.js';

/** With more squads than this, only the player's own have a box, and the others are in a list. */
const MAX_SQUAD_BOXES = 12;

interface FieldsProps {
  readonly values: FormValues;
  readonly errors: FormValues;
  onChange(field: string, text: string): void;
}

/** A word that was chosen here stays on show after the sport has lost it, so that nothing goes without the user's say. */
function including(words: readonly Word[], chosen: readonly string[]): Word[] {
  const lost = chosen.map((name) => name.toLowerCase()).filter((name) => !words.some((word) => word.name === name));
  return [...words, ...lost.map((name) => ({ name, label: labelOf([], name) }))];
}

export function PlayerFields({ values, errors, onChange }: FieldsProps): VNode {
  const { sport } = useSession();
  const bind = (field: string) => ({
    value: values[field] ?? '',
    error: errors[field],
    onChange: (text: string) => onChange(field, text),
  });
  const others = otherPositionsIn(values);
  const { min, max } = sport.scale;

  return (
    <>
      <div class="controls wide-first">
        <TextField label="Name" {...bind('name')} />
        <Select
          label="Position"
          options={optionsOf(including(sport.positions, [values.position ?? '']))}
          {...bind('position')}
        />
        <TextField label="Cost" inputMode="decimal" {...bind('cost')} />
      </div>
      {(sport.allowOtherPositions || others.length > 0) && (
        <fieldset class="checks">
          <legend>Also plays</legend>
          {including(sport.positions, others)
            .filter(({ name }) => name !== values.position)
            .map(({ name, label }) => (
              <Checkbox
                key={name}
                checked={others.includes(name)}
                onChange={(isIn) => onChange('otherPositions', toggled(others, name, isIn).join())}
              >
                {label}
              </Checkbox>
            ))}
          <FieldError text={errors.otherPositions} />
        </fieldset>
      )}
      <fieldset class="ratings">
        <legend>
          Ratings, {formatNumber(min)} to {formatNumber(max)}
        </legend>
        {including(sport.skills, Object.keys(values).filter(isSkillField)).map(({ name, label }) => (
          <TextField
            key={name}
            label={label}
            inputMode={min < 0 ? undefined : 'decimal'}
            placeholder={name === OVERALL && sport.skills.length > 1 ? 'average' : undefined}
            {...bind(name.toUpperCase())}
          />
        ))}
        <FieldError text={errors.skills} />
      </fieldset>
      <div class="controls wide-first at-foot">
        <TextField label="Tags" placeholder="With commas between them" {...bind('tags')} />
        <Checkbox checked={values.available === TICKED} onChange={(isIn) => onChange('available', isIn ? TICKED : '')}>
          Available
        </Checkbox>
      </div>
      <SquadFields {...{ values, onChange }} />
    </>
  );
}

function SquadFields({ values, onChange }: Omit<FieldsProps, 'errors'>): VNode | null {
  const squads = useSquads('');
  const hasFew = squads.length <= MAX_SQUAD_BOXES;
  const boxes = new Map(hasFew ? squads : []);
  for (const id of Object.keys(values).filter(isSquadField)) boxes.set(id, nameOf('team', id) ?? 'A deleted squad');
  if (hasFew && boxes.size === 0) return null;
  return (
    <fieldset class="checks">
      <legend>Squads</legend>
      {[...boxes].map(([id, name]) => (
        <Checkbox key={id} checked={values[id] === TICKED} onChange={(isIn) => onChange(id, isIn ? TICKED : '')}>
          <bdi>{name}</bdi>
        </Checkbox>
      ))}
      {!hasFew && (
        <Select
          label="Add to a squad"
          hidesLabel
          value=""
          options={[['', 'Add to a squad…'], ...squads.filter(([id]) => !boxes.has(id))]}
          onChange={(id) => onChange(id, TICKED)}
        />
      )}
    </fieldset>
  );
}
