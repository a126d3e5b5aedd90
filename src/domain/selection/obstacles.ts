import type { Player } from '../entities.js';
import { errorAt, notFound } from '../errors.js';
import type { Position } from '../vocabulary.js';
import { placesByPosition, type Requirement } from './request.js';

/** A player named in `require`, and what the roster says of it. */
export interface RequiredPlayer {
  readonly id: string;
  readonly player: Player | undefined;
  readonly excluded: boolean;
  readonly among: boolean;
}

export function assertEnoughPlayers(
  requirements: readonly Requirement[],
  availableIn: (position: Position) => number,
): void {
  for (const [position, needed] of placesByPosition(requirements)) {
    const available = availableIn(position);
    if (available >= needed) continue;
    const message = `Insufficient number of players for position: ${position}`;
    const path = ['requirements', requirements.findIndex((each) => each.position === position), 'position'];
    throw errorAt('INSUFFICIENT_PLAYERS', { path, value: position, message }, { position, needed, available });
  }
}

export function assertRequiredFit(requirements: readonly Requirement[], required: readonly RequiredPlayer[]): void {
  const places = placesByPosition(requirements);
  const fitted = new Set<Player>();

  required.forEach(({ id, player, excluded, among }, index) => {
    const path = ['require', index];
    if (!player) throw notFound('player', id, path);
    const { name, position } = player;
    const available = places.get(position) ?? 0;
    const inPosition = (each: Player | undefined): boolean => each?.position === position;
    fitted.add(player);

    const needed = (): number => new Set(required.map((each) => each.player).filter(inPosition)).size;
    const refuse = (why: string): never => {
      const message = `Player ${id} (${name}) is required, but ${why}`;
      const details = { player: id, position, needed: needed(), available };
      throw errorAt('IMPOSSIBLE_SELECTION', { path, value: id, message }, details);
    };
    if (excluded) refuse('is also excluded');
    if (!among) refuse('is not among the players to pick from');
    if (available === 0) refuse(`no requirement asks for the position ${position}`);
    if ([...fitted].filter(inPosition).length > available) {
      refuse(`the position ${position} has room for ${available} of its ${needed()} required players`);
    }
  });
}
