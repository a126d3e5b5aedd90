// Converts a player to form values, and form values to the API's input.

import type { ApiError } from '../api/error.js';
import type { CreatePlayerInput, EditableFragment } from '../generated/api.js';
import { formatNumber, parseNumber } from '../numbers.js';
import { fieldLabel, labelOf, type SportInfo } from '../sport.js';

/**
 * The keys are `name`, `position`, `otherPositions`, `cost`, `tags`, `available`, each skill's name in capitals, and each
 * squad's id. The last two kinds are empty for a skill or a squad that the player does not have.
 */
export type FormValues = Readonly<Record<string, string | undefined>>;

/** The value of a box that is ticked. */
export const TICKED = 'yes';
export const isSkillField = (field: string): boolean => /^[A-Z]/.test(field);
export const isSquadField = (field: string): boolean => /^\d/.test(field);

export function squadsOf({ teams }: EditableFragment): EditableFragment['teams'] {
  return teams.filter(({ kind }) => kind === 'SQUAD');
}

export function toFormValues(player: EditableFragment): FormValues {
  return {
    name: player.name,
    position: player.position.toLowerCase(),
    otherPositions: player.otherPositions.join().toLowerCase(),
    cost: String(player.cost ?? ''),
    tags: joinList(player.tags),
    available: player.available ? TICKED : '',
    ...Object.fromEntries(player.skills.map(({ skill, value }) => [skill, String(value)])),
    ...Object.fromEntries(squadsOf(player).map(({ id }) => [id, TICKED])),
  };
}

/** An item that has a comma of its own is quoted. */
export function joinList(items: readonly string[]): string {
  return items.map((item) => (/,|^"/.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(', ');
}

export function splitList(text: string): string[] {
  const items = [...text.matchAll(/\s*(?:"((?:[^"]|"")*)"\s*(?=,|$)|([^,]+))/g)];
  return items.map(([, quoted, plain = '']) => tidy(quoted?.replaceAll('""', '"') ?? plain)).filter(Boolean);
}

function tidy(text: string): string {
  return text.trim().replace(/\s+/g, ' ');
}

/** A field as it would be stored, so that `4,50` is no change from `4.5`. */
function storedForm(values: FormValues, field: string): string {
  const text = values[field] ?? '';
  if (field === 'cost' || isSkillField(field)) return String(parseNumber(text));
  if (field === 'otherPositions') return String(otherPositionsIn(values));
  return field === 'tags' ? joinList(splitList(text)) : tidy(text);
}

export function fieldsThatDiffer(before: FormValues, after: FormValues): string[] {
  return Object.keys({ ...before, ...after }).filter((field) => storedForm(before, field) !== storedForm(after, field));
}

export function otherPositionsIn({ position, otherPositions = '' }: FormValues): string[] {
  return otherPositions.split(',').filter((each) => each && each !== position);
}

export function describeField(sport: SportInfo, field: string, text = ''): string {
  const labels = text.split(',').map((name) => labelOf(sport.positions, name));
  const value = /^(position|otherPositions)$/.test(field) ? labels.join(', ') : text;
  return `${fieldLabel(sport.skills, field)}: ${value || 'none'}`;
}

export function toInput(values: FormValues, sport: SportInfo): CreatePlayerInput {
  const { name = '', position = '', cost = '', tags = '', available } = values;
  const others = otherPositionsIn(values).map((each) => each.toUpperCase());
  return {
    name,
    position: position.toUpperCase(),
    otherPositions: sport.allowOtherPositions || others.length > 0 ? others : undefined,
    cost: parseNumber(cost),
    tags: splitList(tags),
    available: available !== '',
    skills: Object.entries(values).flatMap(([skill, text = '']) => {
      const value = isSkillField(skill) ? parseNumber(text) : null;
      return value === null ? [] : { skill, value };
    }),
  };
}

/**
 * Finds what GraphQL would reject without naming a field: text for a number, decimals for an `Int`, and what the sport
 * has lost since it was typed.
 */
export function validate({ position, otherPositions, cost, skills }: CreatePlayerInput, sport: SportInfo): FormValues {
  const { min, max, decimals } = sport.scale;
  const rule = `${decimals === 0 ? 'A whole number' : 'A number'} from ${formatNumber(min)} to ${formatNumber(max)}.`;
  const isInvalid = (value: number): boolean => !(value >= min && value <= max) || (decimals === 0 && value % 1 !== 0);
  const isLost = (name: string, words: SportInfo['skills'] = sport.positions): boolean =>
    !words.some((word) => word.name === name.toLowerCase());
  const lost = (name: string, advice: string): string => `The sport no longer has “${labelOf([], name)}”. ${advice}`;
  const lostOther = otherPositions?.find((name) => isLost(name));
  const skillErrors = (skills ?? []).flatMap(({ skill, value }) => {
    if (isLost(skill, sport.skills)) return [[skill, lost(skill, 'Clear it to save.')]];
    return isInvalid(value) ? [[skill, rule]] : [];
  });
  return {
    ...(isLost(position) && { position: lost(position, 'Choose another position.') }),
    ...(lostOther && { otherPositions: lost(lostOther, 'Untick it to save.') }),
    ...(Number.isNaN(cost) && { cost: 'A number, such as 4.5.' }),
    ...Object.fromEntries(skillErrors),
  };
}

/** The server's faults by field. The key `skills` is for all the ratings, and `form` is for no single field. */
export function fieldErrors({ code, faults, message }: ApiError, { skills }: CreatePlayerInput): FormValues {
  const entries = faults.map(({ path: [field, index], reason, message: fallback }) => {
    const skill = field === 'skills' && typeof index === 'number' ? skills?.[index]?.skill : undefined;
    return [skill ?? (/^(name|position|cost|tags|skills)$/.test(String(field)) ? field : 'form'), reason ?? fallback];
  });
  return entries.length > 0 && code !== 'NOT_FOUND' ? Object.fromEntries(entries) : { form: message };
}
