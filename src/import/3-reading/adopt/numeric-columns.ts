// Settles the numeric columns: a cost, `overall`, other ratings, and those that are plainly something else.

import { LIMITS } from '../../../domain/limits.js';
import { findWord } from '../../../domain/sport/names.js';
import { OVERALL, type Sport } from '../../../domain/sport/sport.js';
import { isAboutSomethingElse, isCostOrRating, kindOfNumber, skillNamedIn } from '../vocabulary.js';
import type { Claims, OpenColumn } from './column-roles.js';

/** By the names of the `notRatings` lists. */
const NOT_RATINGS: Readonly<Record<string, string>> = {
  id: 'an id or a code',
  age: 'an age',
  size: 'a size',
  date: 'a date',
  year: 'a year',
  number: 'a shirt number',
  money: 'money',
  change: 'a change in another value',
  minutes: 'minutes',
  attendance: 'attendance',
  yesNo: 'yes or no',
};
const YEARS = { min: 1900, max: 2100 };
/** No scale of ability goes this far, but ids, phone numbers and prices do. */
const TOO_LARGE = 100_000;
const ROWS_TO_SEE_A_COUNT = 5;

const isNumeric = ({ survey }: OpenColumn): boolean => survey.isNumeric;

function sizeOf({ survey }: OpenColumn): number {
  const { min, max } = survey.ranges['.'];
  return Math.max(-min, max);
}

/** Why the values themselves are no ratings, if they are not. */
function objectionTo(column: OpenColumn): string | undefined {
  const { values, ranges, countsRows, numbers, money } = column.survey;
  const { min, max, decimals } = ranges['.'];
  if (money > numbers / 2) return NOT_RATINGS.money;
  if (sizeOf(column) >= TOO_LARGE || [...values.keys()].some((cell) => /^0\d{3}/.test(cell)))
    return 'too large for a rating';
  if (decimals > 0) return undefined;
  if (min >= 0 && max <= 1) return NOT_RATINGS.yesNo;
  if (min >= YEARS.min && max <= YEARS.max) return NOT_RATINGS.year;
  return countsRows && numbers >= ROWS_TO_SEE_A_COUNT ? 'a count of the rows' : undefined;
}

/** The sport's own skills, by their names and labels first, so that an alias cannot take another column's skill. */
export function claimOwnSkills(claims: Claims, sport: Sport): void {
  const withoutAliases = sport.skills.map((word) => ({ ...word, aliases: [] }));
  const finders = [
    (heading: string) => sport.skills.find(({ name, label }) => name === heading || label === heading),
    (heading: string) => findWord(withoutAliases, heading),
    (heading: string) => findWord(sport.skills, heading) ?? findWord(sport.skills, skillNamedIn(heading)),
  ];
  for (const find of finders) {
    for (const column of claims.open()) {
      const skill = column.heading === '' ? undefined : find(column.heading)?.name;
      const fits = column.survey.filled === 0 || (isNumeric(column) && sizeOf(column) <= LIMITS.skillValue);
      if (skill && fits && !claims.hasSkill(skill)) claims.give(column, { role: 'skill', skill });
    }
  }
}

export function claimCost(claims: Claims): void {
  const mayBeRatings = claims
    .open()
    .filter((each) => isNumeric(each) && !kindOfNumber(each.heading) && !objectionTo(each));
  // A sheet of names and values is more likely to rate its players than to price them.
  const isTheRating = (column: OpenColumn): boolean =>
    isCostOrRating(column.heading) &&
    !objectionTo(column) &&
    sizeOf(column) <= 100 &&
    mayBeRatings.length === 0 &&
    !claims.has('skill');
  const isPrice = (column: OpenColumn): boolean => isNumeric(column) && column.survey.ranges['.'].max >= 0;
  const column = claims.has('cost')
    ? undefined
    : claims.best('cost', isPrice, (each) => isPrice(each) && each.survey.ranges['.'].min >= 0);
  if (column && isTheRating(column))
    claims.give({ ...column, isGuess: true, reason: 'the only rating' }, { role: 'skill', skill: OVERALL });
  else if (column) claims.give(column, { role: 'cost' });
}

export function claimRatings(claims: Claims, sport: Sport): void {
  // Two letters can stand for many things: `CA` is an ability in one game, and a count of cards in another.
  const isRare = ({ heading, survey }: OpenColumn): boolean =>
    heading.length <= 2 && (survey.values.get('0') ?? 0) > survey.filled / 10;
  const couldBeOverall = (column: OpenColumn): boolean =>
    isNumeric(column) && sizeOf(column) < TOO_LARGE && !isRare(column);
  const overall = claims.hasSkill(OVERALL) ? undefined : claims.best('overall', couldBeOverall);
  if (overall) claims.give(overall, { role: 'skill', skill: OVERALL });

  for (const column of claims.open()) {
    const { heading, survey } = column;
    const isCode = (['name', 'position', 'team'] as const).some((role) => claims.isHeaded(role, heading));
    const kind = isCode ? 'id' : kindOfNumber(heading);
    const objection = survey.isNumeric ? objectionTo(column) : undefined;
    if (!survey.isNumeric) claims.ignore(column, 'text');
    else if (kind) claims.ignore(column, NOT_RATINGS[kind] ?? kind);
    else if (objection) claims.ignore({ ...column, isGuess: true }, objection);
    else if (heading === '') claims.ignore(column, 'it has no heading');
    else if (isAboutSomethingElse(heading) && sizeOf(column) > sport.scale.max)
      claims.ignore({ ...column, isGuess: true }, 'not about the player');
  }

  const [only, ...others] = claims.open();
  if (only && others.length === 0 && !claims.has('skill'))
    claims.give({ ...only, isGuess: true, reason: 'the only rating' }, { role: 'skill', skill: OVERALL });
  for (const column of claims.open())
    claims.give({ ...column, isGuess: true }, { role: 'skill', skill: column.heading });
}
