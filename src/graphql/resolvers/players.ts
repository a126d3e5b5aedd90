// The resolvers of players that add to, or replace, the usual ones in entities.ts.

import { applyPatch, readNewPlayer, readPlayerPatch } from '../../domain/player-input.js';
import { overallOf, ratingsOf } from '../../domain/ratings.js';
import { SAMPLE_SIZE } from '../../domain/sample.js';
import { MEMBERSHIPS, PLAYERS } from '../../store/entities.js';
import { replaceMemberships } from '../../store/write/memberships.js';
import { createPlayer, updatePlayer } from '../../store/write/players.js';
import { seed } from '../../store/write/seed.js';
import { sportOf, transactionOf } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import type { Precheck } from '../guards.js';
import { loadAtVersion, teamsOfPlayer } from './lookups.js';

export const playerPrechecks: Record<string, Precheck> = {
  createPlayer: (input, context) => readNewPlayer(input, sportOf(context), context.batch),
  updatePlayer: (input, context) => readPlayerPatch(input, sportOf(context)),
};

export const playerResolvers: Resolvers = {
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
    addSamplePlayers(_root, _args, context) {
      const transaction = transactionOf(context);
      transaction.requireExclusiveLock(); // otherwise two callers could each find the roster empty
      return seed(transaction, SAMPLE_SIZE);
    },
  },
};
