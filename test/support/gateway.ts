import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { graphql } from 'graphql';
import { expect, onTestFinished } from 'vitest';
import { createGatewaySchema, draftSchema } from '../../src/gateway/index.js';
import { readGatewayConfig } from '../../src/server/config.js';
import { gatewaySite } from '../../src/server/gateway/open.js';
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

/** Runs `teamsheet gateway` on its own draft, in a folder of its own. `config` is the source of a config file, and `edit` changes the draft. */
export async function draftedGateway(
  upstream,
  types = [],
  variables = {},
  config = undefined,
  edit = (draft) => draft,
) {
  const cwd = scratchFolder();
  const draft = await teamsheet(['gateway', '--upstream', upstream, '--draft', ...types], variables, { cwd });
  expect(draft.code, draft.stderr).toBe(0);
  const notices = draft.stderr.split('\n').filter((line) => line && !/^Request \d+: /.test(line));
  writeFileSync(join(cwd, 'api.graphql'), edit(draft.stdout));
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
  return { ...server, cwd, draft: draft.stdout, notices };
}

/** The gateway's server in the test's own process, with the options that a config file would give. */
export async function startGateway(upstream, given, variables = {}) {
  const { headers, forward, upstreams, guard } = given;
  const config = readGatewayConfig({ PORT: '0', ...variables }, guard);
  const logs = [];
  const logger = await createLogger('info', { write: (line) => logs.push(JSON.parse(line)) });
  const site = gatewaySite(config, readOptions(given), { upstream, headers, forward, upstreams });
  const server = await listenWith(config, await createServer(config, logger, site));
  onTestFinished(() => server.close());
  return { ...apiAt(server.url), logs, close: server.close };
}

/** Runs operations on a gateway's schema. `data` fails on any error, and `pages` follows a connection's cursors. */
export function gatewayOf(options) {
  const schema = createGatewaySchema(options);
  const run = async (source, variableValues, contextValue) =>
    JSON.parse(JSON.stringify(await graphql({ schema, source, variableValues, contextValue })));
  async function data(...args) {
    const result = await run(...args);
    expect(result.errors, args[0]).toBeUndefined();
    return result.data;
  }
  /** `selection` has `after: $after` and `...Page` on one connection. */
  async function pages(selection) {
    const query = `query ($after: String) { ${selection.replace('...Page', 'pageInfo { hasNextPage endCursor }')} }`;
    const connectionIn = (value) => (value.pageInfo ? value : connectionIn(Object.values(value)[0]));
    const all = [connectionIn(await data(query))];
    while (all.at(-1).pageInfo.hasNextPage && all.length < 50)
      all.push(connectionIn(await data(query, { after: all.at(-1).pageInfo.endCursor })));
    return all;
  }
  const ids = async (selection) => (await pages(selection)).map(({ nodes }) => nodes.map(({ id }) => id).join());
  const codes = async (...args) => (await run(...args)).errors?.map(({ extensions }) => extensions?.code);
  return { schema, run, data, pages, ids, codes };
}

/** The same, on the draft of an upstream. `edit` changes the draft. */
export async function gatewayFromDraft({ edit = (text) => text, ...options }) {
  const notices = [];
  const draft = await draftSchema({ ...options, warn: (message) => notices.push(message) });
  return { ...gatewayOf({ ...options, typeDefs: edit(draft) }), draft, notices };
}
