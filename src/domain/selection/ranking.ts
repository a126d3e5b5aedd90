import type { Player } from '../entities.js';
import { bestSkill } from '../ratings.js';
import type { Position, SkillName } from '../vocabulary.js';
import type { Requirement } from './request.js';

/** A player as one requirement sees it. */
export interface Pick {
  readonly player: Player;
  readonly position: Position;
  readonly mainSkill: SkillName;
  readonly ratedSkill: SkillName;
  readonly value: number;
  readonly fallback: boolean;
}

/** Fills the requirements of one position. There are enough players, and room for all the required ones. */
export type Assign = (
  requirements: readonly Requirement[],
  players: readonly Player[],
  required: ReadonlySet<number>,
) => Pick[];

export function rate(player: Player, { position, mainSkill }: Requirement): Pick {
  const main = player.skills.find(({ skill }) => skill === mainSkill);
  const { skill, value } = main ?? bestSkill(player.skills) ?? { skill: mainSkill, value: 0 };
  return { player, position, mainSkill, ratedSkill: skill, value, fallback: !main };
}

/** Those who have the main skill first, then by value, then by the lower id. */
export function bestFirst(a: Pick, b: Pick): number {
  return Number(a.fallback) - Number(b.fallback) || b.value - a.value || a.player.id - b.player.id;
}
