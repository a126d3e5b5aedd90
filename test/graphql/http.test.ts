import { serverAudits } from 'graphql-http';
import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { draftedGateway } from '../support/gateway.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { startServer } from '../support/server.js';

const BOOK = { type: 'books', id: '1', attributes: { title: 'Emma' } };
const MUTATION = 'mutation { createTeam(input: { name: "A" }) { id } }';

test.each([
  ['serve', () => startServer()],
  ['serve, with a plugin', () => startServer({}, { plugins: [{}] })],
  ['gateway', async () => draftedGateway((await mockUpstream({ '/books': { data: [BOOK] } })).url, ['books'])],
])(
  "graphql-http's audit passes every MUST and SHOULD on %s, for new and for repeated operations",
  async (_name, start) => {
    const { url } = await start();
    const audits = serverAudits({ url: `${url}/graphql` }).filter(({ name }) => /^(MUST|SHOULD)/.test(name));
    expect(audits.length).toBeGreaterThan(30);
    for (const _round of range(2)) {
      const results = await Promise.all(audits.map(({ fn }) => fn()));
      expect(results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`)).toEqual(
        [],
      );
    }
  },
);

test('nothing that another site can send without asking will write', async () => {
  const { http, graphql, data } = await startServer();
  await graphql(MUTATION);
  const form = `query=${encodeURIComponent(MUTATION)}`;
  expect((await http('POST', '/graphql', form, { 'content-type': 'application/x-www-form-urlencoded' })).status).toBe(
    415,
  );
  expect((await http('POST', '/graphql', { query: MUTATION }, { 'content-type': 'text/plain' })).status).toBe(415);
  expect((await http('POST', '/graphql', '--x--', { 'content-type': 'multipart/form-data; boundary=x' })).status).toBe(
    415,
  );
  expect((await http('POST', '/graphql', { query: MUTATION })).status).toBe(415);
  expect(await http('GET', `/graphql?${form}`)).toMatchObject({ status: 405, headers: { allow: 'POST' } });
  expect(await data('{ teams { totalCount } }')).toEqual({ teams: { totalCount: 1 } });
});

test('an operation whose answer the client would not accept is not run', async () => {
  const { graphql, data, metric } = await startServer();
  expect((await graphql(MUTATION, {}, { accept: 'image/png' })).status).toBe(406);
  expect((await graphql('subscription { teamChanged { id } }', {}, { accept: 'application/json' })).status).toBe(406);
  expect(await data('{ teams { totalCount } }')).toEqual({ teams: { totalCount: 0 } });
  expect(await metric('teamsheet_subscriptions')).toBe(0);
});

test('a malformed request is a 400 in the format of GraphQL', async () => {
  const { http } = await startServer();
  const post = (body) => http('POST', '/graphql', body, { 'content-type': 'application/json' });
  for (const answer of [
    await post('{"query":'),
    await post('null'),
    await post([]),
    await post({ query: '{ __typename }', variables: [] }),
    await http('GET', '/graphql?query=%7B__typename%7D&variables=%7B'),
  ]) {
    expect(answer).toMatchObject({ status: 400, body: { errors: [{ message: expect.any(String) }] } });
  }
});

test('a query that lists event streams among other types gets JSON', async () => {
  const { http } = await startServer();
  const accept =
    'application/graphql-response+json, application/graphql+json, application/json, text/event-stream, multipart/mixed';
  for (const _round of range(2)) {
    expect(await http('GET', '/graphql?query=%7B__typename%7D', undefined, { accept })).toMatchObject({
      headers: { 'content-type': 'application/graphql-response+json; charset=utf-8' },
      body: { data: { __typename: 'Query' } },
    });
  }
});

test('the home page links to the surfaces, and a browser gets GraphiQL', async () => {
  const { http, url } = await startServer();
  const links = [...(await http('GET', '/')).text.matchAll(/<a href="([^"]+)"/g)].map(([, href]) => href);
  expect(links).toEqual(expect.arrayContaining([`${url}/graphql`, `${url}/jsonapi`, `${url}/api/player`]));
  for (const link of links) expect((await http('GET', link, undefined, { accept: 'text/html,*/*' })).status).toBe(200);
  expect((await http('GET', '/graphql', undefined, { accept: 'text/html' })).text).toContain('query PickTeam');
});

test('whatever is run is answered, however Accept is spelt', async () => {
  const { graphql, data } = await startServer();
  expect((await graphql(MUTATION, {}, { accept: 'application/json-patch+json' })).status).toBe(406);
  expect((await graphql(MUTATION, {}, { accept: 'Application/JSON; charset=iso-8859-1' })).status).toBe(200);
  expect(await data('{ teams { totalCount } }')).toEqual({ teams: { totalCount: 1 } });
});

test("a subscription's root field cannot be conditional", async () => {
  const { graphql } = await startServer();
  for (const text of [
    'subscription { teamChanged @skip(if: true) { id } }',
    'subscription ($a: Boolean!) { ... @include(if: $a) { teamChanged { id } } }',
  ]) {
    expect((await graphql(text, { a: true })).body.errors).toMatchObject([
      { message: expect.stringContaining('root of a subscription') },
    ]);
  }
});

test('an offer to upgrade to HTTP/2 is passed over', async () => {
  const { graphql } = await startServer();
  const offer = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  expect((await graphql(MUTATION, {}, offer)).body).toEqual({ data: { createTeam: { id: '1' } } });
});

test('members of a request that are not understood are ignored, such as the id that Relay sends', async () => {
  const { http } = await startServer();
  const request = { id: '1', query: '{ __typename }', variables: {} };
  expect(await http('POST', '/graphql', request, { 'content-type': 'application/json' })).toMatchObject({
    status: 200,
    body: { data: { __typename: 'Query' } },
  });
});
