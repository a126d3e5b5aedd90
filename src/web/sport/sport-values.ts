// Converts a sport to form values, and form values to the API's input.

import type { ApiError } from '../api/error.js';
import type {
  FormationPlaceInput,
  SportDetailsQuery,
  UpdateSportInput,
  WordDetailsFragment,
} from '../generated/api.js';
import { parseNumber } from '../numbers.js';
import { joinList, splitList } from '../roster/player-values.js';
import { OVERALL } from '../sport.js';

export type WordList = 'positions' | 'skills';
export type WordValues = Omit<WordDetailsFragment, 'aliases'> & { readonly aliases: string };
export type RequirementValues = Readonly<Record<'position' | 'skill' | 'count', string>>;

export interface FormationValues {
  readonly key: string;
  readonly name: string;
  readonly requirements: readonly RequirementValues[];
  readonly places: readonly FormationPlaceInput[];
}

export interface SportValues {
  readonly name: string;
  readonly scale: Readonly<Record<'min' | 'max' | 'decimals', string>>;
  readonly allowUnrated: boolean;
  readonly allowOtherPositions: boolean;
  readonly positions: readonly WordValues[];
  readonly skills: readonly WordValues[];
  readonly formations: readonly FormationValues[];
}

export type SportEdits = Partial<SportValues>;
/** By the path of a control or a row, such as `scale.min` or `skills.2`. The key `form` is for no single one. */
export type SportErrors = Readonly<Record<string, string | undefined>>;

/** Stands for the name of a new row until the server gives it one. No real name begins so. */
export const newKey = (): string => `+${Date.now()}`;
export const isNewKey = (key: string): boolean => key.startsWith('+');

export function toSportValues(sport: SportDetailsQuery['sport']): SportValues {
  const { name, scale, allowUnrated, allowOtherPositions } = sport;
  const words = (list: WordList): WordValues[] =>
    sport[list].map((word) => ({ ...word, aliases: joinList(word.aliases) }));
  return {
    ...{ name, allowUnrated, allowOtherPositions },
    scale: { min: String(scale.min), max: String(scale.max), decimals: String(scale.decimals) },
    positions: words('positions'),
    skills: words('skills'),
    formations: sport.formations.map((formation) => ({
      ...formation,
      key: formation.name,
      requirements: formation.requirements.map((text) => {
        const [position = '', skill = '', count = ''] = text.split(':');
        return { position, skill, count };
      }),
    })),
  };
}

/** Whether a formation's drawing still has one place for each pick. */
export function fitsDrawing({ requirements, places }: FormationValues): boolean {
  const picks = requirements.flatMap(({ position, count }) => Array<string>(Number(count)).fill(position));
  return String(picks.sort()) === String(places.map(({ position }) => position).sort());
}

/** Adds up the requirements that have the same position and skill, as the API takes each pair once. */
function merged(requirements: readonly RequirementValues[]): RequirementValues[] {
  const byPair = new Map<string, RequirementValues>();
  for (const each of requirements) {
    const pair = `${each.position} ${each.skill}`;
    byPair.set(pair, { ...each, count: String(Number(each.count) + Number(byPair.get(pair)?.count ?? 0)) });
  }
  return [...byPair.values()];
}

/** Removes a position or a skill from its list, and from whatever refers to it. */
export function withoutWord(values: SportValues, list: WordList, name: string): SportEdits {
  const words = values[list].filter((word) => word.name !== name);
  const others = (names: readonly string[]): string[] => names.filter((each) => each !== name);
  if (list === 'skills') {
    const fallback = (words.find((word) => word.name === OVERALL) ?? words[0])?.name ?? '';
    const formations = values.formations.map((formation) => ({
      ...formation,
      requirements: formation.requirements.map((each) => (each.skill === name ? { ...each, skill: fallback } : each)),
    }));
    return { skills: words, formations };
  }
  const formations = values.formations.map((formation) => ({
    ...formation,
    requirements: formation.requirements.filter(({ position }) => position !== name),
    places: formation.places.filter(({ position }) => position !== name),
  }));
  return {
    positions: words.map((word) => ({ ...word, covers: others(word.covers), standIns: others(word.standIns) })),
    formations: formations.filter(({ requirements }) => requirements.length > 0),
  };
}

/** It has only the members in `edited`, so that the others stay as they are stored. */
export function toSportInput(values: SportValues, edited: readonly string[]): UpdateSportInput {
  // The API finds a new word by its label, in any punctuation, and a colon would split a requirement.
  const refer = (list: WordList, name: string): string =>
    isNewKey(name) ? (values[list].find((word) => word.name === name)?.label.replaceAll(':', '') ?? '') : name;
  const words = (list: WordList) =>
    values[list].map(({ name, label, aliases, covers, standIns, specialist }) => ({
      ...{ label, specialist },
      name: isNewKey(name) ? undefined : name,
      aliases: splitList(aliases),
      covers: covers.map((each) => refer(list, each)),
      standIns: standIns.map((each) => refer(list, each)),
    }));
  const { min, max, decimals } = values.scale;
  const input: UpdateSportInput = {
    ...values,
    scale: { min: parseNumber(min), max: parseNumber(max), decimals: Number(decimals) },
    positions: words('positions'),
    skills: words('skills'),
    formations: values.formations.map((formation) => ({
      name: formation.name,
      requirements: merged(formation.requirements).map(
        ({ position, skill, count }) => `${refer('positions', position)}:${refer('skills', skill)}:${count}`,
      ),
      places: fitsDrawing(formation) ? [...formation.places] : [],
    })),
  };
  return Object.fromEntries(Object.entries(input).filter(([member]) => edited.includes(member)));
}

/** Finds what the API would drop or reject without naming a control. `limit` is the scale that an editor may only widen. */
export function validateSport(edits: SportEdits, limit: SportValues['scale'] | undefined): SportErrors {
  const errors = edits.scale ? validateScale(edits.scale, limit) : {};
  for (const noun of ['position', 'skill', 'formation'] as const) {
    const names = edits[`${noun}s`]?.map((row) => ('label' in row ? row.label : row.name).trim().toLowerCase()) ?? [];
    for (const [at, name] of names.entries()) {
      if (!name) errors[`${noun}s.${at}`] = 'Give it a name, or remove it.';
      else if (names.indexOf(name) < at) errors[`${noun}s.${at}`] = `Another ${noun} has this name.`;
    }
  }
  return errors;
}

function validateScale(scale: SportValues['scale'], limit: SportValues['scale'] | undefined): Record<string, string> {
  const errors: Record<string, string> = {};
  const numberIn = (text: string | undefined): number => parseNumber(text ?? '') ?? Number.NaN;
  if (numberIn(scale.max) <= numberIn(scale.min)) errors['scale.max'] = 'It must be more than the lowest.';
  for (const member of ['min', 'max', 'decimals'] as const) {
    const [value, allowed] = [numberIn(scale[member]), numberIn(limit?.[member])];
    if (Number.isNaN(value)) errors[`scale.${member}`] = 'A number, such as 10.';
    else if (member === 'min' ? value > allowed : value < allowed)
      errors[`scale.${member}`] = 'It takes an admin to narrow the scale.';
  }
  return errors;
}

/** The server's faults, each at its control or its row. */
export function sportErrors({ code, faults, message }: ApiError): SportErrors {
  if (code !== 'BAD_USER_INPUT' || faults.length === 0) return { form: message };
  const entries = faults.map(({ path, value, reason = message }) => {
    const isTaken = path[2] === 'aliases' && reason.startsWith('It already stands for');
    const text = isTaken ? `“${value}” is in use elsewhere. Take it out of “Also written as” here.` : reason;
    return [path.slice(0, 2).join('.'), text];
  });
  return Object.fromEntries(entries);
}
