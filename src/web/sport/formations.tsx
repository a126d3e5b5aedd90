// Edits the sport's formations.

import type { VNode } from 'preact';
import { Button, IconButton } from '../components/button.js';
import { numberOptions, optionsOf, Select, TextField } from '../components/fields.js';
import { labelOf, OVERALL, useSession } from '../sport.js';
import { RowList, type SectionProps } from './row-list.js';
import { type FormationValues, fitsDrawing, isNewKey, newKey, type RequirementValues } from './sport-values.js';

/** A requirement that has more keeps its own number among the options. */
const MAX_COUNT = 30;

export function Formations({ values, errors, edit }: SectionProps): VNode {
  const { mayDelete: isAdmin } = useSession();
  const { positions, skills, formations } = values;
  const titleFor = ({ name }: FormationValues): string => name || 'New formation';

  function nextRequirement(taken: readonly RequirementValues[]): RequirementValues {
    const free = positions.find(({ name }) => !taken.some(({ position }) => position === name)) ?? positions[0];
    const skill = skills.find(({ name }) => name === OVERALL) ?? skills[0];
    return { position: free?.name ?? '', skill: skill?.name ?? '', count: '1' };
  }

  function fieldsOf(
    formation: FormationValues,
    change: (changes: Partial<FormationValues>) => void,
    error: string | undefined,
  ): VNode {
    const { name, requirements, places } = formation;
    return (
      <fieldset class="stack tight" disabled={!isAdmin}>
        <TextField
          label="Name"
          isAutoFocused={name === ''}
          value={name}
          error={error}
          onChange={(text) => change({ name: text })}
        />
        {requirements.map((requirement, at) => {
          const bind = (member: keyof RequirementValues) => ({
            hidesLabel: at > 0,
            value: requirement[member],
            onChange: (value: string) =>
              change({
                requirements: requirements.map((each) => (each === requirement ? { ...each, [member]: value } : each)),
              }),
          });
          return (
            <fieldset key={at} class="sport-places" aria-label={`Place ${at + 1}`}>
              <Select
                label="Places"
                options={numberOptions(1, Math.max(MAX_COUNT, Number(requirement.count)))}
                {...bind('count')}
              />
              <Select label="Position" options={optionsOf(positions)} {...bind('position')} />
              <Select label="Picked by" options={optionsOf(skills)} {...bind('skill')} />
              <IconButton
                icon="remove"
                label={`Remove place ${at + 1}`}
                data-once
                aria-disabled={requirements.length === 1}
                onClick={() =>
                  requirements.length > 1 &&
                  change({ requirements: requirements.filter((each) => each !== requirement) })
                }
              />
            </fieldset>
          );
        })}
        <Button
          icon="add"
          label="Add places"
          class="quiet"
          onClick={() => change({ requirements: [...requirements, nextRequirement(requirements)] })}
        />
        {places.length > 0 && !fitsDrawing(formation) && (
          <p class="note warning" role="status">
            Its drawing does not fit these places. Once you save, it is drawn in plain rows.
          </p>
        )}
      </fieldset>
    );
  }

  return (
    <RowList<FormationValues>
      {...{ errors, fieldsOf }}
      title="Formations"
      noun="formation"
      hint="The places that a team is picked for. The first is offered first."
      rows={formations}
      minRows={0}
      blank={isAdmin ? () => ({ key: newKey(), name: '', requirements: [nextRequirement([])], places: [] }) : undefined}
      summaryOf={(formation) => ({
        key: formation.key,
        title: titleFor(formation),
        detail: formation.requirements
          .map(({ position, count }) => `${count} ${labelOf(positions, position)}`)
          .join(', '),
        isNew: isNewKey(formation.key),
        mayChange: isAdmin,
      })}
      onChange={(rows) => edit({ formations: rows })}
      onRemove={(formation) =>
        edit(
          { formations: formations.filter((each) => each !== formation) },
          `${titleFor(formation)} will go when you save.`,
        )
      }
    />
  );
}
