// Resolvers that add, find and remove the sample players.

import { parseIds } from '../../domain/ids.js';
import { SAMPLE_SIZE } from '../../domain/sample.js';
import { fetchSample, fetchSampleOrigins } from '../../store/read/sample.js';
import { removeSample, seed, seedPlayable } from '../../store/write/seed.js';
import { transactionOf } from '../context.js';
import type { Resolvers } from '../generated/types.js';

export const sampleResolvers: Resolvers = {
  Query: {
    hasSamplePlayers: async (_root, _args, { loaders, budget }) =>
      (await budget.search('rows', () => fetchSampleOrigins(loaders.connection))).length > 0,
    async sampleRemoval(_root, { including }, { loaders, budget }) {
      const { playerIds, teams, edited } = await budget.search('rows', () =>
        fetchSample(loaders.connection, loaders.sport, parseIds(including ?? [])),
      );
      return {
        players: playerIds.length,
        teams: teams.map(({ name }) => name),
        edited: edited.map(({ id, name }) => ({ playerId: id, name })),
      };
    },
  },
  Mutation: {
    addSamplePlayers(_root, { playable }, context) {
      const transaction = transactionOf(context);
      transaction.requireExclusiveLock(); // otherwise two callers could each find the roster empty
      return playable ? seedPlayable(transaction) : seed(transaction, SAMPLE_SIZE);
    },
    removeSamplePlayers: (_root, { including }, context) =>
      removeSample(transactionOf(context), parseIds(including ?? [])),
  },
};
