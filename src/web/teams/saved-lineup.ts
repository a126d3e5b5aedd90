// A saved team as a line-up, and the link that opens it in the Pick view.

import type { LineupEntryInput, MemberFragment, OneTeamQuery, TeamKind } from '../generated/api.js';
import { type Lineup, type Starter, takeFirst } from '../lineup/lineup.js';
import { lineupParams } from '../lineup/link.js';
import { parsePlaces } from '../pick/places.js';
import { hashOf, type Settings } from '../route.js';
import { OVERALL, type SportInfo } from '../sport.js';

export type SavedTeam = NonNullable<OneTeamQuery['team']>;

export const KINDS: Readonly<Record<TeamKind, string>> = { SQUAD: 'Squad', LINEUP: 'Line-up', SIDE: 'Side' };

/** A team of any kind can have places. */
export function isLineup({ kind, formation, memberships }: SavedTeam): boolean {
  return kind === 'LINEUP' || Boolean(formation) || memberships.some(({ position, bench }) => position || bench);
}

export function entryOf({ player, position, bench, number, skill }: MemberFragment): LineupEntryInput {
  return { player: player.id, position, bench, number, skill };
}

export function entriesOf({ memberships }: SavedTeam): LineupEntryInput[] {
  return memberships.map(entryOf);
}

/** A short hash of a team's name and of who plays where. Unlike the team's version, it stays the same when only a shirt number changes. */
export function digestOf(name: string, entries: readonly LineupEntryInput[]): string {
  const text = entries.map(({ player, position, bench }) => `${player} ${bench ? 'bench' : position}`).join();
  return [...`${name.trim()} ${text}`]
    .reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) >>> 0, 0)
    .toString(36);
}

/** If it has fewer starters than its formation has places, as after a deletion, the unfilled ones are vacant. */
export function lineupOfTeam({ formation, memberships }: SavedTeam, sport: SportInfo): Lineup {
  const places = parsePlaces(sport.formations.find(({ name }) => name === formation)?.requirements ?? [], sport);
  const free = places.flatMap(({ position, skill, count }) => Array<Starter>(count).fill({ position, skill, id: '' }));
  const size = free.length;
  const starters = memberships
    .filter(({ bench }) => !bench)
    .map((member): Starter => {
      const position = member.position?.toLowerCase() ?? '';
      const place = takeFirst(free, position);
      return { id: member.player.id, position, skill: member.skill?.toLowerCase() ?? place?.skill ?? OVERALL };
    });
  const vacant = free.slice(0, Math.max(0, size - starters.length));
  const rankOf = (starter: Starter): number => places.findIndex(({ position }) => position === starter.position);
  return {
    starters: vacant.length > 0 ? [...starters, ...vacant].sort((a, b) => rankOf(a) - rankOf(b)) : starters,
    bench: memberships.filter(({ bench }) => bench).map(({ player }) => player.id),
  };
}

/** Without a formation of the sport's, the line-up's own places are those to pick again for. */
export function pickHashOf(team: SavedTeam, sport: SportInfo, settings: Settings): string {
  const lineup = lineupOfTeam(team, sport);
  const texts = lineup.starters.flatMap(({ position, skill }) => (position ? `${position}:${skill}` : []));
  const places = [...new Set(texts)].map((text) => `${text}:${texts.filter((each) => each === text).length}`);
  const shape = sport.formations.some(({ name }) => name === team.formation)
    ? { formation: team.formation }
    : { formation: 'none', places };
  return hashOf('pick', { ...settings, ...shape, ...lineupParams(lineup) });
}
