// The resolvers of teams that add to, or replace, the usual ones in entities.ts.

import { readAttributes } from '../../domain/attributes.js';
import { checked, type Unchecked } from '../../domain/checker.js';
import { invalidValue } from '../../domain/errors.js';
import { MEMBERSHIPS, PLAYERS, TEAMS } from '../../store/entities.js';
import { createItems, updateItem } from '../../store/write/items.js';
import { replaceMemberships } from '../../store/write/memberships.js';
import { type RequestContext, sportOf, transactionOf } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import type { Precheck } from '../guards.js';
import { readInput } from './entities.js';
import { followAll, loadAtVersion, loadForUpdate } from './lookups.js';
import { selectTeam } from './selection.js';
import { squadNumbers } from './shirt-numbers.js';

function readNewTeam(input: Unchecked, context: RequestContext): object {
  const { players, selection } = input;
  return checked((check) => {
    if (selection && Array.isArray(players) && players.length > 0) {
      check.add(invalidValue(['players'], players, 'Give either players or a selection, not both.'));
    }
    return readAttributes(check, TEAMS.attributes, input, sportOf(context), true);
  });
}

export const teamPrechecks: Record<string, Precheck> = { createTeam: readNewTeam };

export const teamResolvers: Resolvers = {
  Team: {
    players: (team, _args, context) =>
      followAll(
        context,
        PLAYERS,
        team.memberships.map(({ playerId }) => playerId),
      ),
  },
  Mutation: {
    async createTeam(_root, { input }, context) {
      const transaction = transactionOf(context);
      const team = readNewTeam(input, context);
      const selection = input.selection && (await selectTeam(context, input.selection, ['selection']));
      const [id = 0] = await createItems(transaction, TEAMS, [team]);
      if (selection) {
        const players = selection.picks.map(({ player }) => player);
        const [numbers] = await squadNumbers(context, input.selection?.among, [players]);
        const memberships = selection.picks.map(({ player, mainSkill }, index) => ({
          teamId: id,
          playerId: player.id,
          skill: mainSkill,
          number: numbers?.[index],
        }));
        await createItems(transaction, MEMBERSHIPS, memberships, ['selection']);
      } else if (input.players) {
        await replaceMemberships(transaction, 'team', { id, memberships: [] }, input.players);
      }
      return loadForUpdate(context, TEAMS, id);
    },
    async updateTeam(_root, { input, ...target }, context) {
      const transaction = transactionOf(context);
      const team = await loadAtVersion(context, TEAMS, target);
      await updateItem(transaction, TEAMS, team, readInput(TEAMS, input, context, false));
      if (input.players) await replaceMemberships(transaction, 'team', team, input.players);
      return loadForUpdate(context, TEAMS, team.id);
    },
  },
};
