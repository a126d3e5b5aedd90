// Guesses which column says how good a player is, in a sheet where no heading says so.

import { OVERALL } from '../../../domain/sport/sport.js';
import {
  headlineRankOf,
  isAbility,
  isCostOrRating,
  isFault,
  isRank,
  isTally,
  isTier,
  kindOfNumber,
  mentionsRating,
  onlyNamesRank,
  ratesPlayers,
  sumsUpSkills,
} from '../vocabulary.js';
import type { CandidateColumn, ColumnRoles } from './column-roles.js';
import type { ColumnProfile } from './profile.js';

export const HEADLINE = 'the headline statistic';
export const ONLY_RATING = 'the only rating';
export const MEASURE = 'perhaps an age, a height or a shirt number';
export const SHORTEST_SCALE = 5;
/** Ratings on one scale have highest values within this factor of each other. */
const MAX_SPREAD = 2.5;
/** Among more columns than this, any range of values turns up by chance. */
const FEW_COLUMNS = 3;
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
export function isKnownSkill({ heading, role, isGuess, profile }: CandidateColumn): boolean {
  const isNamed = isAbility(heading) || ratesPlayers(heading) || (mentionsRating(heading) && !isTally(heading));
  return isNamed || (role === 'skill' && !isGuess) || !profile.isNumeric;
}

/** Whether the heading of a sheet's only rating gives a reason to take it for one. */
export function isKnownRating(column: CandidateColumn): boolean {
  const { heading } = column;
  return isKnownSkill(column) || isCostOrRating(heading) || headlineRankOf(heading) !== undefined;
}

/** Ranks start near 1 and are seldom shared, so a `Rank` of 30 to 95 with many ties is a rating. */
export function isRatingCalledRank({ heading, profile }: CandidateColumn): boolean {
  const { min, max } = profile.ranges['.'];
  const isPlain = isRank(heading) && !isTier(heading) && /^\p{L}+$/u.test(heading);
  return isPlain && profile.filled >= 20 && !seldomRepeats(profile) && min >= 10 && max <= 100;
}

/** A tier or a handicap is best when lowest, and so is a rank, unless it is shared as marks out of five are. */
export function isLowestBest({ heading, profile }: CandidateColumn): boolean {
  const { min, decimals } = profile.ranges['.'];
  const arePlaces = decimals === 0 && min <= profile.filled && seldomRepeats(profile);
  return profile.isNumeric && (isTier(heading) || (isRank(heading) && arePlaces));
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

/** The columns whose headings name a rating or a leading statistic, the likeliest to sum a player up first. */
export function headlinesIn(columns: readonly CandidateColumn[]): CandidateColumn[] {
  // `G` counts goals beside assists, and games elsewhere.
  const hasAssists = columns.some(({ heading }) => /^a$/i.test(heading));
  const rankOf = ({ heading }: CandidateColumn): number =>
    headlineRankOf(hasAssists && /^g$/i.test(heading) ? 'goals' : heading) ?? 0;
  return columns.filter((column) => rankOf(column) > 0).sort((a, b) => rankOf(a) - rankOf(b));
}

/**
 * The unassigned columns are all ratings or statistics. Like-scaled skills are left to have a mean. If the roster
 * `isRated` already, neither a statistic nor a rank replaces its ratings.
 */
export function guessOverall(roles: ColumnRoles, isRated: boolean): void {
  const skills = roles.withProfiles().filter(({ role }) => role === 'skill');
  if (skills.some(({ skill, isMapped, isRemembered }) => skill === OVERALL || isMapped || isRemembered)) return;
  const choose = (column: CandidateColumn, reason: string): void =>
    roles.assign(
      { ...column, isGuess: true, reason },
      { role: 'skill', skill: OVERALL, isReversed: isLowestBest(column) || undefined },
    );

  const all = [...skills, ...roles.unassigned()];
  const known = all.filter(isKnownSkill);
  const isMeanFair = all.length > 1 && known.length > 0 && areAlike(all);
  const areMostlySkills = known.filter(({ heading }) => !ratesPlayers(heading)).length > all.length / 2;
  const headline = headlinesIn(roles.unassigned())
    .filter(({ heading }) => !isRated || ratesPlayers(heading))
    .find(({ heading }) => !(isMeanFair || areMostlySkills) || sumsUpSkills(heading));
  if (headline && all.length > 1) choose(headline, HEADLINE);
  if (roles.hasSkill(OVERALL) || skills.length > 0 || isMeanFair) return;

  const rank = roles
    .withProfiles()
    .filter(({ role, isMapped, isRemembered, profile }) => !role && !isMapped && !isRemembered && profile.isNumeric)
    .find(
      ({ heading, profile }) => onlyNamesRank(heading) && kindOfNumber(heading) !== 'order' && profile.values.size > 1,
    );
  if (rank && !isRated && !all.some(isKnownRating)) {
    choose(rank, 'a rank');
    return;
  }

  const isFew = all.length === 1 || (all.length <= FEW_COLUMNS && !areAlike(all));
  for (const column of isFew && !all.some(({ heading }) => isFault(heading)) ? all : [])
    if (!isKnownRating(column) && looksLikeMeasure(column)) roles.ignore({ ...column, isGuess: true }, MEASURE);
  const [only, ...others] = roles.unassigned();
  if (only && others.length === 0) choose(only, ONLY_RATING);
}
