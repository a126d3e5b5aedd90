// The action of `/api/team/process`.

import { checked } from '../domain/checker.js';
import { readRequirements } from '../domain/selection/request.js';
import { requirementVariables } from '../graphql/built-in-operations.js';
import type { Action } from './action.js';

const SELECT = `query ($requirements: [RequirementInput!]!) {
  selectTeam(input: { requirements: $requirements }) { picks { player { name position skills { skill value } } } }
}`;

interface PickedPlayer {
  readonly name: string;
  readonly position: string;
  readonly skills: readonly { readonly skill: string; readonly value: number }[];
}

export const processTeam: Action = async ({ run, body }) => {
  const given = body();
  const list = Array.isArray(given) ? given : [given];
  const { selectTeam } = await run<{ selectTeam: { picks: readonly { player: PickedPlayer }[] } }>(SELECT, (sport) => ({
    requirements: requirementVariables(checked((check) => readRequirements(check, list, ['requirements'], sport))),
  }));
  const json = selectTeam.picks.map(({ player: { name, position, skills } }) => ({
    name,
    position: position.toLowerCase(),
    playerSkills: skills.map(({ skill, value }) => ({ skill: skill.toLowerCase(), value })),
  }));
  return { status: 200, json };
};
