import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { createGatewaySchema } from '../../src/gateway/index.js';
import { readGatewayConfig } from '../../src/server/config.js';
import { openGateway } from '../../src/server/gateway/site.js';
import { listenWith } from '../../src/server/http-server.js';
import { createLogger } from '../../src/server/logger.js';
import { readOptions } from '../../src/server/options.js';
import { createServer } from '../../src/server/server.js';
import { apiAt } from './api.js';
import { scratchFolder } from './database.js';
import { ROOT, spawnServer, teamsheet } from './process.js';

/** Writes a config file into a folder from which it can import the project's packages, and gives its path. */
export function configFile(source, cwd = scratchFolder()) {
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  writeFileSync(join(cwd, 'config.mjs'), source);
  return join(cwd, 'config.mjs');
}

/** Runs `teamsheet gateway` on its own draft, in a folder of its own. `config` is the source of a config file. */
export async function draftedGateway(upstream, types = [], variables = {}, config = undefined) {
  const cwd = scratchFolder();
  const draft = await teamsheet(['gateway', '--upstream', upstream, '--draft', ...types], variables, { cwd });
  expect(draft).toMatchObject({ code: 0, stderr: '' });
  writeFileSync(join(cwd, 'api.graphql'), draft.stdout);
  const server = await spawnServer(variables, {
    cwd,
    args: [
      'gateway',
      '--upstream',
      upstream,
      '--schema',
      'api.graphql',
      ...(config ? ['--config', configFile(config)] : []),
    ],
  });
  return { ...server, cwd, draft: draft.stdout };
}

/** The gateway's server in the test's own process, with the options that a config file would give. */
export async function startGateway(upstream, given, variables = {}) {
  const { typeDefs, resolvers, plugins } = readOptions(given);
  const config = readGatewayConfig({ PORT: '0', ...variables });
  const logs = [];
  const logger = await createLogger('info', { write: (line) => logs.push(JSON.parse(line)) });
  const schema = createGatewaySchema({ typeDefs, resolvers, upstream, limits: config.limits });
  const served = await createServer(config, logger, (services) => openGateway(services, { schema, upstream, plugins }));
  const server = await listenWith(config, served);
  onTestFinished(() => server.close());
  return { ...apiAt(server.url), logs, close: server.close };
}
