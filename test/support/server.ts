import { onTestFinished } from 'vitest';
import { listen } from '../../src/server/listen.js';
import { createLogger } from '../../src/server/logger.js';
import { readOptions } from '../../src/server/options.js';
import { readConfig } from '../../src/server/roster/config.js';
import { apiAt } from './api.js';
import { migratedDatabase } from './migrated-database.js';

/** A real server on a real, empty database, for the length of one test. */
export async function startServer(variables = {}, options = {}) {
  const env = { PORT: '0', DATABASE_URL: variables.DATABASE_URL ?? (await migratedDatabase()), ...variables };
  const logs = [];
  const logger = await createLogger('info', { write: (line) => logs.push(JSON.parse(line)) });
  const server = await listen(readConfig(env), logger, readOptions(options));
  onTestFinished(() => server.close());
  return { ...apiAt(server.url, env.ADMIN_TOKEN), databaseUrl: env.DATABASE_URL, logs, close: server.close };
}

export const TOKENS = { ADMIN_TOKEN: 'admin-secret', EDITOR_TOKEN: 'editor-secret', READER_TOKEN: 'reader-secret' };
export const EXPOSED = { NODE_ENV: 'production', ...TOKENS };
