// Composes Teamsheet with other subgraphs by The Guild's composer, and queries across them through their router.

import { createRequire } from 'node:module';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { getStitchedSchemaFromSupergraphSdl } from '@graphql-tools/federation';
import { composeServices } from '@theguild/federation-composition';
import { parse } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { expect, test } from 'vitest';
import { apiAt, bearer, range } from '../support/api.js';
import { startGateway } from '../support/gateway.js';
import { serveNode } from '../support/mock-upstream.js';
import { EXPOSED, startServer } from '../support/server.js';
import { row, standIn, to } from '../support/stand-in.js';

const READER = bearer('reader-secret');
// The router's schema can be run only by this folder's own copy of graphql, which the alias in vitest.config.ts hides.
const routerGraphQL = createRequire(import.meta.url)('graphql').graphql;

/** Forty players, of whom the first twenty are on four teams of five. */
async function rosterSubgraph(options = {}) {
  const roster = await startServer(EXPOSED, { federation: true, ...options });
  await roster.addManyPlayers(40);
  for (const n of range(4)) await roster.addTeam(`Team ${n}`, range(5, n * 5 - 4));
  return roster;
}

/** Adds a field to `Player`, refers to `Team`, and has Relay's `PageInfo` too. */
async function matchesSubgraph() {
  const typeDefs = parse(`
    extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])
    type Query { matches(first: Int!): MatchConnection! }
    type MatchConnection { nodes: [Match!]!, pageInfo: PageInfo! }
    type PageInfo @shareable { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String }
    type Match { home: Team, scorer: Player, report: Report }
    type Report @key(fields: "id", resolvable: false) { id: ID! }
    type Team @key(fields: "id", resolvable: false) { id: ID! }
    type Player @key(fields: "id") { id: ID!, goals: Int! }`);
  const matches = (_root, { first }) => ({
    nodes: range(first).map((n) => ({ home: { id: ((n - 1) % 4) + 1 }, scorer: { id: n }, report: { id: n } })),
    pageInfo: { hasNextPage: true },
  });
  const schema = buildSubgraphSchema({
    typeDefs,
    resolvers: { Query: { matches }, Player: { goals: ({ id }) => id * 2 } },
  });
  return apiAt(await serveNode(createYoga({ schema, logging: false })));
}

/** A guarded gateway to a JSON:API service of match reports, each of which refers to one of the roster's players. */
async function pressSubgraph() {
  const reports = range(40).map((n) =>
    row('reports', n, { title: `Report ${n}` }, { writer: to('writers', 1), star: to('players', 41 - n) }),
  );
  const upstream = await standIn([...reports, row('writers', 1, { name: 'Desk' })], {
    usualSize: 100,
    hasLinks: false,
  });
  const typeDefs = `
    type Report @resource(type: "reports", batch: "filter[id]", refuses: ["include=star"]) { id: ID!, title: String, writer: Writer, star: Player }
    type Writer @resource(type: "writers") { id: ID!, name: String }
    type Player @resource(type: "players", byId: false, listed: false) @key(fields: "id") {
      id: ID!
      reports: [Report!] @request(path: "reports?filter[star]={id}")
    }`;
  return { ...(await startGateway(upstream.url, { typeDefs, federation: true, guard: true }, EXPOSED)), upstream };
}

/** Takes running subgraphs by name, and gives a function that queries their supergraph. It passes on each caller's `authorization`. */
async function routerFor(subgraphs) {
  const services = Object.entries(subgraphs).map(async ([name, { url, graphql }]) => {
    const { text } = await graphql('{ _service { sdl } }', {}, READER);
    return { name, url: `${url}/graphql`, typeDefs: parse(JSON.parse(text).data._service.sdl) };
  });
  const { supergraphSdl, errors } = composeServices(await Promise.all(services));
  expect(errors).toBeUndefined();
  const headers = ({ context }) => context.headers;
  const schema = getStitchedSchemaFromSupergraphSdl({ supergraphSdl, httpExecutorOpts: { headers } });
  return (source, token = READER) => routerGraphQL({ schema, source, contextValue: { headers: token } });
}

async function supergraph(rosterOptions) {
  const subgraphs = {
    roster: await rosterSubgraph(rosterOptions),
    matches: await matchesSubgraph(),
    press: await pressSubgraph(),
  };
  return { ...subgraphs, ask: await routerFor(subgraphs) };
}

test("another subgraph's field is on the roster's players", async () => {
  const { ask, roster } = await supergraph();
  const statements = await roster.statements(async () => {
    const { data } = await ask('{ players(first: 30) { nodes { name goals } pageInfo { hasNextPage } } }');
    expect(data.players).toEqual({
      nodes: range(30).map((n) => ({ name: `Player ${n}`, goals: n * 2 })),
      pageInfo: { hasNextPage: true },
    });
  });
  expect(statements).toBe(1);
});

test("another subgraph's references cost the same statements however many there are", async () => {
  const { ask, roster } = await supergraph();
  const cost = (first) =>
    roster.statements(async () => {
      const { data, errors } = await ask(
        `{ matches(first: ${first}) { nodes { home { name players { name goals } } } } }`,
      );
      expect([errors, data.matches.nodes.length]).toEqual([undefined, first]);
      expect(data.matches.nodes[1].home).toEqual({
        name: 'Team 2',
        players: range(5, 6).map((n) => ({ name: `Player ${n}`, goals: n * 2 })),
      });
    });
  expect([await cost(2), await cost(40)]).toEqual([2, 2]);
});

test('a query across the roster, a gateway and a third subgraph costs the same however many rows it has', async () => {
  const { ask, roster, press } = await supergraph();
  async function cost(first) {
    const statements = await roster.statements(async () => {
      const { data, errors } = await ask(
        `{ matches(first: ${first}) { nodes { report { title writer { name } star { name goals } } } } }`,
      );
      expect(errors).toBeUndefined();
      expect(data.matches.nodes.map(({ report }) => report)).toEqual(
        range(first).map((n) => ({
          title: `Report ${n}`,
          writer: { name: 'Desk' },
          star: { name: `Player ${41 - n}`, goals: (41 - n) * 2 },
        })),
      );
    });
    return { statements, requests: press.upstream.lines().length };
  }
  expect([await cost(2), await cost(40)]).toEqual(Array(2).fill({ statements: 1, requests: 1 }));
});

test("the gateway adds a field to the roster's players, and its guard holds behind the router", async () => {
  const { ask, press } = await supergraph();
  expect(await ask('{ player(id: 40) { name reports { title } } }')).toEqual({
    data: { player: { name: 'Player 40', reports: [{ title: 'Report 1' }] } },
  });
  const { errors } = await ask('{ matches(first: 1) { nodes { report { title } } } }', {});
  expect(errors[0].extensions.code).toBe('UNAUTHENTICATED');
  expect(press.upstream.requests.map(({ headers }) => headers.get('authorization'))).toEqual([null]);
});

test('a reference to a player who does not exist leaves the others', async () => {
  const { ask } = await supergraph();
  const { data } = await ask('{ matches(first: 41) { nodes { scorer { name } } } }');
  expect(data.matches.nodes.slice(39)).toEqual([{ scorer: { name: 'Player 40' } }, { scorer: null }]);
});

test("an added field may require another subgraph's", async () => {
  const { ask } = await supergraph({
    typeDefs: 'extend type Player { goals: Int! @external, tally: String! @federation__requires(fields: "goals") }',
    resolvers: { Player: { tally: ({ name, goals }) => `${name}: ${goals}` } },
  });
  expect(await ask('{ player(id: 3) { tally } }')).toEqual({ data: { player: { tally: 'Player 3: 6' } } });
});

test("the caller's role holds behind the router", async () => {
  const { ask } = await supergraph();
  const rename = 'mutation { updatePlayer(id: 1, input: { name: "Ana" }) { name goals } }';
  expect((await ask(rename)).errors[0].extensions.code).toBe('FORBIDDEN');
  expect(await ask(rename, bearer('editor-secret'))).toEqual({ data: { updatePlayer: { name: 'Ana', goals: 2 } } });
  const anonymous = await ask('{ matches(first: 1) { nodes { home { name } } } }', {});
  expect(anonymous.data.matches.nodes).toEqual([{ home: null }]);
  expect(anonymous.errors[0].extensions.code).toBe('UNAUTHENTICATED');
});
