// Doubts about what the cells of a rating are worth.

import { quote } from '../../../domain/errors.js';
import { OVERALL } from '../../../domain/sport/sport.js';
import type { CandidateColumn } from '../adopt/column-roles.js';
import { answer, type Parameter } from '../question.js';
import { isTally } from '../vocabulary.js';
import { skillColumns } from './ratings.js';
import { type Doubt, listOf, type Survey, titleOf } from './survey.js';

const TEN = 10;
const MAX_WORDS = 20;

export function unknownLevels(survey: Survey): Doubt[] {
  const { ratings } = survey;
  return skillColumns(survey).flatMap((column) => {
    const cells = column.profile.isNumeric ? [] : [...column.profile.values.keys()];
    const unknown = cells.filter((cell) => ratings.valueIn(cell, column) === undefined);
    const { min, max } = ratings.rangeOf({ ...column, pivot: undefined });
    if (unknown.length === 0 || unknown.length > MAX_WORDS || min > max) return [];
    return unknown.map((word) => ({
      about: [],
      message: `The column ${titleOf(column)} runs from ${min} to ${max}, but "${quote(word)}" has no known worth, so its players are unrated. What is it worth?`,
      answers: [
        ...[...new Set([Math.round((min + max) / 2), max, min])].map((value) =>
          answer(`${value} (or change the number)`, ['value', `${word}=${value}`]),
        ),
        answer('It is not a rating', ['value', `${word}=ignore`]),
      ],
    }));
  });
}

/** Asked about marks out of ten, where a missed decimal mark gives a number that the default scale allows. */
export function scale(survey: Survey): Doubt[] {
  const { sport, roster, positions, ratings } = survey;
  const skills = skillColumns(survey);
  const isMark = ({ profile, heading, isReversed }: CandidateColumn): boolean =>
    profile.isNumeric && !isReversed && !isTally(heading);
  if (positions.builder.isScaleFixed || sport.scale.max < 100 || !skills.every(isMark)) return [];
  const ranges = skills.map((column) => ratings.rangeOf(column));
  const [min, max] = [Math.min(...ranges.map((range) => range.min)), Math.max(...ranges.map((range) => range.max))];
  if (min < 0 || max <= TEN / 2 || max > TEN) return [];
  const lowest = Math.min(min, ...roster.someRatings) < 1 ? 0 : 1;
  if (roster.someRatings.some((value) => value > TEN || value < 0)) return [];
  const asItIs = `${sport.scale.min}-${sport.scale.max}`;
  return [
    {
      about: [],
      message: `The ratings run from ${min} to ${max}, but the scale is ${sport.scale.min} to ${sport.scale.max}, so 65 typed for 6.5 would pass. What is their scale?`,
      answers: [`${lowest}-${TEN}`, asItIs].map((range) => answer(range.replace(/\b-/, ' to '), ['scale', range])),
    },
  ];
}

/** Among marks of up to ten, a 65 has lost its decimal mark. A fixed scale refuses it instead. */
export function outlier(survey: Survey): Doubt[] {
  if (survey.positions.builder.isScaleFixed) return [];
  const skills = skillColumns(survey);
  // Among ratings out of 100, one high value of goalkeeping is a goalkeeper.
  if (skills.some(({ profile }) => profile.shareOf((cell) => Number.parseFloat(cell) > TEN) > 0.5)) return [];
  return skills.flatMap((column) => {
    const { profile, heading, isGuess, skill, isReversed } = column;
    const ratingIn = (cell: string): number => survey.ratings.valueIn(cell, column) ?? 0;
    const high = [...profile.values.keys()].filter((cell) => ratingIn(cell) > TEN);
    const usual = Math.max(0, ...[...profile.values.keys()].map(ratingIn).filter((value) => value <= TEN));
    const isRare =
      profile.numbers >= 3 && profile.rowsWith((cell) => high.includes(cell)) <= Math.max(1, profile.numbers / 5);
    const isRating =
      !isTally(heading) &&
      !isReversed &&
      (!isGuess || skill === OVERALL) &&
      profile.shareOf((cell) => ratingIn(cell) === 0) < 0.2;
    if (
      high.length === 0 ||
      !isRare ||
      !isRating ||
      !high.every((cell) => ratingIn(cell) > 2.5 * usual && ratingIn(cell) < 100)
    )
      return [];
    const { min, max } = survey.sport.scale;
    return {
      about: [],
      message: `The column ${titleOf(column)} has ${listOf(high)}, though no other rating is above ${usual}. Is a decimal mark missing?`,
      answers: [
        answer(
          `Yes: ${listOf(high.map((cell) => String(ratingIn(cell) / TEN)))}`,
          ...high.map((cell): Parameter => ['value', `${cell}=${ratingIn(cell) / TEN}`]),
        ),
        answer(`No, the scale is ${min} to ${max}`, ['scale', `${min}-${max}`]),
      ],
    };
  });
}
