// What `serve` and `gateway` do once they listen.

import type { Listening } from '../server/http-server.js';
import { chooseLogger, type Logger } from '../server/logger.js';

export interface Announcement {
  /** For a terminal. */
  readonly text: string;
  /** For the log, beside the URL. */
  readonly fields?: object;
}

/** Says where the server listens, and closes it on SIGTERM or SIGINT. `ownLogger` is the user's, if there is one. */
export async function serveUntilSignalled(
  server: Listening,
  logger: Logger,
  ownLogger: Logger | undefined,
  { text, fields }: Announcement,
): Promise<void> {
  process.on('unhandledRejection', (error) => logger.error({ err: error }, 'unhandled rejection'));
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));

  // Standard output is the log's, and where a program reads that, every line must be JSON. This one is there at any level.
  if (process.stdout.isTTY) console.log(text);
  else (await chooseLogger(ownLogger, 'info')).info({ url: server.url, ...fields }, 'listening');

  logger.info({ signal: await signalled }, 'shutting down');
  await server.close();
}
