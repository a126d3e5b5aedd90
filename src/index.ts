// What `teamsheet` exports.

import { chooseLogger } from './server/logger.js';
import { readOptions, unknownOptions } from './server/options.js';
import { readConfig } from './server/roster/config.js';
import { openRoster } from './server/roster/site.js';
import { createServer } from './server/server.js';
import type { Teamsheet, TeamsheetOptions } from './server/types.js';

export type { Caller, Role } from './domain/access.js';
export type { Membership, Player, Skill, Team } from './domain/entities.js';
export type { GatewayServerOptions } from './gateway/server-options.js';
export type {
  GatewayContext,
  Logger,
  Teamsheet,
  TeamsheetContext,
  TeamsheetOptions,
  TeamsheetResolvers,
} from './server/types.js';

/**
 * Starts Teamsheet inside a server of your own. It opens the database and applies pending migrations. `Added` is what
 * your plugins add to the context.
 */
export async function createTeamsheet<Added extends object = object>(
  given: TeamsheetOptions<Added> = {},
): Promise<Teamsheet> {
  const options = readOptions(given);
  const config = readConfig(options.env ?? process.env);
  const logger = await chooseLogger(options.logger, config.logLevel);
  for (const message of unknownOptions(given)) logger.warn({}, message);
  const server = await createServer(config, logger, (services) => openRoster(services, options));
  const { fetch, listener, upgrade, close } = server;
  return { fetch, listener, upgrade: upgrade as Teamsheet['upgrade'], close };
}
