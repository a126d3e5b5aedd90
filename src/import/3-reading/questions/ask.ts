// Asks the questions about an adopted sheet, apart from those that have been settled.

import { quote } from '../../../domain/errors.js';
import { unreadable } from '../../1-file/errors.js';
import type { SheetColumn } from '../columns.js';
import type { Memory } from '../memory.js';
import { answer, type Question } from '../question.js';
import type { ReadOptions } from '../reading.js';
import { attendanceColumn, staffColumn, unclearAttendance } from './attendance.js';
import { nameColumn, sheetChoice, squadChoice, teamColumn } from './identity.js';
import { positionColumn, positionWords, sportChoice } from './positions.js';
import { doubtfulOverall, meanOfUnlike, noRating, rankDirection } from './ratings.js';
import { outlier, scale, unknownLevels } from './scale.js';
import type { Doubt, Survey } from './survey.js';

/** Every kind of question, in the order of the report. docs/weekly-imports.md describes them. */
const KINDS: Readonly<Record<string, (survey: Survey) => Doubt[]>> = {
  sheet: sheetChoice,
  'name-column': nameColumn,
  sport: sportChoice,
  'position-column': positionColumn,
  'position-word': positionWords,
  'no-rating': noRating,
  'rank-direction': rankDirection,
  'doubtful-overall': doubtfulOverall,
  'mean-of-unlike': meanOfUnlike,
  'unknown-level': unknownLevels,
  scale,
  outlier,
  'team-column': teamColumn,
  squad: squadChoice,
  'attendance-column': attendanceColumn,
  'staff-column': staffColumn,
  'unclear-attendance': unclearAttendance,
};

/** `subjectOf` gives what a column is remembered by. */
export function askQuestions(
  survey: Survey,
  { adopt, confirm = [] }: ReadOptions,
  memory: Memory,
  subjectOf: (column: SheetColumn) => string,
): Question[] {
  const unknown = confirm.find((kind) => !Object.hasOwn(KINDS, kind));
  if (unknown !== undefined)
    throw unreadable(`Invalid value for confirm: ${quote(unknown)}. It is one of ${Object.keys(KINDS).join(', ')}.`);

  return Object.entries(KINDS).flatMap(([kind, findDoubts]) =>
    findDoubts(survey).flatMap(({ about, message, answers, asItIs, isAnswered }) => {
      const subjects = about.map((column) => `${kind}\n${subjectOf(column)}`);
      if (isAnswered || confirm.includes(kind)) {
        for (const subject of subjects) memory.learn('confirmed', subject, true);
        return [];
      }
      if (subjects.length > 0 && subjects.every((subject) => memory.recall('confirmed', subject))) return [];
      // Another reading may need a position or a skill that the sport lacks.
      const others = adopt ? answers : answers.map(({ label, parameters }) => answer(label, ['adopt'], ...parameters));
      const same = asItIs ? [answer(asItIs, ['confirm', kind])] : [];
      return { kind, message, answers: [...others, ...same] };
    }),
  );
}
