// Resolvers for players.

import { applyPatch, readNewPlayer, readPlayerPatch } from '../../domain/player-input.js';
import { overallOf, ratingsOf } from '../../domain/ratings.js';
import { SAMPLE_SIZE } from '../../domain/sample.js';
import { PLAYERS } from '../../store/read/collections.js';
import { PLAYER_END, replaceMemberships } from '../../store/write/memberships.js';
import { createPlayer, updatePlayer } from '../../store/write/players.js';
import { seed } from '../../store/write/seed.js';
import { assertVersion } from '../../store/write/transaction.js';
import { deletePlayer } from '../../store/write/undo.js';
import { sportOf, transactionOf } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import type { Precheck } from '../guards.js';
import { CONNECTION_FIELDS, current, listOf, oneOf, teamsOfPlayer } from './lookups.js';

export const playerPrechecks: Record<string, Precheck> = {
  createPlayer: (input, context) => readNewPlayer(input, sportOf(context), context.batch),
  updatePlayer: (input, context) => readPlayerPatch(input, sportOf(context)),
};

export const playerResolvers: Resolvers = {
  Query: { player: oneOf(PLAYERS), players: listOf(PLAYERS) },
  PlayerConnection: CONNECTION_FIELDS,
  Player: {
    ratings: (player) => ratingsOf(player.skills),
    overall: (player, _args, { view }) => overallOf(player.skills, view.sport),
    memberships: (player, _args, { loaders }) => loaders.membershipsOf(player.id),
    teams: (player, _args, context) => teamsOfPlayer(context, player.id),
  },
  Mutation: {
    async createPlayer(_root, { input }, context) {
      const transaction = transactionOf(context);
      const player = await createPlayer(transaction, readNewPlayer(input, transaction.sport, context.batch));
      if (input.teams)
        await replaceMemberships(transaction, { end: PLAYER_END, id: player.id, memberships: [] }, input.teams);
      return player;
    },
    async updatePlayer(_root, { id, input, expectedVersion }, context) {
      const transaction = transactionOf(context);
      const before = await current(context, PLAYERS, id);
      assertVersion('player', before, expectedVersion);
      const after = applyPatch(before, readPlayerPatch(input, transaction.sport, before));
      const player = await updatePlayer(transaction, { before, after });
      if (input.teams) {
        const memberships = await context.loaders.membershipsOf(before.id);
        await replaceMemberships(transaction, { end: PLAYER_END, id: before.id, memberships }, input.teams);
      }
      return player;
    },
    addSamplePlayers(_root, _args, context) {
      const transaction = transactionOf(context);
      transaction.runAlone(); // or two callers could each find the roster empty
      return seed(transaction, SAMPLE_SIZE);
    },
    async deletePlayer(_root, { id, expectedVersion }, context) {
      const player = await current(context, PLAYERS, id);
      assertVersion('player', player, expectedVersion);
      await deletePlayer(transactionOf(context), player);
      return id;
    },
  },
};
