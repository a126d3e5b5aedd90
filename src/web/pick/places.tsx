// The places to fill: one of the sport's formations, or custom ones.

import type { VNode } from 'preact';
import { Button, IconButton } from '../components/button.js';
import { numberOptions, optionsOf, Select } from '../components/fields.js';
import type { RequirementInput } from '../generated/api.js';
import { parseList, type Settings, setParams } from '../route.js';
import { ANY, OVERALL, type SportInfo, titleOf, useSession } from '../sport.js';
import { StoredValue } from '../stored-value.js';

interface PlaceChoice {
  readonly position: string;
  readonly skill: string;
  readonly count: number;
}

export interface TeamShape {
  /** It is empty for custom places. */
  readonly formation: string;
  readonly places: readonly PlaceChoice[];
}

const MAX_PER_PLACE = 30;

/** The formation that was last chosen, with which a view that has none of its own opens. */
export const lastFormation = new StoredValue('formation', '', 'browser');

/** Parses `position:skill:count`, and skips a position or skill that the sport no longer has. */
export function parsePlaces(texts: readonly string[], { positions, skills }: SportInfo): PlaceChoice[] {
  return texts.flatMap((text) => {
    const [position = '', skill = '', count] = text.split(':');
    const isKnown = positions.some(({ name }) => name === position) && skills.some(({ name }) => name === skill);
    return isKnown && Number(count) >= 1 ? { position, skill, count: Math.floor(Number(count)) } : [];
  });
}

function defaultPlace({ skills }: SportInfo, position: string): PlaceChoice {
  return { position, skill: (skills.find(({ name }) => name === OVERALL) ?? skills[0])?.name ?? '', count: 1 };
}

export function parseShape(params: URLSearchParams, sport: SportInfo): TeamShape {
  const own = parsePlaces(parseList(params, 'places'), sport);
  if (own.length > 0) return { formation: '', places: own };
  // A line-up whose formation the sport lacks must not be shown under the name of another.
  const first = params.has('lineup') && params.has('formation') ? undefined : sport.formations[0];
  const formation = sport.formations.find(({ name }) => name === params.get('formation')) ?? first;
  if (formation) return { formation: formation.name, places: parsePlaces(formation.requirements, sport) };
  const positions = sport.positions.filter(({ name }) => name !== ANY || sport.positions.length === 1);
  return { formation: '', places: positions.map(({ name }) => defaultPlace(sport, name)) };
}

/** The API takes each pair of position and skill once. */
export function toRequirements({ places }: TeamShape): RequirementInput[] {
  const merged = new Map<string, RequirementInput>();
  for (const { position, skill, count } of places) {
    const numberOfPlayers = count + (merged.get(`${position} ${skill}`)?.numberOfPlayers ?? 0);
    merged.set(`${position} ${skill}`, {
      position: position.toUpperCase(),
      mainSkill: skill.toUpperCase(),
      numberOfPlayers,
    });
  }
  return [...merged.values()];
}

function placesParams(places: readonly PlaceChoice[]): Settings {
  return { formation: null, places: places.map(({ position, skill, count }) => `${position}:${skill}:${count}`) };
}

interface ShapeProps {
  readonly shape: TeamShape;
  /** The settings that a change of places makes obsolete. */
  readonly resets?: Settings;
}

export function FormationField({ shape, resets }: ShapeProps): VNode {
  const { sport } = useSession();
  return (
    <Select
      label="Formation"
      value={shape.formation}
      options={[...sport.formations.map(({ name }) => [name, titleOf(name)] as const), ['', 'My own places']]}
      onChange={(name) => {
        lastFormation.set(name);
        setParams(name ? { ...resets, formation: name, places: null } : placesParams(shape.places), { push: true });
      }}
    />
  );
}

export function PlacesEditor({ shape: { places }, resets }: ShapeProps): VNode {
  const { sport } = useSession();
  const setPlaces = (changed: readonly PlaceChoice[]): void => setParams({ ...resets, ...placesParams(changed) });
  const change = (at: number, some: Partial<PlaceChoice>): void =>
    setPlaces(places.map((place, index) => (index === at ? { ...place, ...some } : place)));
  const counts = numberOptions(1, Math.max(MAX_PER_PLACE, ...places.map(({ count }) => Math.min(count, 200))));
  const unused =
    sport.positions.find(({ name }) => !places.some(({ position }) => position === name)) ?? sport.positions[0];

  return (
    <div class="stack tight">
      {places.map(({ position, skill, count }, at) => (
        <fieldset key={at} class="place" aria-label={`Place ${at + 1}`}>
          <Select
            label="Places"
            hidesLabel={at > 0}
            value={String(count)}
            options={counts}
            onChange={(text) => change(at, { count: Number(text) })}
          />
          <Select
            label="Position"
            hidesLabel={at > 0}
            value={position}
            options={optionsOf(sport.positions)}
            onChange={(name) => change(at, { position: name })}
          />
          <Select
            label="Picked by"
            hidesLabel={at > 0}
            value={skill}
            options={optionsOf(sport.skills)}
            onChange={(name) => change(at, { skill: name })}
          />
          {places.length > 1 && (
            <IconButton
              icon="remove"
              label={`Remove place ${at + 1}`}
              data-once
              onClick={() => setPlaces(places.filter((_place, index) => index !== at))}
            />
          )}
        </fieldset>
      ))}
      <Button
        icon="add"
        label="Add a place"
        data-once
        class="quiet"
        onClick={() => setPlaces([...places, defaultPlace(sport, unused?.name ?? '')])}
      />
    </div>
  );
}
