// `--config`, on each command that takes it.

import { expect, test } from 'vitest';
import { freshDatabase } from '../support/database.js';
import { configFile, draftedGateway } from '../support/gateway.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { spawnServer, teamsheet } from '../support/process.js';

const INTROSPECTION = '{ __schema { description } }';

test('serve and schema take plugins, fields and variables from a config file, whose timers do not keep them alive', async () => {
  const file = configFile(`import { useDisableIntrospection } from '@graphql-yoga/plugin-disable-introspection';
    setInterval(() => {}, 1000);
    export default {
      env: { DATABASE_URL: ${JSON.stringify(freshDatabase())}, ANONYMOUS_ROLE: 'reader' },
      plugins: [useDisableIntrospection()],
      typeDefs: 'extend type Query { motto: String! @requires(role: READER) }',
      resolvers: { Query: { motto: () => 'Play up' } },
    };`);
  const { graphql, stop } = await spawnServer({}, { args: ['serve', '--config', file] });
  expect((await graphql('{ motto role }')).body).toEqual({ data: { motto: 'Play up', role: 'READER' } });
  expect((await graphql(INTROSPECTION)).text).toContain('introspection has been disabled');
  const [printed, ended] = await Promise.all([teamsheet(['schema', '--config', file]), stop('SIGTERM')]);
  expect([printed.stdout, ended]).toEqual([expect.stringContaining('motto: String!'), [0, null]]);
});

test('the gateway takes them too, and an added field needs no @resource', async () => {
  const { url } = await mockUpstream({
    '/books': { data: [{ type: 'books', id: '1', attributes: { title: 'Emma' } }] },
  });
  const { graphql } = await draftedGateway(
    url,
    ['books'],
    {},
    `import { useDisableIntrospection } from '@graphql-yoga/plugin-disable-introspection';
    export default {
      plugins: [useDisableIntrospection()],
      typeDefs: 'extend type Query { motto: String! } extend type Book { loud: String }',
      resolvers: { Query: { motto: () => 'Read on' }, Book: { loud: ({ title }) => title.toUpperCase() } },
    };`,
  );
  expect((await graphql('{ motto books { nodes { loud } } }')).body).toEqual({
    data: { motto: 'Read on', books: { nodes: [{ loud: 'EMMA' }] } },
  });
  expect((await graphql(INTROSPECTION)).text).toContain('introspection has been disabled');
});

test.each([
  ['export default {', /^Cannot use .*config.mjs: SyntaxError: Unexpected end of input/],
  ["import 'not-installed';", /config.mjs: Cannot find package 'not-installed'/],
  ['\nnope();', /config.mjs: ReferenceError: nope is not defined \(line 2\)/],
  ['export const plugins = [];', /config.mjs: Its default export must be an object of options/],
  ['export default { typedefs: "" };', /config.mjs: Unknown option "typedefs". Did you mean "typeDefs"\?/],
  ['export default { env: { PORT: 80 } };', /config.mjs: env.PORT must be text/],
  ['export default { typeDefs: "type Team @resource(type: \\"teams\\") { id: ID, id: ID }" };', /"Team(.id)?"/],
])('the config file %j stops either command with its cause', async (source, message) => {
  const file = configFile(source);
  const { url } = await mockUpstream({});
  const [serve, gateway] = [['serve'], ['gateway', '--upstream', url]].map((args) => [...args, '--config', file]);
  const variables = { DATABASE_URL: freshDatabase(), PORT: '0' };
  for (const ended of await Promise.all([teamsheet(serve, variables), teamsheet(gateway, variables)]))
    expect(ended).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
});

test('a config file that is missing is named', async () => {
  expect((await teamsheet(['serve', '--config', 'nope.js'])).stderr).toBe('There is no config file nope.js.\n');
});
