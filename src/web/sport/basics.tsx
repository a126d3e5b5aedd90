// Edits the sport's name and scale, and what a player may leave out or add.

import type { VNode } from 'preact';
import { Checkbox, numberOptions, Select, TextField } from '../components/fields.js';
import { useSession } from '../sport.js';
import type { SectionProps } from './row-list.js';

export function Basics({ values, errors, edit }: SectionProps): VNode {
  const { sport, mayEdit, mayDelete: isAdmin } = useSession();
  const { name, scale, allowUnrated, allowOtherPositions } = values;
  const bind = (member: keyof typeof scale) => ({
    value: scale[member],
    error: errors[`scale.${member}`],
    onChange: (text: string) => edit({ scale: { ...scale, [member]: text } }),
  });
  return (
    <section class="card stack tight" aria-label="Name and ratings">
      <h2>Name and ratings</h2>
      <fieldset disabled={!isAdmin}>
        <TextField label="Sport’s name" value={name} error={errors.name} onChange={(text) => edit({ name: text })} />
        {sport.pitch && name !== sport.name && (
          <small role="status">The pitch’s markings go with the name {sport.name}, so it may lose them.</small>
        )}
      </fieldset>
      <fieldset class="sport-scale" disabled={!mayEdit}>
        <TextField label="Lowest rating" {...bind('min')} />
        <TextField label="Highest rating" {...bind('max')} />
        <Select label="Decimals" options={numberOptions(0, 2)} {...bind('decimals')} />
      </fieldset>
      <fieldset disabled={!isAdmin}>
        <Checkbox checked={allowUnrated} onChange={(isOn) => edit({ allowUnrated: isOn })}>
          A player may be unrated
        </Checkbox>
        <Checkbox checked={allowOtherPositions} onChange={(isOn) => edit({ allowOtherPositions: isOn })}>
          A player may have other positions
        </Checkbox>
      </fieldset>
    </section>
  );
}
