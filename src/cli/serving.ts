// What `serve` and `gateway` do once they listen.

import type { Listening } from '../server/http-server.js';
import { chooseLogger, type Logger } from '../server/logger.js';

/**
 * Announces the server, and closes it on SIGTERM or SIGINT. A terminal gets `text`, and a log gets the URL and `fields`.
 * `ownLogger` is the user's, if there is one.
 */
export async function serveUntilSignalled(
  server: Listening,
  logger: Logger,
  ownLogger: Logger | undefined,
  text: string,
  fields?: object,
): Promise<void> {
  process.on('unhandledRejection', (error) => logger.error({ err: error }, 'unhandled rejection'));
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));

  // A program that reads the log expects only JSON lines. This line is logged at any LOG_LEVEL.
  if (process.stdout.isTTY) console.log(text);
  else (await chooseLogger(ownLogger, 'info')).info({ url: server.url, ...fields }, 'listening');

  logger.info({ signal: await signalled }, 'shutting down');
  await server.close();
}
