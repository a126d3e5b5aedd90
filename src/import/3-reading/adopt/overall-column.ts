// Decides which column says how good a player is, or that a mean of skills does.

import { OVERALL } from '../../../domain/sport/sport.js';
import {
  headlineRankOf,
  hintsAt,
  isAbility,
  isAboutSomethingElse,
  isAmbiguous,
  isCostOrRating,
  isFault,
  isOccasion,
  isRank,
  isSummary,
  isTally,
  isTier,
  mentionsRating,
  ratesPlayers,
  saysOneIsBest,
  sumsUpSkills,
} from '../vocabulary.js';
import type { CandidateColumn, ColumnRoles } from './column-roles.js';
import { headingWorth, scoreOf, WORTH } from './overall-evidence.js';
import type { ColumnProfile } from './profile.js';

export const HEADLINE = 'the headline statistic';
export const ONLY_RATING = 'the only rating';
export const MEASURE = 'perhaps an age, a height or a shirt number';
export const SHORTEST_SCALE = 5;
export const LONGEST_MARK = 10;
/** A column that scores within this of the best one is its rival. */
const MARGIN = 2;
/** Ratings on one scale have highest values within this factor of each other. */
const MAX_SPREAD = 2.5;
/** Among more columns than this, any range of values turns up by chance. */
const FEW_COLUMNS = 3;
const MANY_COLUMNS = 8;
/** Numbers that a heading in an unknown language may hide, and that are not a rating. */
const MEASURES = [
  { min: 13, reaches: 21, max: 48, decimals: 0 }, // ages
  { min: 130, reaches: 160, max: 230, decimals: 0 }, // heights in centimetres
  { min: 1.3, reaches: 1.6, max: 2.3, decimals: 2 }, // heights in metres
];

export function magnitudeOf({ profile }: CandidateColumn): number {
  const { min, max } = profile.ranges['.'];
  return Math.max(-min, max);
}

/** Many players have no goals or no caps, but few have a rating of 0. */
export function hasManyZeros({ values, filled }: ColumnProfile): boolean {
  return (values.get('0') ?? 0) > filled / 4;
}

function seldomRepeats(profile: ColumnProfile): boolean {
  return profile.values.size >= 0.8 * profile.rowsWith(() => true);
}

/** Whether the columns look like marks on one scale, and not like counts of different things, so that a mean is fair. */
export function areAlike(columns: readonly CandidateColumn[]): boolean {
  const numeric = columns.filter(({ profile }) => profile.isNumeric);
  const guessed = numeric.filter(({ role, isGuess }) => !role || isGuess);
  const isCount = ({ heading, profile }: CandidateColumn): boolean =>
    isFault(heading) || isRank(heading) || (isTally(heading) && profile.ranges['.'].min <= 0) || hasManyZeros(profile);
  if (guessed.length === 0 || guessed.some(isCount)) return guessed.length === 0;
  const [lowest, highest] = [Math.min(...guessed.map(magnitudeOf)), Math.max(...numeric.map(magnitudeOf))];
  const overlap = numeric.every(({ profile }) => profile.ranges['.'].min <= lowest + highest / 5);
  return highest <= SHORTEST_SCALE || (highest <= Math.min(100, MAX_SPREAD * lowest) && overlap);
}

/** Whether anything but its values says that the column rates a player. */
function isKnownSkill({ heading, role, isGuess, profile }: CandidateColumn): boolean {
  const isNamed = isAbility(heading) || ratesPlayers(heading) || (mentionsRating(heading) && !isTally(heading));
  return isNamed || (role === 'skill' && !isGuess) || !profile.isNumeric;
}

/** Whether a mean of the columns needs no question. Several small whole marks are skills in any language. */
export function areSkills(columns: readonly CandidateColumn[]): boolean {
  const isMark = ({ heading, profile }: CandidateColumn): boolean => {
    const { min, max, decimals } = profile.ranges['.'];
    return (
      min >= 1 &&
      max <= LONGEST_MARK &&
      decimals === 0 &&
      !/\d/.test(heading) &&
      !isOccasion(heading) &&
      !isTally(heading)
    );
  };
  const areMarks = columns.length >= FEW_COLUMNS && columns.every(isMark);
  return areAlike(columns) && (areMarks || columns.filter(isKnownSkill).length >= columns.length / 4);
}

/** Whether the heading of a sheet's only rating gives a reason to take it for one. */
export function isKnownRating(column: CandidateColumn): boolean {
  const { heading } = column;
  return (
    isKnownSkill(column) || isCostOrRating(heading) || isAmbiguous(heading) || headlineRankOf(heading) !== undefined
  );
}

/** Ranks start near 1 and are seldom shared, so a `Rank` of 30 to 95 with many ties is a rating. */
export function isRatingCalledRank({ heading, profile }: CandidateColumn): boolean {
  const { min, max } = profile.ranges['.'];
  const isPlain = isRank(heading) && !isTier(heading) && /^\p{L}+$/u.test(heading);
  return isPlain && profile.filled >= 20 && !seldomRepeats(profile) && min >= 10 && max <= 100;
}

/** A tier or a handicap is best when lowest, and so is a rank, unless it is shared as marks out of five are. */
function isLowestBest({ heading, profile }: CandidateColumn): boolean {
  const { min, max, decimals } = profile.ranges['.'];
  // Several ladders in one column, as of men and of women, each run from 1 without a gap.
  const rowsAt = (place: number): number => profile.values.get(String(place)) ?? 0;
  const areLadders =
    min === 1 &&
    max > SHORTEST_SCALE &&
    [...profile.values.keys()].map(Number).every((place) => place === 1 || rowsAt(place - 1) >= rowsAt(place));
  const arePlaces = decimals === 0 && min <= profile.filled && (seldomRepeats(profile) || areLadders);
  return profile.isNumeric && (isTier(heading) || saysOneIsBest(heading) || (isRank(heading) && arePlaces));
}

function looksLikeMeasure({ profile }: CandidateColumn): boolean {
  const { min, max, decimals } = profile.ranges['.'];
  const areShirts = decimals === 0 && min < 10 && max > 10 && max < 100 && profile.values.size === profile.filled;
  return (
    (areShirts && profile.filled > 5) ||
    (profile.filled > 2 &&
      MEASURES.some((each) => min >= each.min && max >= each.reaches && max <= each.max && decimals <= each.decimals))
  );
}

/** Such as `Week 3 score` beside other weeks'. Years are not a series, as the latest one counts most. */
function isInSeries(heading: string, all: readonly CandidateColumn[]): boolean {
  const stemOf = (text: string): string => text.replace(/(?<!\d)\d\d?(?!\d)/, '0');
  return all.filter((other) => stemOf(other.heading) === stemOf(heading)).length >= FEW_COLUMNS;
}

/** Such as `Pot`, which is a tier by itself, but short for a skill among several on its scale. */
function isSkillCalledTier({ index, heading }: CandidateColumn, all: readonly CandidateColumn[]): boolean {
  const unheaded = all.map((each) => (each.index === index ? { ...each, heading: '' } : each));
  return isTier(heading) && heading.length <= 3 && all.length > FEW_COLUMNS && areAlike(unheaded);
}

/** Whether every player has a mark in the upper part of 100, under a heading that says nothing. */
function looksLikeRating(column: CandidateColumn, { profile: { rows } }: ColumnRoles): boolean {
  const { heading, profile } = column;
  const { min, max } = profile.ranges['.'];
  const isUnknown = !isKnownRating(column) && !isTally(heading) && !isFault(heading) && !heading.includes('%');
  return (
    isUnknown &&
    profile.numbers >= 0.95 * rows &&
    profile.values.size > SHORTEST_SCALE &&
    min >= 30 &&
    max > 70 &&
    max <= 100
  );
}

/** The columns whose headings give some reason to take them for `overall`, the likeliest first. */
export function contendersIn(columns: readonly CandidateColumn[], roles: ColumnRoles): Contender[] {
  const numeric = columns.filter(({ profile }) => profile.isNumeric);
  return columns
    .map((column) => ({ ...column, worth: headingWorth(column, columns) }))
    .filter(({ worth }) => worth > 0)
    .map((column) => ({ ...column, score: scoreOf(column, numeric, roles) }))
    .sort((a, b) => b.score - a.score);
}

interface Contender extends CandidateColumn {
  readonly worth: number;
  readonly score: number;
}

/**
 * The unassigned columns are all ratings or statistics. Those that were `setAside` may still win by their headings.
 * Like-scaled skills are left to have a mean. If the roster `isRated`, no statistic or rank replaces its ratings.
 */
export function chooseOverall(roles: ColumnRoles, setAside: readonly CandidateColumn[], isRated: boolean): void {
  if (roles.hasSkill(OVERALL)) return;
  const choose = (column: CandidateColumn, isGuess: boolean | undefined, reason?: string): void =>
    roles.assign(
      { ...column, isGuess, reason },
      { role: 'skill', skill: OVERALL, isReversed: isLowestBest(column) || undefined },
    );
  const skills = roles.withProfiles().filter(({ role }) => role === 'skill');
  const all = [...skills, ...roles.unassigned()];
  const isSettled = skills.some(({ isMapped, isRemembered }) => isMapped || isRemembered);
  const verdicts = all.filter(({ heading }) => ratesPlayers(heading));
  const parts = all.filter((column) => isKnownSkill(column) && !verdicts.includes(column) && !isRank(column.heading));
  const hasMean = all.length > 1 && ((all.some(isKnownSkill) && areAlike(all)) || parts.length > all.length / 2);

  function mayWin(column: Contender): boolean {
    const { heading, worth, profile } = column;
    if (isInSeries(heading, all) || isSkillCalledTier(column, all)) return false;
    if (worth >= WORTH.hinted || (isAmbiguous(heading) && !hasManyZeros(profile) && !isRated)) return true;
    if (isSettled || (isRated && worth < WORTH.rating)) return false;
    if (worth === WORTH.rank) return skills.length === 0 && !hasMean && !all.some(isKnownRating);
    // Several coaches' ratings have a mean, as skills do.
    const sumsUp = sumsUpSkills(heading) && (isSummary(heading) || verdicts.length <= 1);
    return !hasMean || sumsUp || (!profile.isNumeric && parts.length === 0);
  }
  const [best, next] = contendersIn([...roles.unassigned(), ...setAside], roles).filter(mayWin);
  // Points that many players have not scored say less than a mark that all of them have.
  const isSparse =
    best && isTally(best.heading) && (hasManyZeros(best.profile) || best.profile.filled < 0.75 * roles.profile.rows);
  const [mark, ...marks] =
    isSparse && !isSettled && !isRated ? roles.unassigned().filter((each) => looksLikeRating(each, roles)) : [];
  if (mark && marks.length === 0) choose(mark, true, HEADLINE);
  else if (best) {
    const isAlone = all.every(({ index }) => index === best.index);
    const isUnrivalled = best.score - (next?.score ?? 0) >= MARGIN;
    const isOwn = !isAboutSomethingElse(best.heading) && !hintsAt('team', best.heading);
    // In a wide table, `Impact` or `Performance` may be just one more statistic.
    const standsOut = all.length <= MANY_COLUMNS || mentionsRating(best.heading);
    const isStrong = isAmbiguous(best.heading) || (best.worth >= WORTH.rating && isOwn && standsOut && !hasMean);
    // `Points` is a known heading, but `Club rating` beside it may be what the sheet is for.
    const isOutrated =
      isTally(best.heading) &&
      next &&
      next.worth < WORTH.hinted &&
      next.worth >= WORTH.rating &&
      !isTally(next.heading) &&
      sumsUpSkills(next.heading);
    if (best.worth >= WORTH.hinted && !isOutrated) choose(best, best.worth === WORTH.hinted || undefined);
    else if (isRank(best.heading)) choose(best, true, 'a rank');
    else choose(best, true, isAlone || (isStrong && isUnrivalled && !isOutrated) ? ONLY_RATING : HEADLINE);
  }
  if (best || skills.length > 0 || hasMean) return;

  const isFew = all.length === 1 || (all.length <= FEW_COLUMNS && !areAlike(all));
  for (const column of isFew && !all.some(({ heading }) => isFault(heading)) ? all : [])
    if (!isKnownRating(column) && looksLikeMeasure(column)) roles.ignore({ ...column, isGuess: true }, MEASURE);
  const [only, ...others] = roles.unassigned();
  if (only && others.length === 0) choose(only, true, ONLY_RATING);
}
