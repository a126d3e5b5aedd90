// Resolvers for skills.

import { checked, type Unchecked } from '../../domain/checker.js';
import type { Player, Skill, SkillValue } from '../../domain/entities.js';
import { PLAYERS, SKILLS } from '../../store/read/collections.js';
import { updatePlayer } from '../../store/write/players.js';
import { type RequestContext, sportOf, transactionOf } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import type { Precheck } from '../guards.js';
import { CONNECTION_FIELDS, current, listOf, oneOf } from './lookups.js';

function readSkillPatch({ skill, value }: Unchecked, context: RequestContext): Partial<SkillValue> {
  const sport = sportOf(context);
  return checked((check) => ({
    ...(skill !== undefined && { skill: check.skill(skill, ['skill'], sport) }),
    ...(value !== undefined && { value: check.number(value, ['value'], sport.scale) }),
  }));
}

/** A skill is written as a change to its player, which keeps the player's ratings and version in step. */
function setSkills(context: RequestContext, player: Player, skills: readonly SkillValue[]): Promise<Player> {
  return updatePlayer(transactionOf(context), { before: player, after: { ...player, skills } });
}

export const skillPrechecks: Record<string, Precheck> = { createSkill: readSkillPatch, updateSkill: readSkillPatch };

export const skillResolvers: Resolvers = {
  Query: { skill: oneOf(SKILLS), skills: listOf(SKILLS) },
  SkillConnection: CONNECTION_FIELDS,
  Mutation: {
    async createSkill(_root, { input }, context) {
      const added = { skill: input.skill, value: input.value, ...readSkillPatch(input, context) };
      const player = await current(context, PLAYERS, input.player, 'player');
      return (await setSkills(context, player, [...player.skills, added])).skills.at(-1) as Skill;
    },
    async updateSkill(_root, { id, input }, context) {
      const skill = await current(context, SKILLS, id);
      const changed = { ...skill, ...readSkillPatch(input, context) };
      await setSkills(
        context,
        skill.player,
        skill.player.skills.map((each) => (each === skill ? changed : each)),
      );
      return current(context, SKILLS, id);
    },
    async deleteSkill(_root, { id }, context) {
      const skill = await current(context, SKILLS, id);
      await setSkills(
        context,
        skill.player,
        skill.player.skills.filter((each) => each !== skill),
      );
      return id;
    },
  },
};
