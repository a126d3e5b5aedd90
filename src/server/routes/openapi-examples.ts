// The example requests in openapi.json. That is public, so they follow the sport and the sample roster, not the stored one.

import { samplePlayers } from '../../domain/sample.js';
import { exampleRating, exampleRequirement } from '../../domain/selection/request.js';
import { namesOf, type Sport } from '../../domain/sport/sport.js';
import type { Examples } from '../../jsonapi/openapi/examples.js';

const ID = '1';
/** Few enough players for a rotation, however large the roster is. */
const FIRST_PLAYERS = 'id:<=12';

const created = (type: string, attributes: object, relationships?: object) => ({
  body: { data: { type, attributes, relationships } },
});
const updated = (type: string, attributes: object) => ({ body: { data: { type, id: ID, attributes } } });
const linkTo = (type: string, id = ID): object => ({ data: { type, id } });

/** A player has each skill once, so only one that the first player lacks can be added. */
function skillToAdd(sport: Sport): string | undefined {
  const [first] = samplePlayers(1, sport);
  return namesOf(sport.skills).find((name) => !first?.skills.some(({ skill }) => skill === name));
}

export function openApiExamples(sport: Sport): Examples {
  const { position, mainSkill } = exampleRequirement(sport);
  const { min, max, decimals } = sport.scale;
  const value = exampleRating(sport);
  const name = 'Ana Silva';
  const player = { name, position, ratings: { [mainSkill]: value } };
  const plainPlayer = { body: { name, position, playerSkills: [{ skill: mainSkill, value }] } };
  const requirement = `${position}:${mainSkill}:1`;
  const batch = [
    { op: 'add', data: { type: 'players', lid: 'ana', attributes: player } },
    {
      op: 'add',
      data: {
        type: 'teams',
        attributes: { name: 'Blues' },
        relationships: { players: { data: [{ type: 'players', lid: 'ana' }] } },
      },
    },
  ];

  return {
    id: ID,
    operations: {
      operations: { body: { 'atomic:operations': batch } },
      createPlayer: created('players', player),
      updatePlayer: updated('players', { ratings: player.ratings }),
      createSkill: created('skills', { skill: skillToAdd(sport) ?? mainSkill, value }, { player: linkTo('players') }),
      updateSkill: updated('skills', { value }),
      createTeam: created('teams', { name: 'Reds' }, { players: { data: [{ type: 'players', id: ID }] } }),
      updateTeam: updated('teams', { name: 'Greens' }),
      createMembership: created('memberships', {}, { team: linkTo('teams', '2'), player: linkTo('players') }),
      updateMembership: updated('memberships', { number: 77 }),
      updateSport: updated('sports', { scale: { min, max, decimals } }),
      selectTeam: { query: { 'filter[requirements]': requirement } },
      splitSides: { query: { 'filter[among]': FIRST_PLAYERS } },
      planRotation: {
        query: { 'filter[requirements]': requirement, 'filter[periods]': 4, 'filter[among]': FIRST_PLAYERS },
      },
      apiCreatePlayer: plainPlayer,
      apiReplacePlayer: plainPlayer,
      apiProcessTeam: { body: [{ position, mainSkill, numberOfPlayers: 1 }] },
      importPlayers: { body: `name,position,${mainSkill}\nBo Lindgren,${position},${value}\n` },
    },
  };
}
