// Converts a player to form values, and form values to the API's input.

import type { ApiError } from '../api/error.js';
import type { CreatePlayerInput, EditableFragment } from '../generated/api.js';
import { formatNumber, parseNumber } from '../numbers.js';
import { fieldLabel, labelOf, type SportInfo } from '../sport.js';

/** The keys are `name`, `position`, `otherPositions`, `cost`, and each skill's name in capitals. */
export type FormValues = Readonly<Record<string, string | undefined>>;

export function toFormValues(player: EditableFragment): FormValues {
  return {
    name: player.name,
    position: player.position.toLowerCase(),
    otherPositions: player.otherPositions.join().toLowerCase(),
    cost: String(player.cost ?? ''),
    ...Object.fromEntries(player.skills.map(({ skill, value }) => [skill, String(value)])),
  };
}

export function fieldsThatDiffer(before: FormValues, after: FormValues): string[] {
  return Object.keys({ ...before, ...after }).filter((field) => (before[field] ?? '') !== (after[field] ?? ''));
}

export function describeField(sport: SportInfo, field: string, text = ''): string {
  const labels = text.split(',').map((name) => labelOf(sport.positions, name));
  const value = /^(position|otherPositions)$/.test(field) ? labels.join(', ') : text;
  return `${fieldLabel(sport.skills, field)}: ${value || 'none'}`;
}

export function toInput(values: FormValues, sport: SportInfo): CreatePlayerInput {
  const { name = '', position = '', otherPositions = '', cost = '', ...ratings } = values;
  const others = otherPositions.split(',').filter((each) => each && each !== position);
  return {
    name,
    position: position.toUpperCase(),
    otherPositions: sport.allowOtherPositions ? others.map((each) => each.toUpperCase()) : undefined,
    cost: parseNumber(cost),
    skills: Object.entries(ratings).flatMap(([skill, text = '']) => {
      const value = parseNumber(text);
      return value === null ? [] : { skill, value };
    }),
  };
}

/** Finds what GraphQL would reject without naming a field: text for a number, or decimals for an `Int`. */
export function validate({ cost, skills }: CreatePlayerInput, { scale }: SportInfo): FormValues {
  const { min, max, decimals } = scale;
  const rule = `${decimals === 0 ? 'A whole number' : 'A number'} from ${formatNumber(min)} to ${formatNumber(max)}.`;
  const isInvalid = (value: number): boolean => !(value >= min && value <= max) || (decimals === 0 && value % 1 !== 0);
  return {
    ...(Number.isNaN(cost) && { cost: 'A number, such as 4.5.' }),
    ...Object.fromEntries((skills ?? []).filter(({ value }) => isInvalid(value)).map(({ skill }) => [skill, rule])),
  };
}

/** The server's faults by field. The key `skills` is for all the ratings, and `form` is for no single field. */
export function fieldErrors({ code, faults, message }: ApiError, { skills }: CreatePlayerInput): FormValues {
  const entries = faults.map(({ path: [field, index], reason, message: fallback }) => {
    const skill = field === 'skills' && typeof index === 'number' ? skills?.[index]?.skill : undefined;
    return [skill ?? (/^(name|position|cost|skills)$/.test(String(field)) ? field : 'form'), reason ?? fallback];
  });
  return entries.length > 0 && code !== 'NOT_FOUND' ? Object.fromEntries(entries) : { form: message };
}
