// The selections that the Pick view asks for, and their answers in the page's words.

import { query } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { BestDocument, type PickedFragment, type PlayerFilter, type SelectionInput } from '../generated/api.js';
import { type Lineup, type Starter, starterIds, takeFirst } from '../lineup/lineup.js';
import { shortageOf } from '../shortage.js';
import type { SportInfo } from '../sport.js';
import type { Lock } from './locks.js';
import { toRequirements } from './places.js';
import type { Rules } from './rules.js';

export function lineupOf({ picks, bench }: PickedFragment): Lineup {
  return {
    starters: picks.map(({ position, mainSkill, player }) => ({
      id: player.id,
      position: position.toLowerCase(),
      skill: mainSkill.toLowerCase(),
    })),
    bench: bench.map(({ id }) => id),
  };
}

/** A locked player is picked even from outside the pool, as after a change of "From". */
export function selectionOf(pool: PlayerFilter, locks: readonly Lock[], rules: Rules): SelectionInput {
  return {
    ...rules.input,
    strategy: 'OPTIMAL',
    among: locks.length > 0 ? { or: [pool, { id: { in: locks.map(({ id }) => id) } }] } : pool,
    require: locks.flatMap(({ id, position }) => (position ? [] : id)),
    pinned: locks.flatMap(({ id, position }) => (position ? { player: id, position: position.toUpperCase() } : [])),
  };
}

/** Asks for these places, with each player who is in one pinned to it. */
function selectionKeeping(
  starters: readonly Starter[],
  pool: PlayerFilter,
  rules: Rules,
  sport: SportInfo,
): SelectionInput {
  // A sport may lack the skill `overall`, by which a place is scored if none is known for it.
  const known = (skill: string): string =>
    (sport.skills.find(({ name }) => name === skill) ?? sport.skills[0])?.name ?? '';
  const places = starters.map(({ position, skill }) => ({ position, skill: known(skill), count: 1 }));
  const kept = starters.filter(({ id }) => id);
  return { ...selectionOf(pool, kept, rules), requirements: toRequirements({ formation: '', places }) };
}

/** Has the server check a line-up that was changed by hand. Its answer has the notices, or the rules that are broken. */
export function checkOf({ starters }: Lineup, rules: Rules, sport: SportInfo): SelectionInput | undefined {
  const placed = starters.filter(({ id, position }) => id && position);
  return placed.length > 0 ? selectionKeeping(placed, { id: { in: [] } }, rules, sport) : undefined;
}

/** Gives each vacant place to the best player who is left, and moves nobody else. */
export async function withVacanciesFilled(
  lineup: Lineup,
  pool: PlayerFilter,
  rules: Rules,
  sport: SportInfo,
): Promise<Lineup> {
  const placed = lineup.starters.filter(({ position }) => position);
  const others = { and: [pool, { id: { notIn: starterIds(lineup) } }] };
  const { selectTeam } = await query(BestDocument, {
    input: selectionKeeping(placed, others, rules, sport),
    bench: 0,
  }).catch((error: ApiError) => Promise.reject(new ApiError(describeError(error, sport), error.code)));
  const newcomers = lineupOf(selectTeam).starters.filter(({ id }) => !starterIds(lineup).includes(id));
  const starters = lineup.starters.map((starter) =>
    starter.id ? starter : { ...starter, id: takeFirst(newcomers, starter.position)?.id ?? '' },
  );
  return { starters, bench: lineup.bench.filter((id) => !starters.some((starter) => starter.id === id)) };
}

/** The API pins and requires what the page locks, and names a position by its name rather than its label. */
export function inLockWords(text: string, { positions }: SportInfo, pinned = 'locked'): string {
  return text
    .replace(/\bpinned or required\b|\brequired\b/g, 'locked')
    .replace(/\bpinned\b/g, pinned)
    .replace('no requirement asks for', 'the formation has no place for')
    .replace(
      /(?<=\b(?:as|positions?|or) |, )[a-z]\w*/g,
      (word) => positions.find(({ name }) => name === word)?.label ?? word,
    );
}

export function describeError(error: ApiError, sport: SportInfo): string {
  const shortage = shortageOf(error, sport);
  if (!shortage) return inLockWords(error.message, sport);
  const [, lockedElsewhere = ''] =
    /(?:position: \w+|\d available)\. (.* is pinned as \w+\. ?)/s.exec(error.message) ?? [];
  const advice = 'Tick more players, change the formation, or put somebody there yourself.';
  return [shortage.sentence, inLockWords(lockedElsewhere, sport).trim(), advice].filter(Boolean).join(' ');
}

/** The rules that `checkOf` found to be broken, as sentences. */
export function brokenRules({ details }: ApiError): string[] {
  const rules = (details.rules ?? []) as readonly { rule: string; index: number; text: string }[];
  return rules
    .filter(({ rule }) => rule !== 'pinned')
    .map(({ rule, index, text }) => `This line-up breaks a rule: ${rule === 'quotas' ? `quota ${index + 1}` : text}.`);
}
