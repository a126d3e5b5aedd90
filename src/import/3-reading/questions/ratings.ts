// Doubts about which column says how good a player is.

import { OVERALL } from '../../../domain/sport/sport.js';
import type { CandidateColumn } from '../adopt/column-roles.js';
import { ratedShare } from '../adopt/numeric-columns.js';
import { type Answer, answer } from '../question.js';
import {
  isFault,
  isHeadingFor,
  isRank,
  isTally,
  kindOfNumber,
  mayBeSchoolYear,
  mentionsRating,
} from '../vocabulary.js';
import { levelOf } from '../word-values.js';
import { hasUnknownHeadings, isGrouping } from './identity.js';
import { type Doubt, examplesIn, listOf, MAX_CHOICES, mapTo, type Survey, titleOf, unreadColumns } from './survey.js';

const MAX_LEVELS = 12;
/** Ratings on one scale have highest values within this factor of each other. */
const MAX_SPREAD = 2.5;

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
  if (ratedShare(column, roles) === 1) return [answer(`${title} is the rating`, asOverall)];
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
function bestFirst(columns: readonly CandidateColumn[]): CandidateColumn[] {
  const scoreOf = ({ heading }: CandidateColumn): number =>
    4 * Number(isHeadingFor('overall', heading)) +
    2 * Number(mentionsRating(heading)) +
    Number(isTally(heading)) -
    8 * Number(isFault(heading));
  return columns.toSorted((a, b) => scoreOf(b) - scoreOf(a)).slice(0, MAX_CHOICES);
}

/** The columns that were left out, though they may say how good a player is. */
function unreadRatings(survey: Survey): CandidateColumn[] {
  return unreadColumns(survey).filter((column) => {
    const { heading, profile, isGuess, reason } = column;
    if (profile.values.size < 2) return false;
    if (profile.isNumeric)
      return (
        isRank(heading) ||
        mentionsRating(heading) ||
        (isGuess === true &&
          reason !== 'a year' &&
          !kindOfNumber(heading) &&
          profile.ranges['.'].max < 1000 &&
          profile.ranges['.'].max > 1 &&
          !profile.isSequence)
      );
    if (profile.values.size > MAX_LEVELS) return false;
    const isLadder = ratedShare(column, survey.roles) >= 0.5 && profile.shareOf((cell) => cell.length > 1) > 0.5;
    return (
      isLadder ||
      isRank(heading) ||
      mentionsRating(heading) ||
      (hasUnknownHeadings(survey) && isGrouping(column, survey) && profile.values.size <= 5)
    );
  });
}

/** A sheet that only updates a rated roster needs no rating of its own. */
export function noRating(survey: Survey): Doubt[] {
  if (skillColumns(survey).length > 0) return [];
  const all = unreadRatings(survey).filter(
    ({ heading }) => survey.roster.someRatings.length === 0 || mentionsRating(heading),
  );
  const candidates = bestFirst(all);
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
  if (!column || !looksLikeRank(column)) return [];
  return [
    {
      about: [column],
      message: `The column ${titleOf(column)} was read as a rating, where the highest is best, but it looks like a rank. Which way does it run?`,
      answers: [
        answer('The lowest is the best player', mapTo(column, `-${OVERALL}`)),
        answer('It is not a rating', mapTo(column, 'ignore')),
      ],
      asItIs: 'The highest is the best player',
    },
  ];
}

export function doubtfulOverall(survey: Survey): Doubt[] {
  const column = inferredOverall(survey);
  if (!column || looksLikeRank(column)) return [];
  const { heading, profile, isGuess } = column;
  const { min, max, decimals } = profile.ranges['.'];
  const isSchoolYear = mayBeSchoolYear(heading) && decimals === 0 && max <= 12;
  // Marks out of 5 or 10 repeat, whereas shirt numbers do not.
  const isMark = min >= 0 && max <= 10 && (profile.values.size < profile.filled || decimals > 0 || profile.filled < 5);
  const isPlausible = !isFault(heading) && (mentionsRating(heading) || isTally(heading) || isMark);
  if (!isSchoolYear && (!isGuess || isPlausible)) return [];
  const others = bestFirst([
    ...skillColumns(survey).filter(({ index }) => index !== column.index),
    ...unreadRatings(survey),
  ]);
  return [
    {
      about: [column],
      message: `The column ${titleOf(column)} (${examplesIn(column)}) was taken for the players' overall rating. Does it say how good they are?`,
      answers: [
        ...others.flatMap((each) => rateBy(each, survey)),
        answer('No, ignore it', mapTo(column, 'ignore')),
        answer('Yes, but the lowest is the best player', mapTo(column, `-${OVERALL}`)),
      ],
      asItIs: 'Yes, and the highest is the best player',
    },
  ];
}

export function meanOfUnlike(survey: Survey): Doubt[] {
  const skills = skillColumns(survey);
  const guessed = skills.filter(({ isGuess }) => isGuess);
  if (skills.length < 2 || guessed.length === 0 || skills.some(({ skill }) => skill === OVERALL)) return [];
  const ranges = skills.map((column) => survey.ratings.rangeOf(column));
  const tops = ranges.map(({ max }) => max);
  const isOneScale =
    Math.max(...tops) <= Math.min(100, MAX_SPREAD * Math.min(...tops)) &&
    Math.max(...ranges.map(({ min }) => min)) <= Math.min(...tops) + Math.max(...tops) / 5;
  const isStatistic = ({ heading }: CandidateColumn): boolean =>
    isFault(heading) || isTally(heading) || isRank(heading);
  if (isOneScale && !guessed.some(isStatistic)) return [];
  return [
    {
      about: guessed,
      message: `The sheet has no overall rating, so a player's is the mean of ${listOf(skills.map(titleOf))}, which are not alike. Which column says how good a player is?`,
      answers: bestFirst([...skills, ...unreadRatings(survey)]).flatMap((each) => rateBy(each, survey)),
      asItIs: 'Their mean does',
    },
  ];
}
