// Resolvers for the sport and its words.

import { assertRole } from '../../domain/access.js';
import type { Unchecked } from '../../domain/checker.js';
import { parseRequirement } from '../../domain/selection/request.js';
import { type Obstacle, onlyAdds } from '../../domain/sport/change.js';
import { readMoves } from '../../domain/sport/conversion.js';
import { readSport } from '../../domain/sport/read-sport.js';
import { namesOf, type Sport, type Word } from '../../domain/sport/sport.js';
import { pitchFor } from '../../sports/pitches.js';
import { SHIPPED_SPORTS, shippedSport } from '../../sports/shipped.js';
import { fetchPlayerNames } from '../../store/read/fetch.js';
import { SPORT_ID, type StoredSport } from '../../store/sport-cache.js';
import type { Connection } from '../../store/store.js';
import { changeSport, findInvalidPlayers, isUnused } from '../../store/write/sport.js';
import { assertVersion } from '../../store/write/transaction.js';
import { type RequestContext, sportOf, transactionOf } from '../context.js';
import type { Resolvers, SportObstacle, SportObstacleKind } from '../generated/types.js';
import type { Precheck } from '../guards.js';
import { parsedBy } from './scalar.js';

export type VersionedSport = Sport & { readonly id: number; readonly version: number };

function versioned({ sport, version }: StoredSport): VersionedSport {
  return { ...sport, id: SPORT_ID, version };
}

function readChangedSport({ preset, ...changes }: Unchecked, context: RequestContext): Sport {
  const stored = sportOf(context);
  return readSport(changes, typeof preset === 'string' ? shippedSport(preset) : stored, stored);
}

const NAMES_IN_AN_OBSTACLE = 10;

async function describeObstacle(connection: Connection, { kind, word, ids }: Obstacle): Promise<SportObstacle> {
  const first = [...ids].slice(0, NAMES_IN_AN_OBSTACLE);
  return {
    kind: kind.toUpperCase() as SportObstacleKind,
    word,
    players: ids.size,
    names: [...(await fetchPlayerNames(connection, first)).values()],
    deletedNames: [...(await fetchPlayerNames(connection, first, 'deleted_players')).values()],
  };
}

export const sportPrechecks: Record<string, Precheck> = { updateSport: readChangedSport };

export function currentSport({ transaction, view }: RequestContext): VersionedSport {
  return versioned(transaction?.stored ?? view);
}

export const sportResolvers: Resolvers = {
  Query: {
    sport: (_root, _args, context) => currentSport(context),
    sportPresets: () => namesOf(SHIPPED_SPORTS),
    isNewRoster: (_root, _args, { loaders, budget }) => budget.search('rows', () => isUnused(loaders.connection)),
    previewSport(_root, { input }, context) {
      const { connection, sport: before } = context.loaders;
      const sport = readChangedSport(input, context);
      return context.budget.search('rows', async () => {
        const obstacles: SportObstacle[] = [];
        for (const obstacle of (await findInvalidPlayers(connection, before, sport)).obstacles.values())
          obstacles.push(await describeObstacle(connection, obstacle));
        return { ...sport, obstacles };
      });
    },
  },
  Sport: { pitch: ({ name }) => pitchFor(name) },
  SportWord: {
    covers: ({ covers }) => covers ?? [],
    standIns: ({ standIns }) => standIns ?? [],
    specialist: ({ specialist }) => specialist ?? false,
  },
  Formation: { places: ({ places }) => places ?? [] },
  Mutation: {
    async updateSport(_root, { input, expectedVersion }, context) {
      const transaction = transactionOf(context);
      assertVersion('sport', versioned(transaction.stored), expectedVersion);
      const sport = readChangedSport(input, context);
      transaction.requireExclusiveLock();
      // Whoever may choose a new roster's sport by adopting a sheet may also choose it by name.
      const isFirstChoice = Object.keys(input).join() === 'preset' && (await isUnused(transaction.connection));
      if (!isFirstChoice && !onlyAdds(transaction.sport, sport)) assertRole(context.caller, 'admin');
      await changeSport(transaction, sport);
      return versioned(transaction.stored);
    },
    async convertSport(_root, { input, moves, rescale, expectedVersion }, context) {
      const transaction = transactionOf(context);
      assertVersion('sport', versioned(transaction.stored), expectedVersion);
      const sport = readChangedSport(input, context);
      const conversion = { moves: readMoves(moves ?? [], transaction.sport, sport), rescales: rescale === true };
      await changeSport(transaction, sport, { conversion });
      return versioned(transaction.stored);
    },
  },
};

/** The enums and the scalar that parse a sport's words. GraphQL spells in capitals what the domain spells in lower case. */
export function wordResolvers(sport: Sport) {
  const inCapitals = (words: readonly Word[]): Record<string, string> =>
    Object.fromEntries(namesOf(words).map((name) => [name.toUpperCase(), name]));
  return {
    Position: inCapitals(sport.positions),
    SkillName: inCapitals(sport.skills),
    RequirementText: parsedBy((text) => parseRequirement(text, sport)),
  };
}
