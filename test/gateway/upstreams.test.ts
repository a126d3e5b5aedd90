// Several upstreams behind one gateway, with relationships across them.

import { describe, expect, test } from 'vitest';
import { createGatewaySchema } from '../../src/gateway/index.js';
import { bearer } from '../support/api.js';
import { configFile, gatewayOf, startGateway } from '../support/gateway.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { spawnServer, teamsheet } from '../support/process.js';
import { row, standIn, to } from '../support/stand-in.js';

const typeDefs = `
  type Order @resource(type: "orders", upstream: "shop") { id: ID!, total: Int, buyer: User }
  type User @resource(type: "users", upstream: "people") {
    id: ID!
    name: String
    company: Company
    orders: [Order!] @request(path: "orders?filter[buyer]={id}")
  }
  type Company @resource(type: "companies", upstream: "people") { id: ID!, name: String }`;
const ORDERS = '{ orders { nodes { total buyer { name company { name } } } } }';
const ana = { name: 'Ana', company: { name: 'Acme' } };
const ANSWER = {
  orders: {
    nodes: [
      { total: 10, buyer: ana },
      { total: 20, buyer: ana },
    ],
  },
};

const peopleService = (conventions) =>
  standIn(
    [row('users', 7, { name: 'Ana' }, { company: to('companies', 3) }), row('companies', 3, { name: 'Acme' })],
    conventions,
  );

async function services({ shopStyle, peopleStyle } = {}) {
  const orders = [1, 2].map((id) => row('orders', id, { total: id * 10 }, { buyer: to('users', 7) }));
  const [shop, people] = [await standIn(orders, { hasLinks: false, ...shopStyle }), await peopleService(peopleStyle)];
  return { shop, people, upstreams: { shop: { url: shop.url }, people: { url: people.url } } };
}

test('a relationship crosses in both directions, and each upstream is asked only about its own types', async () => {
  const { shop, people, upstreams } = await services();
  const { data } = gatewayOf({ typeDefs, upstreams });
  expect(await data(ORDERS)).toEqual(ANSWER);
  expect([shop.lines(), people.lines()]).toEqual([
    ['GET orders?fields[orders]=total,buyer'],
    ['GET users/7?include=company'],
  ]);

  expect(await data('{ order(id: 1) { buyer { id orders { total } } } }')).toEqual({
    order: { buyer: { id: '7', orders: [{ total: 10 }, { total: 20 }] } },
  });
  expect([shop.lines(), people.lines()]).toEqual([
    ['GET orders/1?fields[orders]=buyer', 'GET orders?filter[buyer]=7&fields[orders]=total'],
    [],
  ]);
});

test('no token and no header crosses, and each write goes to its own upstream', async () => {
  const { shop, people } = await services();
  const config = configFile(`export default {
    typeDefs: ${JSON.stringify(typeDefs)},
    upstreams: {
      shop: { url: '${shop.url}', headers: { 'x-shop-key': 'secret-of-shop' }, forward: ['Authorization', 'x-cart'] },
      people: { url: '${people.url}', headers: async ({ request }) => ({ 'x-people-key': 'secret-by-' + request.method }), forward: ['x-tenant'] },
    },
  };`);
  const { graphql, http } = await spawnServer({}, { args: ['gateway', '--config', config] });
  const sent = {
    ...bearer('secret-token'),
    'x-cart': 'secret-cart',
    'x-tenant': 'secret-tenant',
    cookie: 'secret-cookie',
  };
  const write =
    'mutation { updateOrder(id: 1, input: { total: 10 }) { buyer { name } } updateUser(id: 7, input: { name: "Ana" }) { orders { total } } }';
  for (const query of [ORDERS, ORDERS, write]) expect((await graphql(query, {}, sent)).body.errors).toBeUndefined();

  const secretsAt = ({ requests }) =>
    new Set(
      requests.splice(0).map(({ headers }) => [...headers.values()].filter((value) => value.includes('secret')).join()),
    );
  expect([shop, people].map(({ requests }) => requests.filter(({ body }) => body).map(({ line }) => line))).toEqual([
    ['PATCH orders/1'],
    ['PATCH users/7'],
  ]);
  expect(secretsAt(shop)).toEqual(new Set(['Bearer secret-token,secret-cart,secret-of-shop']));
  expect(secretsAt(people)).toEqual(new Set(['secret-by-POST,secret-tenant']));
  await http('GET', '/ready');
  expect([secretsAt(shop), secretsAt(people)]).toEqual([new Set(['secret-of-shop']), new Set([''])]);
});

describe("a link to another upstream's resource", () => {
  const caller = { request: { headers: new Headers(bearer('callers')) } };
  const keysAt = ({ requests }) =>
    requests.map(({ headers }) => `${headers.get('x-key')} ${headers.get('authorization')}`);
  async function start(buyer, routes, more, sdl = typeDefs) {
    const people = await peopleService();
    const order = { data: row('orders', 1, {}, { buyer: buyer(people.url) }), ...more };
    const shop = await mockUpstream({ '/orders/1': order, ...routes?.(people.url) });
    const upstreams = {
      people: { url: people.url, headers: { 'x-key': 'people' }, aliases: ['https://people.example/v1'] },
    };
    const options = {
      upstream: shop.url,
      headers: { 'x-key': 'shop' },
      upstreams,
      typeDefs: sdl.replace(', upstream: "shop"', ''),
    };
    const { run } = gatewayOf(options);
    return { shop, people, result: await run('{ order(id: 1) { buyer { name } } }', {}, caller) };
  }
  const found = { data: { order: { buyer: { name: 'Ana' } } } };
  const withArguments = typeDefs.replace('buyer: User', 'buyer(lang: String): User');

  test.each([
    [(url) => `${url}/users/7`, typeDefs],
    [() => 'https://people.example/v1/users/7', typeDefs],
    [(url) => `${url}/users/7`, withArguments],
  ])('is followed with the headers of the upstream that it leads to (%#)', async (link, sdl) => {
    const { shop, people, result } = await start((url) => ({ links: { related: link(url) } }), undefined, {}, sdl);
    expect([result, keysAt(shop), keysAt(people)]).toEqual([found, ['shop Bearer callers'], ['people null']]);
  });

  test.each([typeDefs, withArguments])(
    "gives only an identifier if it stays on the owner's upstream (%#)",
    async (sdl) => {
      const routes = () => ({ '/orders/1/buyer': { data: row('users', 7, { name: 'A stale copy' }) } });
      expect((await start(() => ({ links: { related: '1/buyer' } }), routes, {}, sdl)).result).toEqual(found);
    },
  );

  test('is not needed beside an identifier, and what the owner includes of it is not believed', async () => {
    const buyer = () => ({ data: to('users', 7), links: { related: 'https://elsewhere.example/7' } });
    expect((await start(buyer, undefined, { included: [row('users', 7, { name: 'A stale copy' })] })).result).toEqual(
      found,
    );
  });

  test('is not followed to anywhere else, and nor is a redirect from one upstream to another', async () => {
    const outside = await start(() => ({ links: { related: 'https://elsewhere.example/7' } }));
    const moved = (url) => ({ '/orders/1': () => Response.redirect(`${url}/users/7`) });
    const redirected = await start(() => ({}), moved);
    for (const { result, people } of [outside, redirected])
      expect([result.errors[0].extensions.code, people.requests]).toEqual(['OUTSIDE_UPSTREAM', []]);
  });
});

test('two upstreams may have a type of one name, and conventions of their own', async () => {
  const [old, fresh] = await Promise.all(['Old', 'New'].map((name) => standIn([row('users', 1, { name })])));
  const { data } = gatewayOf({
    upstreams: { old: { url: old.url }, fresh: { url: fresh.url } },
    typeDefs: `
      type Legacy @resource(type: "users", upstream: "old") { id: ID!, name: String }
      type User @resource(type: "users", upstream: "fresh") { id: ID!, name: String }
      extend type Query @upstream(name: "old", lists: BRACKETS) @paging(upstream: "old", size: "limit") @paging(size: "page[size]") {
        legacies(first: Int, tags: [String!]): LegacyConnection!
        users(first: Int, tags: [String!]): UserConnection!
        raw: JSON @request(path: "users/1", upstream: "old")
      }
      type Query`,
  });
  const list = '(first: 2, tags: ["a", "b"]) { nodes { name } }';
  expect(await data(`{ legacies${list} users${list} raw }`)).toMatchObject({
    legacies: { nodes: [{ name: 'Old' }] },
    users: { nodes: [{ name: 'New' }] },
    raw: { data: { attributes: { name: 'Old' } } },
  });
  expect([old.lines().sort(), fresh.lines()]).toEqual([
    ['GET users/1', 'GET users?limit=2&tags[]=a&tags[]=b&fields[users]=name'],
    ['GET users?page[size]=2&tags=a,b&fields[users]=name'],
  ]);
});

test('an upstream that hangs fails only its own fields, takes no turn from the other, and is named', async () => {
  const { shop, upstreams } = await services({ peopleStyle: { guard: () => new Promise(() => {}) } });
  const { graphql, http, logs } = await startGateway(
    undefined,
    { typeDefs, upstreams },
    { UPSTREAM_TIMEOUT_MS: '1000', UPSTREAM_CONCURRENCY: '1', REQUEST_TIMEOUT_MS: '1000' },
  );
  const { body } = await graphql('{ user(id: 7) { name } order(id: 1) { total } }');
  expect(body).toMatchObject({
    data: { user: null, order: { total: 10 } },
    errors: [{ path: ['user'], extensions: { code: 'UPSTREAM_TIMEOUT', upstream: 'people' } }],
  });
  expect([shop.requests.length, logs[0].upstream.failures[0].upstream]).toEqual([1, 'people']);
  expect((await http('GET', '/metrics')).text).toContain('_count{method="GET",status="timeout",upstream="people"} 1');
  expect(await http('GET', '/ready')).toMatchObject({
    status: 200,
    body: { status: 'degraded', message: 'The upstream people did not answer within 1000 ms.' },
  });
});

const url = 'https://api.example';
const two = { shop: { url }, people: { url } };
test.each([
  [{}, 'Give upstream'],
  [{ upstreams: { shop: url } }, 'upstreams.shop: It must be an object, with a url.'],
  [{ upstreams: { shop: { url, header: {} } } }, 'upstreams.shop: Unknown option "header". Did you mean "headers"?'],
  [{ upstreams: { shop: { url: 'api.example' } } }, 'upstreams.shop: The upstream must be an http or https URL'],
  [{ upstreams: two, forward: ['x-tenant'] }, 'forward belongs to upstream, which is not given.'],
  [{ upstreams: { shop: { url }, peeple: { url } } }, 'User has the unknown upstream "people". Did you mean "peeple"?'],
  [{ upstreams: two, more: 'type Tag @resource(type: "tags") { id: ID! }' }, 'Tag must name its upstream'],
  [
    { upstreams: two, more: 'extend type Query { raw: JSON @request(path: "raw") }' },
    'Query.raw must name its upstream',
  ],
  [{ upstreams: two, more: 'extend schema @upstream(name: "shpo")' }, 'The schema has the unknown upstream "shpo".'],
  [{ upstreams: two, more: 'extend type Order @paging(upstream: "shop")' }, 'Order has an upstream in @paging'],
  [
    { upstreams: two, more: 'union Hit = Order | User extend type Query { hits: [Hit] @request(path: "hits") }' },
    'Query.hits is one request, so it cannot give User of another upstream.',
  ],
])('options that cannot be served are refused by name (%#)', ({ more = '', ...options }, message) => {
  expect(() => createGatewaySchema({ ...options, typeDefs: typeDefs + more })).toThrow(message);
});

test.each([
  [{ NODE_ENV: 'production' }, { headers: { 'x-key': 'secret' } }, 'Add --guard'],
  [{ UPSTREAM_HEADERS: '{"x-key":"secret"}' }, {}, 'belong to --upstream, which is not given'],
])(
  'the command does not start with headers that anybody could use, or that no upstream would get (%#)',
  async (variables, shop, message) => {
    const config = configFile(
      `export default ${JSON.stringify({ typeDefs, upstreams: { ...two, shop: { url, ...shop } } })};`,
    );
    expect(await teamsheet(['gateway', '--config', config], variables)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
  },
);
