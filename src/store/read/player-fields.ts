// The filters and sorts of players that are not plain columns.

import type { Player } from '../../domain/entities.js';
import { overallOf, valueIn } from '../../domain/ratings.js';
import { namesOf, type SkillName, type Sport } from '../../domain/sport/sport.js';
import type { Dialect } from '../database/dialect.js';
import { raw, type Sql } from '../database/sql.js';
import { markerOf } from '../player-rows.js';
import { type Column, column, type Fields, link } from './collections.js';

/** It is spelt out, and not bound, so that a cached plan can rely on how many players it matches. */
export function hasAvailability(alias: string, isAvailable: boolean): Sql {
  return raw(`${alias}.available = ${isAvailable ? 'TRUE' : 'FALSE'}`);
}

export function playerFields(derived: Fields<Player>, sport: Sport, dialect: Dialect): Fields<Player> {
  const own: Fields<Player> = {
    ...derived,
    otherPositions: link('other_rankings', 'player_id', 'position', 'words'),
    overall: column('number', 'overall', ({ skills }) => overallOf(skills, sport), {
      nullable: true,
      indexed: true,
      isRanking: true,
    }),
    tags: column('tags', 'folded_tags', () => null, { nullable: true }),
    teams: link('memberships', 'player_id', 'team_id'),
  };
  const taken = new Set(Object.values(own).flatMap((field) => (field.kind === 'link' ? [] : field.name)));
  // A rating is read from the player's own row, as a join to its skill's row would make a filter many times slower.
  const rating = (skill: SkillName): Column<Player> => ({
    kind: 'number',
    name: taken.has(skill) ? `ratings.${skill}` : skill,
    expression: dialect.numberAfter('t.skill_list', markerOf(skill)),
    nullable: true,
    isRanking: true,
    skill,
    read: (player) => valueIn(player.skills, skill),
  });
  return { ...own, ...Object.fromEntries(namesOf(sport.skills).map((skill) => [`ratings.${skill}`, rating(skill)])) };
}
