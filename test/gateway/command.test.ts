import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bearer } from '../support/api.js';
import { freshDatabase } from '../support/database.js';
import { addUnnamed } from '../support/entities.js';
import { draftedGateway } from '../support/gateway.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { execute, ROOT, teamsheet } from '../support/process.js';
import { EXPOSED, startServer } from '../support/server.js';

async function start(variables, gatewayVariables) {
  const DATABASE_URL = freshDatabase();
  await teamsheet(['seed', '--players', '40'], { DATABASE_URL });
  const upstream = await startServer({ DATABASE_URL, ...variables });
  for (const index of [0, 1]) await addUnnamed(upstream, index);
  const gateway = await draftedGateway(`${upstream.url}/jsonapi`, [], gatewayVariables);
  expect(gateway.notices).toEqual([]);
  return { upstream, gateway };
}

const TYPES = {
  player: {
    values: 'id name position cost overall version createdAt',
    links: { skills: 'skill', teams: 'team', memberships: 'membership' },
  },
  skill: { values: 'id skill value', links: { player: 'player' } },
  team: { values: 'id name version updatedAt', links: { players: 'player', memberships: 'membership' } },
  membership: { values: 'id skill number', links: { player: 'player', team: 'team' } },
};

function selectionOf(type, depth) {
  const { values, links } = TYPES[type];
  const fields = [
    fc.constantFrom(...values.split(' '), '__typename'),
    ...(depth > 0
      ? Object.entries(links).map(([name, target]) => selectionOf(target, depth - 1).map((inner) => `${name} ${inner}`))
      : []),
  ];
  const forms = [
    (field) => field,
    (field, at) => `a${at}${field.split(' ')[0]}: ${field}`,
    (field) => `... on ${type[0].toUpperCase()}${type.slice(1)} { ${field} }`,
    (field) => `... @skip(if: true) { ${field} }`,
  ];
  return fc
    .array(fc.tuple(fc.oneof(...fields), fc.constantFrom(...forms)), { minLength: 1, maxLength: 3 })
    .map((picks) => `{ ${picks.map(([field, form], at) => form(field, at)).join(' ')} }`);
}

test("random queries through the gateway to a Teamsheet's JSON:API give what its GraphQL does, in one request", async () => {
  const { upstream, gateway } = await start();
  const queries = fc
    .constantFrom(...Object.keys(TYPES))
    .chain((type) =>
      fc
        .tuple(selectionOf(type, 3), fc.integer({ min: 1, max: 45 }), fc.boolean())
        .map(([selection, n, isList]) =>
          isList
            ? [`first: ${n}`, `page: { size: ${n} }`].map(
                (paging) => `{ ${type}s(${paging}) { nodes ${selection} pageInfo { hasNextPage } } }`,
              )
            : Array(2).fill(`{ ${type}(id: ${n}) ${selection} }`),
        ),
    );
  // JSON:API spells enums in lower case.
  const lowered = (data) => JSON.parse(JSON.stringify(data).replace(/"[A-Z_]+"/g, (word) => word.toLowerCase()));
  await fc.assert(
    fc.asyncProperty(queries, async ([own, through]) => {
      const expected = lowered(await upstream.data(own));
      upstream.logs.length = 0;
      expect(await gateway.data(through)).toEqual(expected);
      expect(upstream.logs).toHaveLength(1);
    }),
    { seed: 14, numRuns: 150 },
  );
});

test("it passes on the caller's token, writes, serves GraphiQL, makes the main server's checks, and opens no database", async () => {
  const { gateway } = await start(EXPOSED, { DRAFT_AUTHORIZATION: `Bearer ${EXPOSED.READER_TOKEN}` });
  const { graphql, http, cwd } = gateway;
  const editor = bearer(EXPOSED.EDITOR_TOKEN);
  const create = (name, headers) =>
    graphql(
      `mutation { createTeam(input: { name: "${name}", players: [2] }) { playersConnection { edges { node { id } meta } } } }`,
      {},
      headers,
    );
  expect((await create('Reds')).body.errors[0].extensions).toEqual({ status: 401, code: 'UNAUTHENTICATED' });
  expect((await create('', editor)).body.errors[0].extensions).toEqual({
    status: 422,
    code: 'BAD_USER_INPUT',
    field: 'name',
  });
  expect((await create('Reds', editor)).body).toEqual({
    data: {
      createTeam: { playersConnection: { edges: [{ node: { id: '2' }, meta: { skill: null, number: null } }] } },
    },
  });

  expect((await http('GET', '/graphql', undefined, { accept: 'text/html' })).text).toContain(
    '<title>Teamsheet gateway</title>',
  );
  const answers = [
    await graphql('{ __typename }', {}, { host: 'other.example' }),
    await graphql('{ __typename }', {}, { origin: 'https://other.example' }),
    await graphql('{ __typename }', {}, { 'content-type': 'text/plain' }),
    await graphql('{ __typename }', { padding: 'x'.repeat(2 ** 20) }),
    await http('GET', '/graphql?query=mutation{deleteTeam(id:1)}'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([403, 403, 415, 413, 405]);
  expect(
    (await graphql(`{ team(id: 1) { ${'players { teams { '.repeat(8)} id ${'} } '.repeat(8)} } }`)).body.errors[0]
      .message,
  ).toContain('levels of depth');
  expect([readdirSync(cwd), await gateway.stop('SIGTERM')]).toEqual([['api.graphql'], [0, null]]);
});

test('it stops asking the upstream when its caller has left', async () => {
  const leaving = new AbortController();
  const reviews = { links: { related: 'reviews' } };
  let isDrafted = false;
  const { url, requests } = await mockUpstream({
    '/books': { data: [{ type: 'books', id: '1', relationships: { reviews } }] },
    async '/reviews'() {
      if (isDrafted) leaving.abort();
      await sleep(isDrafted ? 300 : 0);
      return { data: [{ type: 'reviews', id: '1' }], links: isDrafted ? { next: `?page=${requests.length}` } : {} };
    },
  });
  const gateway = await draftedGateway(url, ['books']);
  [isDrafted, requests.length] = [true, 0];
  const asking = fetch(`${gateway.url}/graphql?query={books{nodes{reviews{id}}}}`, { signal: leaving.signal });
  await expect(asking).rejects.toThrow('aborted');
  await sleep(1_000);
  expect(requests.map(({ url }) => url.pathname)).toEqual(['/api/books', '/api/reviews']);
});

test.each(['gateway', 'jsonapi', 'client'])('importing teamsheet/%s loads no database code', async (entry) => {
  const hooks = `export function resolve(name, context, next) {
    if (/prisma|sqlite|^pg$|\\/store\\//.test(name)) throw new Error(name);
    return next(name, context);
  }`;
  const script = `(await import('node:module')).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hooks)}`)});
    console.log(Object.keys(await import('teamsheet/${entry}')).length > 0);`;
  expect(await execute(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT })).toEqual({
    code: 0,
    stdout: 'true\n',
    stderr: '',
  });
});

test('members of a request that are not understood are ignored, such as the id that Relay sends', async () => {
  const { gateway } = await start();
  const request = { id: '1', query: '{ __typename }' };
  expect(await gateway.http('POST', '/graphql', request, { 'content-type': 'application/json' })).toMatchObject({
    status: 200,
    body: { data: { __typename: 'Query' } },
  });
});
