// Doubts about who is available.

import { quote } from '../../../domain/errors.js';
import type { CandidateColumn } from '../adopt/column-roles.js';
import { isAboutAbsence, isDatedAttendance, isYesOrNo } from '../adopt/detail-columns.js';
import { availabilityReader, replyIn } from '../availability.js';
import { answer, type Parameter } from '../question.js';
import {
  isAbility,
  isAboutSomethingElse,
  isHeadingFor,
  isOtherFlag,
  isOtherSportsPosition,
  isStaff,
  kindOfNumber,
  withoutVerb,
} from '../vocabulary.js';
import { EMPTY } from '../word-values.js';
import { hasUnknownHeadings } from './identity.js';
import { isForKeepers } from './positions.js';
import { type Doubt, listOf, MAX_CHOICES, mapTo, type Survey, titleOf, unreadColumns } from './survey.js';

const MAX_WORDS = 20;

/** Whether it has both a yes and a no, under a heading that is not known to ask something else, as `Captain` does. */
function isUnexplainedFlag(column: CandidateColumn): boolean {
  const { heading, profile } = column;
  const has = (reply: string): boolean => profile.rowsWith((cell) => replyIn(cell) === reply) > 0;
  if (profile.isNumeric || !isYesOrNo(column) || !has('yes') || !has('no')) return false;
  const isKnown = isOtherFlag(heading) || isAbility(heading) || isOtherSportsPosition(heading) || isForKeepers(column);
  return !isKnown && !isStaff(withoutVerb(heading)) && !isAboutSomethingElse(heading) && !kindOfNumber(heading);
}

export function attendanceColumn(survey: Survey): Doubt[] {
  const read = survey.columns.filter(({ role }) => role === 'available');
  const isCandidate = (column: CandidateColumn): boolean => {
    const { heading, profile } = column;
    if (read.length > 0) return isDatedAttendance(column);
    if (profile.values.size < 2 && profile.filled === survey.roles.profile.rows) return false;
    if (isYesOrNo(column))
      return (
        isDatedAttendance(column) ||
        isAboutAbsence(heading) !== undefined ||
        (hasUnknownHeadings(survey) && !profile.isNumeric)
      );
    if (profile.isNumeric || profile.filled === 0) return false;
    if (isHeadingFor('status', heading))
      return profile.rowsWith((cell) => cell.length <= 3 || Boolean(replyIn(cell))) > 0;
    return isHeadingFor('available', heading) || isAboutAbsence(heading) === true;
  };
  const likely = unreadColumns(survey).filter(isCandidate).reverse();
  const candidates = likely.length + read.length > 0 ? likely : unreadColumns(survey).filter(isUnexplainedFlag);
  if (candidates.length === 0) return [];
  const now =
    read.length > 0
      ? `Who is available was read from ${listOf(read.map(titleOf))}`
      : 'Everybody was taken to be available';
  return [
    {
      about: candidates,
      isAnswered: read.some(({ isMapped, isRemembered, isReversed }) => isMapped && !isRemembered && !isReversed),
      message: `${now}, but the sheet has ${listOf(candidates.map(titleOf))}. Which says who plays next?`,
      answers: candidates
        .slice(0, MAX_CHOICES)
        .map((each) => answer(titleOf(each), mapTo(each, isAboutAbsence(each.heading) ? '-available' : 'available'))),
      asItIs: read.length > 0 ? listOf(read.map(titleOf)) : 'None of them',
    },
  ];
}

/** A coach who has a position may also play, so a mark under `Coach` does not by itself leave the row out. */
export function staffColumn(survey: Survey): Doubt[] {
  const marksSome = (column: CandidateColumn): boolean => {
    const marked = column.profile.rowsWith((cell) => replyIn(cell) === 'yes' || replyIn(cell) === 'cross');
    return isYesOrNo(column) && marked > 0 && marked < survey.roles.profile.rows / 2;
  };
  return unreadColumns(survey)
    .filter((column) => isStaff(withoutVerb(column.heading)) && marksSome(column))
    .map((column) => ({
      about: [column],
      message: `The rows that are marked under ${titleOf(column)} were taken as players. Do they play?`,
      answers: [answer('No, leave them out of picks', mapTo(column, '-available'))],
      asItIs: 'Yes, they play too',
    }));
}

export function unclearAttendance({ columns, roles }: Survey): Doubt[] {
  return columns
    .filter(({ role }) => role === 'available')
    .flatMap((column) => {
      const { values, filled } = column.profile;
      const read = availabilityReader(column, [...values.keys()], roles.values);
      const cells = [...values.keys(), ...(filled < roles.profile.rows ? [''] : [])];
      const unclear = cells
        .filter((cell) => read(cell) === undefined && roles.values.of(cell) !== null)
        .map((cell) => cell || EMPTY);
      if (unclear.length === 0 || unclear.length > MAX_WORDS) return [];
      const mean = (reply: string): Parameter[] => unclear.map((word) => ['value', `${word}=${reply}`]);
      return {
        about: [],
        message: `In the column ${titleOf(column)}, ${listOf(unclear.map(quote))} was taken to mean available. Should those players be picked?`,
        answers: [answer('No, leave them out', ...mean('no')), answer('Yes', ...mean('yes'))],
      };
    });
}
