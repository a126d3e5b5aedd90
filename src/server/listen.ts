// Starts the roster on a port.

import { type Listening, listenWith } from './http-server.js';
import type { Logger } from './logger.js';
import type { Extensions } from './options.js';
import type { Config } from './roster/config.js';
import { openRoster } from './roster/site.js';
import { createServer } from './server.js';

export async function listen(config: Config, logger: Logger, extensions?: Extensions): Promise<Listening> {
  return listenWith(config, await createServer(config, logger, (services) => openRoster(services, extensions)));
}
