// Classifies the numeric columns: a cost, `overall`, other ratings, and those that are plainly something else.

import { LIMITS } from '../../../domain/limits.js';
import { findWord } from '../../../domain/sport/names.js';
import { OVERALL, type Sport } from '../../../domain/sport/sport.js';
import {
  isAbility,
  isAboutSomethingElse,
  isCostOrRating,
  isHeadingFor,
  isRank,
  kindOfNumber,
  mayBeSchoolYear,
  mayCountRows,
  onlyNamesRank,
  skillNamedIn,
} from '../vocabulary.js';
import { isPlainLetter, levelOf } from '../word-values.js';
import type { CandidateColumn, ColumnRoles } from './column-roles.js';
import { SHIRT_NUMBER } from './detail-columns.js';
import {
  chooseOverall,
  isRatingCalledRank,
  LONGEST_MARK,
  magnitudeOf,
  ONLY_RATING,
  SHORTEST_SCALE,
} from './overall-column.js';
import { headingWorth, isSharedByTeams, WORTH } from './overall-evidence.js';

/** The reason that the report gives, keyed by the name of the `notRatings` list. */
const NOT_RATINGS: Readonly<Record<string, string>> = {
  id: 'an id or a code',
  age: 'an age',
  experience: 'experience',
  popularity: 'popularity',
  size: 'a size',
  date: 'a date',
  year: 'a year',
  number: SHIRT_NUMBER,
  money: 'money',
  change: 'a change in another value',
  order: 'an order or a group',
  measure: 'a measurement',
  minutes: 'minutes',
  attendance: 'attendance',
  yesNo: 'yes or no',
};
const YEARS = { min: 1900, max: 2100 };
/** No scale of ability goes this far, but ids, phone numbers and prices do. */
const TOO_LARGE = 100_000;
/** How high volleyball players reach, in centimetres. */
const REACH = { min: 220, max: 390 };
const MIN_ROWS_IN_A_SEQUENCE = 5;
const MOSTLY_RATED = 0.5;
const MAX_WORDED_RATINGS = 200;

const isNumeric = ({ profile }: CandidateColumn): boolean => profile.isNumeric;

/** The share of a column's cells that are levels, grades or stars, or that `--value` gives a number. */
export function ratedShare({ profile }: CandidateColumn, { values }: ColumnRoles): number {
  if (profile.values.size > MAX_WORDED_RATINGS) return 0;
  return profile.shareOf((cell) => typeof (values.of(cell) ?? levelOf(cell)) === 'number');
}

function isWorded(column: CandidateColumn, roles: ColumnRoles): boolean {
  return !isNumeric(column) && ratedShare(column, roles) > MOSTLY_RATED;
}

/** `Pos` is positioning, not a position, beside ratings on its own scale. Positions that are numbered run from 1. */
export function isAmongRatings(column: CandidateColumn, roles: ColumnRoles): boolean {
  const { ranges, values, filled } = column.profile;
  const { min, max } = ranges['.'];
  const isAlike = (other: CandidateColumn): boolean =>
    other.index !== column.index &&
    isNumeric(other) &&
    !kindOfNumber(other.heading) &&
    Math.abs(Math.log(magnitudeOf(other) / max)) < Math.log(1.5);
  const isNumbering = min <= 1 && values.size >= 0.8 * max && (max <= 15 || values.size === filled);
  return !isNumbering && roles.withProfiles().filter(isAlike).length >= 2;
}

/** Such as an index. A sheet's own ids may run from 1 too, but they tell namesakes apart. */
export function isRowCounter({ role, heading, profile }: CandidateColumn): boolean {
  const { min, max } = profile.ranges['.'];
  const counts = profile.isNumeric && profile.isRising && max - min < 2 * profile.numbers;
  return !role && counts && (heading === '' || mayCountRows(heading));
}

/** A volleyball player's `Spike` may be a height, in centimetres or in metres. */
function isReach({ heading, profile }: CandidateColumn): boolean {
  const { min, max, decimals } = profile.ranges['.'];
  const fits = (unit: number): boolean => min * unit >= REACH.min && max * unit <= REACH.max;
  return isAbility(heading) && (fits(1) || (decimals === 2 && fits(100)));
}

/** Experience that runs from 1 to 5 is likelier a level than a number of years. */
function isMarkOfExperience({ heading, profile }: CandidateColumn): boolean {
  const { min, max, decimals } = profile.ranges['.'];
  const isMark = profile.isNumeric && min >= 1 && min < max && max <= SHORTEST_SCALE && decimals === 0;
  return isMark && kindOfNumber(heading) === 'experience';
}

/** Gives a reason if the values themselves do not look like ratings. */
function whyNotRatings(column: CandidateColumn): string | undefined {
  const { values, ranges, isSequence, numbers, money } = column.profile;
  const { min, max, decimals } = ranges['.'];
  if (money > numbers / 2) return NOT_RATINGS.money;
  if (magnitudeOf(column) >= TOO_LARGE || [...values.keys()].some((cell) => /^0\d{3}/.test(cell)))
    return 'too large for a rating';
  if (isReach(column)) return NOT_RATINGS.measure;
  if (decimals > 0) return undefined;
  if (min >= 0 && max <= 1) return NOT_RATINGS.yesNo;
  if (min >= YEARS.min && max <= YEARS.max) return NOT_RATINGS.year;
  return isSequence && numbers >= MIN_ROWS_IN_A_SEQUENCE ? 'a count of the rows' : undefined;
}

/** The sport's own skills, by their names and labels first, so that an alias cannot take another column's skill. */
export function detectSportSkills(roles: ColumnRoles, sport: Sport): void {
  const withoutAliases = sport.skills.map((word) => ({ ...word, aliases: [] }));
  const finders = [
    (heading: string) => sport.skills.find(({ name, label }) => name === heading || label === heading),
    (heading: string) => findWord(withoutAliases, heading),
    (heading: string) => findWord(sport.skills, heading) ?? findWord(sport.skills, skillNamedIn(heading)),
  ];
  for (const find of finders) {
    for (const column of roles.unassigned()) {
      const skill = column.heading === '' ? undefined : find(column.heading)?.name;
      const fits =
        column.profile.filled === 0 ||
        isWorded(column, roles) ||
        (isNumeric(column) &&
          magnitudeOf(column) <= LIMITS.skillValue &&
          (skill === column.heading || !isReach(column)));
      if (skill && fits && !roles.hasSkill(skill)) roles.assign(column, { role: 'skill', skill });
    }
  }
}

export function detectCost(roles: ColumnRoles): void {
  const mayBeRatings = roles
    .unassigned()
    .filter((each) => isNumeric(each) && !kindOfNumber(each.heading) && !whyNotRatings(each));
  // A sheet of names and values is more likely to rate its players than to price them.
  const isTheRating = (column: CandidateColumn): boolean =>
    isCostOrRating(column.heading) &&
    !whyNotRatings(column) &&
    magnitudeOf(column) <= 100 &&
    mayBeRatings.length === 0 &&
    !roles.has('skill');
  const isPrice = (column: CandidateColumn): boolean => isNumeric(column) && column.profile.ranges['.'].max >= 0;
  const column = roles.has('cost')
    ? undefined
    : roles.bestCandidate('cost', isPrice, (each) => isPrice(each) && each.profile.ranges['.'].min >= 0);
  if (column && isTheRating(column))
    roles.assign({ ...column, isGuess: true, reason: ONLY_RATING }, { role: 'skill', skill: OVERALL });
  else if (column) roles.assign(column, { role: 'cost' });
}

export function detectRatings(roles: ColumnRoles, sport: Sport, isRated: boolean): void {
  for (const column of roles.unassigned().filter(({ heading }) => mayBeSchoolYear(heading))) {
    const { min, max, decimals } = column.profile.ranges['.'];
    if (decimals === 0 && min >= 6 && (max === 11 || max === 12))
      roles.ignore({ ...column, isGuess: true }, 'a year at school');
  }
  const open = roles.unassigned();
  for (const column of roles.unassigned().filter((each) => isNumeric(each) && !isRatingCalledRank(each))) {
    const { heading } = column;
    const isCode =
      (['name', 'team'] as const).some((role) => isHeadingFor(role, heading)) ||
      (isHeadingFor('position', heading) && !isAmongRatings(column, roles));
    const kind = isCode ? 'id' : kindOfNumber(heading);
    const reason = whyNotRatings(column);
    if (kind) roles.ignore(column, NOT_RATINGS[kind] ?? kind);
    else if (reason) roles.ignore({ ...column, isGuess: true }, reason);
    else if (heading === '') roles.ignore(column, 'it has no heading');
    else if (isSharedByTeams(column, roles)) roles.ignore({ ...column, isGuess: true }, 'the same for a whole team');
    else if (isAboutSomethingElse(heading) && magnitudeOf(column) > sport.scale.max)
      roles.ignore({ ...column, isGuess: true }, 'not about the player');
  }

  // Under another heading, `High` and `Low` are taken for a rating only in a sheet that has no other.
  const hasOther = roles.has('skill') || roles.unassigned().some(isNumeric);
  for (const column of roles.unassigned().filter((each) => !isNumeric(each))) {
    const { heading, profile } = column;
    const isValued = profile.shareOf((cell) => typeof roles.values.of(cell) === 'number') > MOSTLY_RATED;
    const isLadder = profile.values.size > 1 && profile.shareOf(isPlainLetter) < 1 && ratedShare(column, roles) >= 0.8;
    const isGuessed = !hasOther && isLadder && (isRank(heading) || !isAboutSomethingElse(heading));
    if (heading === '' || !(isValued || isGuessed)) roles.ignore(column, 'text');
  }

  // A word for a rating outweighs the rest of its heading, as in `League rating`, and values that look like years.
  const mayStillRate = (column: CandidateColumn): boolean => {
    const { heading, profile } = column;
    const [worth, kind] = [headingWorth(column, open), kindOfNumber(heading)];
    if (!isNumeric(column))
      return worth >= WORTH.rating && isWorded(column, roles) && (worth >= WORTH.hinted || profile.values.size > 1);
    if (worth >= WORTH.hinted) return magnitudeOf(column) < TOO_LARGE;
    if (onlyNamesRank(heading)) return profile.values.size > 1;
    const fits = kind
      ? !['id', 'year', 'date'].includes(kind) && magnitudeOf(column) <= LONGEST_MARK
      : magnitudeOf(column) < TOO_LARGE;
    return worth >= WORTH.rating && fits && profile.values.size > 2 && !isSharedByTeams(column, roles);
  };
  const setAside = open.filter((column) => roles.columns[column.index]?.reason && mayStillRate(column));
  chooseOverall(roles, setAside, isRated);
  const experience = isRated || hasOther || roles.has('skill') ? undefined : open.find(isMarkOfExperience);
  if (experience && roles.unassigned().length === 0)
    roles.assign({ ...experience, isGuess: true, reason: ONLY_RATING }, { role: 'skill', skill: OVERALL });
  for (const column of roles.unassigned())
    roles.assign({ ...column, isGuess: true }, { role: 'skill', skill: column.heading });
}
