// A rotation's notices and errors, in the page's words.

import { ApiError } from '../api/error.js';
import { isolatedList, withNamesApart } from '../bidi.js';
import type { RotationQuery } from '../generated/api.js';
import { counted } from '../numbers.js';
import { type Rewordings, reworded } from '../sentences.js';
import { shortageOf } from '../shortage.js';
import { ANY, type SportInfo } from '../sport.js';

export const OPEN_LABEL = 'Ignore outfield positions';

/** The page shows no scores. */
const REWORDINGS: Rewordings = [
  [/so the scores say nothing\.$/, 'so some periods may be stronger than others.'],
  [/, and adds? nothing to the score\.$/, ', so some periods may be stronger than others.'],
  [/ask for places of the position any\.$/, `tick “${OPEN_LABEL}”.`],
];

const UNPROVEN = 'Playing time is as even as it can be, but a plan with better rests or fewer moves may exist.';

/** `resting` are those who sit out both the last of the `pastCount` periods that were played and the next. */
export function noticesOf(
  { notices, proven }: RotationQuery['planRotation'],
  pastCount: number,
  resting: readonly { name: string }[],
): string[] {
  const notPlaying = pastCount > 0 ? 'not playing in the remaining periods.' : 'not playing, so$1';
  return [
    ...notices.map((notice) =>
      reworded(withNamesApart(notice), [...REWORDINGS, [/not in this rotation\u200e?, so(.*)/, notPlaying]]),
    ),
    ...(resting[0]
      ? [`${isolatedList(resting)} will sit out period ${pastCount + 1} as well as period ${pastCount}.`]
      : []),
    ...(proven ? [] : [UNPROVEN]),
  ];
}

interface Game {
  readonly sport: SportInfo;
  /** Whether outfield positions could still be ignored. */
  readonly mayOpen: boolean;
  readonly pastCount: number;
  readonly placeCount: number;
  /** How many are ticked, if that is known. */
  readonly ticked: number | undefined;
  /** How many of them miss this period. */
  missing(period: number): number;
}

export function describeProblem({ code, message, details, faults }: ApiError, game: Game): string {
  const { sport, mayOpen, pastCount, placeCount, ticked = Number.POSITIVE_INFINITY } = game;
  if (code === 'LIMIT_EXCEEDED' && faults[0]?.path[0] === 'among')
    return `A game is shared between ${details.limit} players at most. Choose a team, or untick those who are not playing.`;
  // The server numbers the remaining periods from 1.
  const period = details.period ? Number(details.period) + pastCount : 0;
  const shortage = shortageOf(new ApiError(message, code, faults, { ...details, period }), sport);
  if (!shortage) return withNamesApart(message);

  const tickMore = period ? 'Change who misses it, tick more players' : 'Tick more players';
  const heads = ticked - game.missing(period);
  if (heads < placeCount)
    return `Too few players${period ? ` in period ${period}` : ''}: ${heads} for ${counted(placeCount, 'place')}. ${tickMore}, or change the formation.`;

  const { positions: words, sentence } = shortage;
  const isOutfield = words.some((word) => word !== ANY && !isSpecialist(word, sport));
  const remedies = [
    tickMore,
    ...(words.includes(ANY) ? [] : ['give somebody that position on the roster']),
    ...(mayOpen && isOutfield ? [`tick “${OPEN_LABEL}”`] : []),
    'or change the formation',
  ];
  return `${sentence} ${remedies.join(', ')}.`;
}

export function isSpecialist(position: string, { positions }: SportInfo): boolean {
  return positions.some(({ name, specialist }) => name === position && specialist);
}
