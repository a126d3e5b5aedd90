// The resolvers of players that add to, or replace, the usual ones in entities.ts.

import { applyPatch, readNewPlayer, readPlayerPatch } from '../../domain/player-input.js';
import { overallOf, ratingsOf } from '../../domain/ratings.js';
import { MEMBERSHIPS, PLAYERS } from '../../store/entities.js';
import { fetchTags } from '../../store/read/tags.js';
import { replaceMemberships } from '../../store/write/memberships.js';
import { createPlayer, updatePlayer } from '../../store/write/players.js';
import { sportOf, transactionOf } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import type { Precheck } from '../guards.js';
import { loadAtVersion, teamsOfPlayer } from './lookups.js';

export const playerPrechecks: Record<string, Precheck> = {
  createPlayer: (input, context) => readNewPlayer(input, sportOf(context), context.batch),
  updatePlayer: (input, context) => readPlayerPatch(input, sportOf(context)),
};

export const playerResolvers: Resolvers = {
  Query: { playerTags: (_root, _args, { loaders, budget }) => budget.search('rows', () => fetchTags(loaders)) },
  DeletedPlayer: { ratings: ({ skills }) => ratingsOf(skills) },
  Player: {
    ratings: (player) => ratingsOf(player.skills),
    overall: (player, _args, { view }) => overallOf(player.skills, view.sport),
    teams: (player, _args, context) => teamsOfPlayer(context, player.id),
  },
  Mutation: {
    async createPlayer(_root, { input }, context) {
      const transaction = transactionOf(context);
      const player = await createPlayer(transaction, readNewPlayer(input, transaction.sport, context.batch));
      if (input.teams) await replaceMemberships(transaction, 'player', { id: player.id, memberships: [] }, input.teams);
      return player;
    },
    async updatePlayer(_root, { input, ...target }, context) {
      const transaction = transactionOf(context);
      const before = await loadAtVersion(context, PLAYERS, target);
      const after = applyPatch(before, readPlayerPatch(input, transaction.sport, before));
      const player = await updatePlayer(transaction, { before, after });
      if (input.teams) {
        const memberships = await context.loaders.childrenOf(MEMBERSHIPS.belongsTo.player, before.id);
        await replaceMemberships(transaction, 'player', { id: before.id, memberships }, input.teams);
      }
      return player;
    },
  },
};
