// Compares two sports, and finds the stored players that a new sport would make invalid.

import { describeScale, isOnScale } from '../checker.js';
import { TeamsheetError } from '../errors.js';
import type { PlayerDraft } from '../player-input.js';
import { hasOverall, namesOf, type Sport, type Word } from './sport.js';

const MAX_REASONS = 10;

export function isSameSport(a: Sport, b: Sport): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Whether every player that is valid under `before` is valid under `after` too. */
export function admitsAllOf(before: Sport, after: Sport): boolean {
  return (
    removedNames(before.positions, after.positions).length === 0 &&
    removedNames(before.skills, after.skills).length === 0 &&
    after.scale.min <= before.scale.min &&
    after.scale.max >= before.scale.max &&
    after.scale.decimals >= before.scale.decimals &&
    (after.allowUnrated || !before.allowUnrated) &&
    (after.allowOtherPositions || !before.allowOtherPositions)
  );
}

/** Whether the change does no more than add positions, skills or aliases, and widen the scale. */
export function onlyAdds(before: Sport, after: Sport): boolean {
  const asBefore = (old: readonly Word[], words: readonly Word[]): Word[] =>
    words.flatMap((word) => {
      const was = old.find(({ name }) => name === word.name);
      return was ? { ...word, aliases: was.aliases.filter((alias) => word.aliases.includes(alias)) } : [];
    });
  const withoutAdditions = {
    ...after,
    positions: asBefore(before.positions, after.positions),
    skills: asBefore(before.skills, after.skills),
    scale: before.scale,
  };
  return admitsAllOf(before, after) && isSameSport(before, withoutAdditions);
}

export function removedNames(before: readonly Word[], after: readonly Word[]): string[] {
  return namesOf(before).filter((name) => !after.some((word) => word.name === name));
}

/** One thing that stored players have and a new sport does not allow. `word` names the position or the skill. */
export interface Obstacle {
  readonly kind: 'position' | 'skill' | 'scale' | 'unrated' | 'other_positions';
  readonly word: string | undefined;
  readonly ids: Set<number>;
}

/** Collects the stored players that are invalid under a new sport, and counts the reasons. */
export class InvalidPlayers {
  readonly obstacles = new Map<string, Obstacle>();
  private readonly ids = new Set<number>();
  private readonly counts = new Map<string, number>();
  private readonly positions: ReadonlySet<string>;
  private readonly skills: ReadonlySet<string>;

  constructor(private readonly sport: Sport) {
    this.positions = new Set(namesOf(sport.positions));
    this.skills = new Set(namesOf(sport.skills));
  }

  add(playerId: number, reason: string, kind: Obstacle['kind'], word?: string): void {
    this.addObstacle(playerId, kind, word);
    this.ids.add(playerId);
    this.counts.set(reason, (this.counts.get(reason) ?? 0) + 1);
  }

  private addObstacle(playerId: number, kind: Obstacle['kind'], word?: string): void {
    const key = `${kind} ${word}`;
    const obstacle = this.obstacles.get(key) ?? { kind, word, ids: new Set() };
    this.obstacles.set(key, obstacle);
    obstacle.ids.add(playerId);
  }

  examine({ id, position, otherPositions, skills }: PlayerDraft & { readonly id: number }): void {
    const { scale, allowUnrated, allowOtherPositions } = this.sport;
    for (const each of [position, ...otherPositions])
      if (!this.positions.has(each)) this.add(id, `with the position ${each}`, 'position', each);
    for (const { skill } of skills)
      if (!this.skills.has(skill)) this.add(id, `with the skill ${skill}`, 'skill', skill);
    if (skills.some(({ value }) => !isOnScale(value, scale)))
      this.add(id, `with a value off the scale (${describeScale(scale)})`, 'scale');
    if (skills.length === 0 && !allowUnrated) this.add(id, 'unrated, while allowUnrated is false', 'unrated');
    // A conversion would leave this player without any rating.
    if (!allowUnrated && !hasOverall(this.sport) && !skills.some(({ skill }) => this.skills.has(skill)))
      this.addObstacle(id, 'unrated');
    if (otherPositions.length > 0 && !allowOtherPositions)
      this.add(id, 'with other positions, while allowOtherPositions is false', 'other_positions');
  }

  assertNone(): void {
    const players = this.ids.size;
    if (players === 0) return;
    const reasons = [...this.counts].map(([reason, count]) => `${count} ${reason}`);
    const listed = [...reasons.slice(0, MAX_REASONS), ...(reasons.length > MAX_REASONS ? ['and more'] : [])];
    throw new TeamsheetError(
      'CONFLICT',
      `The sport cannot change, as ${players} ${players === 1 ? 'player is' : 'players are'} in the way: ` +
        `${listed.join('; ')}. Deleted players count while they can be restored.`,
      { details: { players } },
    );
  }
}
