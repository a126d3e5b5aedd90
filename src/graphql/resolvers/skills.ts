// The mutations of skills, which replace the usual ones in entities.ts.

import type { Player, Skill, SkillValue } from '../../domain/entities.js';
import { PLAYERS, SKILLS } from '../../store/entities.js';
import { updatePlayer } from '../../store/write/players.js';
import { type RequestContext, transactionOf } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import type { Precheck } from '../guards.js';
import { readInput } from './entities.js';
import { loadForUpdate } from './lookups.js';

/** A skill is written as a change to its player, which keeps the player's ratings and version consistent. */
function setSkills(context: RequestContext, player: Player, skills: readonly SkillValue[]): Promise<Player> {
  return updatePlayer(transactionOf(context), { before: player, after: { ...player, skills } });
}

export const skillPrechecks: Record<string, Precheck> = {
  createSkill: (input, context) => readInput(SKILLS, input, context, false),
};

export const skillResolvers: Resolvers = {
  Mutation: {
    async createSkill(_root, { input }, context) {
      const added = { skill: input.skill, value: input.value, ...readInput(SKILLS, input, context, false) };
      const player = await loadForUpdate(context, PLAYERS, input.player, 'player');
      return (await setSkills(context, player, [...player.skills, added])).skills.at(-1) as Skill;
    },
    async updateSkill(_root, { id, input }, context) {
      const skill = await loadForUpdate(context, SKILLS, id);
      const changed = { ...skill, ...readInput(SKILLS, input, context, false) };
      await setSkills(
        context,
        skill.player,
        skill.player.skills.map((each) => (each === skill ? changed : each)),
      );
      return loadForUpdate(context, SKILLS, id);
    },
    async deleteSkill(_root, { id }, context) {
      const skill = await loadForUpdate(context, SKILLS, id);
      await setSkills(
        context,
        skill.player,
        skill.player.skills.filter((each) => each !== skill),
      );
      return id;
    },
  },
};
