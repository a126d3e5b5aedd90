// A rotation's notices and errors, in the page's words.

import type { ApiError } from '../api/error.js';
import type { RotationQuery } from '../generated/api.js';
import { type Rewordings, reworded } from '../sentences.js';
import { shortageOf } from '../shortage.js';
import { ANY, type SportInfo } from '../sport.js';

export const OPEN_LABEL = 'Ignore outfield positions';

/** The page shows no scores. */
const REWORDINGS: Rewordings = [
  [/so the scores say nothing\.$/, 'so some periods may be stronger than others.'],
  [/, and adds? nothing to the score\.$/, ', so some periods may be stronger than others.'],
  [/ask for places of the position any\.$/, `tick “${OPEN_LABEL}”.`],
  [/not in this rotation, so/, 'not playing, so'],
];

const UNPROVEN = 'Playing time is as even as it can be, but a plan with better rests or fewer moves may exist.';

export function noticesOf({ notices, proven }: RotationQuery['planRotation']): string[] {
  return [...notices.map((notice) => reworded(notice, REWORDINGS)), ...(proven ? [] : [UNPROVEN])];
}

/** `mayOpen` says whether outfield positions could still be ignored. */
export function describeProblem(problem: ApiError, sport: SportInfo, mayOpen: boolean): string {
  const { code, message, details, faults } = problem;
  if (code === 'LIMIT_EXCEEDED' && faults[0]?.path[0] === 'among')
    return `A game is shared between ${details.limit} players at most. Choose a team, or untick those who are not playing.`;
  const shortage = shortageOf(problem, sport);
  if (!shortage) return message;

  const { positions: words, period, sentence } = shortage;
  const isOutfield = words.some((word) => word !== ANY && !isSpecialist(word, sport));
  const remedies = [
    period ? 'Change who misses it, tick more players' : 'Tick more players',
    ...(words.includes(ANY) ? [] : ['give somebody that position on the roster']),
    ...(mayOpen && isOutfield ? [`tick “${OPEN_LABEL}”`] : []),
    'or change the formation',
  ];
  return `${sentence} ${remedies.join(', ')}.`;
}

export function isSpecialist(position: string, { positions }: SportInfo): boolean {
  return positions.some(({ name, specialist }) => name === position && specialist);
}
