// Doubts about which column says how good a player is.

import { OVERALL } from '../../../domain/sport/sport.js';
import type { CandidateColumn } from '../adopt/column-roles.js';
import { ratedShare } from '../adopt/numeric-columns.js';
import {
  areAlike,
  areSkills,
  contendersIn,
  HEADLINE,
  hasManyZeros,
  isKnownRating,
  isRatingCalledRank,
  MEASURE,
  SHORTEST_SCALE,
} from '../adopt/overall-column.js';
import { type Answer, answer } from '../question.js';
import {
  isFault,
  isRank,
  isTally,
  kindOfNumber,
  mayBeSchoolYear,
  mentionsRating,
  saysOneIsBest,
} from '../vocabulary.js';
import { levelOf } from '../word-values.js';
import { type Doubt, examplesIn, listOf, MAX_CHOICES, mapTo, type Survey, titleOf, unreadColumns } from './survey.js';

const MAX_LEVELS = 12;

export function skillColumns({ columns }: Survey): CandidateColumn[] {
  return columns.filter(({ role, profile }) => role === 'skill' && profile.filled > 0);
}

/** The answers that make a column the rating. A rank may run either way, and words need numbers. */
function rateBy(column: CandidateColumn, { roles }: Survey): Answer[] {
  const title = titleOf(column);
  const asOverall = mapTo(column, OVERALL);
  if (column.profile.isNumeric) {
    const highest = answer(`The highest ${title} is the best player`, asOverall);
    const lowest = answer(`The lowest ${title} is the best player`, mapTo(column, `-${OVERALL}`));
    return isRank(column.heading) || isFault(column.heading) ? [lowest, highest] : [highest];
  }
  const isLong = column.profile.values.size > MAX_LEVELS;
  if (ratedShare(column, roles) === 1 || isLong) return [answer(`${title} is the rating`, asOverall)];
  const words = [...column.profile.values.keys()].sort(
    (a, b) => (levelOf(a) ?? 0) - (levelOf(b) ?? 0) || a.localeCompare(b),
  );
  return [words, words.toReversed()].map((order) =>
    answer(
      `${title} rises from ${order.join(' to ')} (change the numbers for another order)`,
      asOverall,
      ...order.map((word, index) => ['value', `${word}=${index + 1}`] as const),
    ),
  );
}

/** The columns that could be `overall`, the likeliest first. */
function bestFirst(columns: readonly CandidateColumn[], { roles }: Survey): CandidateColumn[] {
  const headlines = contendersIn(columns, roles);
  // A single letter, such as `G`, is as likely to count games as goals.
  const scoreOf = ({ heading, profile }: CandidateColumn): number =>
    2 * Number(mentionsRating(heading) || isRank(heading)) +
    (heading.length > 1 ? Number(isTally(heading)) : -1) -
    3 * Number(!profile.isNumeric) -
    8 * Number(isFault(heading));
  const others = columns
    .filter(({ index }) => !headlines.some((each) => each.index === index))
    .sort((a, b) => scoreOf(b) - scoreOf(a));
  return [...headlines, ...others].slice(0, MAX_CHOICES);
}

/** The columns that were left out, though they may say how good a player is. */
function unreadRatings(survey: Survey): CandidateColumn[] {
  return unreadColumns(survey).filter((column) => {
    const { heading, profile, reason } = column;
    // An `Experience` or a `Weight` of 1 to 5 is not in years or kilograms.
    const { max, decimals } = profile.ranges['.'];
    const isMark =
      ['age', 'experience', 'size'].includes(kindOfNumber(heading) ?? '') &&
      profile.isNumeric &&
      max <= SHORTEST_SCALE &&
      decimals === 0;
    const isHeaded = isRank(heading) || mentionsRating(heading) || isMark || reason === MEASURE;
    if (profile.values.size < 2 || profile.isNumeric) return isHeaded && profile.values.size > 1;
    const isLadder = ratedShare(column, survey.roles) >= 0.5 && profile.shareOf((cell) => cell.length > 1) > 0.5;
    return profile.values.size <= MAX_LEVELS ? isHeaded || isLadder : isHeaded && isLadder;
  });
}

/** A sheet that only updates a rated roster needs no rating of its own. */
export function noRating(survey: Survey): Doubt[] {
  if (skillColumns(survey).length > 0) return [];
  const all = unreadRatings(survey).filter(
    ({ heading }) => survey.roster.someRatings.length === 0 || mentionsRating(heading),
  );
  const candidates = bestFirst(all, survey);
  if (candidates.length === 0) return [];
  return [
    {
      about: all,
      message: `No rating was found, so all the players count as equal. Does ${candidates.map((each) => `${titleOf(each)} (${examplesIn(each)})`).join(' or ')} say how good they are?`,
      answers: candidates.flatMap((each) => rateBy(each, survey)),
      asItIs: 'The sheet has no rating',
    },
  ];
}

function inferredOverall(survey: Survey): CandidateColumn | undefined {
  return skillColumns(survey).find(
    ({ skill, isMapped, profile }) => skill === OVERALL && !isMapped && profile.isNumeric,
  );
}

/** Whether its heading says so, or it holds each place from 1 up just once, which ratings hardly do. */
function looksLikeRank({ heading, profile: { values, filled, ranges } }: CandidateColumn): boolean {
  const { min, max, decimals } = ranges['.'];
  return (
    isRank(heading) ||
    (filled > 10 && values.size === Math.min(filled, 100) && min === 1 && max === filled && decimals === 0)
  );
}

export function rankDirection(survey: Survey): Doubt[] {
  const column = inferredOverall(survey);
  if (!column || !looksLikeRank(column) || isRatingCalledRank(column) || saysOneIsBest(column.heading)) return [];
  const [now, other] = column.isReversed ? ['lowest', 'highest'] : ['highest', 'lowest'];
  return [
    {
      about: [column],
      message: `The column ${titleOf(column)} may be a rank or a rating, and the ${now} was taken to be best. Which way does it run?`,
      answers: [
        answer(`The ${other} is the best player`, mapTo(column, column.isReversed ? OVERALL : `-${OVERALL}`)),
        answer('It is not a rating', mapTo(column, 'ignore')),
      ],
      asItIs: `The ${now} is the best player`,
    },
  ];
}

/** Words show that a column is a rating, but not that it is the one, where there is another for each role or mode. */
function rivalLadders(survey: Survey): Doubt[] {
  const column = skillColumns(survey).find(({ skill, isGuess }) => skill === OVERALL && isGuess);
  if (!column) return [];
  const rivals = [...skillColumns(survey), ...unreadRatings(survey)].filter(
    (each) => each.index !== column.index && ratedShare(each, survey.roles) >= 0.5,
  );
  if (rivals.length === 0) return [];
  return [
    {
      about: [column],
      message: takenForOverall(column),
      answers: bestFirst(rivals, survey).flatMap((each) => rateBy(each, survey)),
      asItIs: 'Yes',
    },
  ];
}

function takenForOverall(column: CandidateColumn): string {
  return `The column ${titleOf(column)} (${examplesIn(column)}) was taken for the players' overall rating. Does it say how good they are?`;
}

export function doubtfulOverall(survey: Survey): Doubt[] {
  const column = inferredOverall(survey);
  if (!column) return rivalLadders(survey);
  if (looksLikeRank(column) || isRatingCalledRank(column)) return [];
  const { heading, profile, isGuess, reason } = column;
  const { max, decimals } = profile.ranges['.'];
  const isSchoolYear = mayBeSchoolYear(heading) && decimals === 0 && max <= 12;
  const isHeadline = reason === HEADLINE;
  const isUnsupported = isHeadline || !isKnownRating(column) || isFault(heading) || hasManyZeros(profile);
  if (!isSchoolYear && !(isGuess && isUnsupported)) return [];
  const others = bestFirst(
    [...skillColumns(survey).filter(({ index }) => index !== column.index), ...unreadRatings(survey)],
    survey,
  );
  const rest = isHeadline
    ? [answer('No, the mean of all the columns does', mapTo(column, heading), ['confirm', 'mean-of-unlike'])]
    : [
        answer('Yes, but the lowest is the best player', mapTo(column, `-${OVERALL}`)),
        answer('No, ignore it', mapTo(column, 'ignore')),
      ];
  return [
    {
      about: [column],
      message: takenForOverall(column),
      answers: [...others.flatMap((each) => rateBy(each, survey)), ...rest],
      asItIs: 'Yes, and the highest is the best player',
    },
  ];
}

export function meanOfUnlike(survey: Survey): Doubt[] {
  const skills = skillColumns(survey);
  const guessed = skills.filter(({ isGuess }) => isGuess);
  if (skills.length < 2 || guessed.length === 0 || skills.some(({ skill }) => skill === OVERALL)) return [];
  const isAlike = areAlike(skills);
  if (areSkills(skills)) return [];
  const reversed = skills.map((each) => mapTo(each, `-${each.skill}`));
  const ignored = skills.map((each) => mapTo(each, 'ignore'));
  return [
    {
      about: guessed,
      message: `The sheet has no overall rating, so a player's is the mean of ${listOf(skills.map(titleOf))}, which are not ${isAlike ? 'known as skills' : 'alike'}. Which column says how good a player is? --map COLUMN=overall names any other.`,
      answers: [
        ...bestFirst([...skills, ...unreadRatings(survey)], survey).flatMap((each) => rateBy(each, survey)),
        ...(isAlike ? [answer('Their mean does, but the lowest is the best player', ...reversed)] : []),
        ...(isAlike || skills.length <= MAX_CHOICES ? [answer('None of them', ...ignored)] : []),
      ],
      asItIs: 'Their mean does',
    },
  ];
}
