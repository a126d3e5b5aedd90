// Recognises a stored sample. Nothing marks one, but it was created in one transaction, with known names in a known order.

import { haveSameAttributes } from './attributes.js';
import { groupBy } from './groups.js';
import { LIMITS } from './limits.js';
import { once } from './once.js';
import type { PlayerDraft } from './player-input.js';
import { valueIn } from './ratings.js';
import { SAMPLE_SIZE, sampleDraws } from './sample.js';

/** A real player may well have a made-up name. Three who were created together, and in the sample's order, do not. */
const MIN_MATCHES = 3;

export interface NamedRow {
  readonly id: number;
  readonly name: string;
  readonly createdAt: string;
}

export interface SampleOrigin {
  readonly createdAt: string;
  /** The id of its first player. The others follow without gaps. */
  readonly firstId: number;
  /** How many skills it was drawn with. The sport may have changed since. */
  readonly skillCount: number;
}

const drawsByName = once(() => {
  const draws = Array.from({ length: LIMITS.skills }, (_none, at) =>
    Array.from(sampleDraws(SAMPLE_SIZE, at + 1), ({ name }, index) => ({ name, index, skillCount: at + 1 })),
  );
  return groupBy(draws.flat(), ({ name }) => [name]);
});

/** The samples that these players show to be there. There are several if one was deleted and another added. */
export function findOrigins(players: readonly NamedRow[]): SampleOrigin[] {
  const guesses = players.flatMap(({ id, name, createdAt }) =>
    (drawsByName().get(name) ?? []).map(({ index, skillCount }) => ({ createdAt, firstId: id - index, skillCount })),
  );
  const supported = [...groupBy(guesses, (guess) => [JSON.stringify(guess)]).values()]
    .filter(({ length }) => length >= MIN_MATCHES)
    .sort((a, b) => b.length - a.length)
    .map(([origin]) => origin as SampleOrigin);
  return supported.filter((origin) => origin === supported.find(({ createdAt }) => createdAt === origin.createdAt));
}

/** Whether a player is still as it was made up. Ticking who is available is no edit. */
export function isAsDrafted(player: PlayerDraft, draft: PlayerDraft): boolean {
  return (
    haveSameAttributes(draft, { ...player, available: draft.available }) &&
    player.skills.length === draft.skills.length &&
    draft.skills.every(({ skill, value }) => valueIn(player.skills, skill) === value)
  );
}
