// Traces, with a real SDK.

import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../support/api.js';
import { onPostgres } from '../support/database.js';
import { startGateway } from '../support/gateway.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { EXPOSED, startServer } from '../support/server.js';
import { socketClient } from '../support/subscribe.js';

const PLAYERS = 'type Player @resource(type: "players") { id: ID!, name: String }';
const TRACE_ID = '0af7651916cd43dd8448eb211c80319c';
const PARENT_ID = 'b7ad6b7169203331';
const traceparent = `00-${TRACE_ID}-${PARENT_ID}-01`;

/** Registers an SDK until the test ends. It gives a function that takes the spans which have ended so far. */
function startTracing() {
  const exporter = new InMemorySpanExporter();
  const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  provider.register();
  onTestFinished(() => {
    for (const api of [trace, context, propagation]) api.disable();
    return provider.shutdown();
  });
  return () => exporter.getFinishedSpans().splice(0);
}

/** The names from a span up to the root of its trace. */
function ancestry(spans, span) {
  const parent = spans.find((each) => each.spanContext().spanId === span.parentSpanContext?.spanId);
  return parent ? [span.name, ...ancestry(spans, parent)] : [span.name];
}

const shown = (spans) =>
  JSON.stringify(spans.map(({ name, attributes, events, status }) => [name, attributes, events, status]));

test("one trace leads from a gateway's caller to a Teamsheet's statement", async () => {
  const roster = await startServer(EXPOSED);
  await roster.addPlayers({ name: 'Zelda Quist' });
  const gateway = await startGateway(`${roster.url}/jsonapi`, { typeDefs: PLAYERS });
  const takeSpans = startTracing();
  const query = 'query Find($id: ID!) { player(id: $id) { name } }';
  expect((await gateway.graphql(query, { id: 1 }, { ...roster.admin, traceparent })).body.data.player.name).toBe(
    'Zelda Quist',
  );

  const spans = takeSpans();
  expect(new Set(spans.map((span) => span.spanContext().traceId))).toEqual(new Set([TRACE_ID]));
  expect(ancestry(spans, spans[0])).toEqual(['SELECT', 'GET /jsonapi', 'GET', 'query Find', 'POST /graphql']);
  expect(spans).toMatchObject([
    { kind: SpanKind.CLIENT, attributes: { 'db.system.name': onPostgres ? 'postgresql' : 'sqlite' } },
    { kind: SpanKind.SERVER, attributes: { 'http.response.status_code': 200 } },
    { kind: SpanKind.CLIENT, attributes: { 'server.address': '127.0.0.1', 'http.response.status_code': 200 } },
    { attributes: { 'graphql.operation.type': 'query' } },
    { kind: SpanKind.SERVER, parentSpanContext: { spanId: PARENT_ID } },
  ]);
});

test('each operation, statement and solve has a span on every surface, and none holds a token or any data', async () => {
  const { addManyPlayers, data, graphql, rest, get, importCsv, url, admin } = await startServer(EXPOSED);
  await addManyPlayers(4);
  const takeSpans = startTracing();
  const all = [];
  async function leaves(work) {
    await work();
    const spans = takeSpans();
    all.push(...spans);
    return spans.map((span) => ancestry(spans, span).join(' < '));
  }

  const create = 'mutation ($name: String!) { createTeam(input: { name: $name }) { id } }';
  expect(await leaves(() => data(create, { name: 'Zelda' }))).toEqual(
    expect.arrayContaining(['BEGIN', 'INSERT', 'COMMIT'].map((verb) => `${verb} < mutation < POST /graphql`)),
  );
  const search = '{ players(filter: { q: "Zelda" }) { totalCount } }';
  for (const _run of range(2)) expect(await leaves(() => data(search))).toContain('SELECT < query < POST /graphql');
  expect(await leaves(() => data('{ splitSides(input: { sides: 2 }) { gap } }'))).toContain(
    'solve < query < POST /graphql',
  );
  expect(await leaves(() => rest('GET', '/player/1?Zelda', undefined, admin))).toContain('SELECT < query < GET /api');
  expect(await leaves(() => get('/players?filter[name]=Zelda'))).toContain('SELECT < GET /jsonapi');
  expect(await leaves(() => importCsv('name,position,speed\nZelda,forward,1', '', admin))).toContain(
    'COMMIT < POST /import',
  );
  const onSocket = () => socketClient(url, { connectionParams: admin }).iterate({ query: search }).next();
  expect(await leaves(onSocket)).toContain('SELECT < query');

  await leaves(() => graphql('mutation { deleteSkill(id: "Zelda") }', {}, admin));
  expect(all.at(-2)).toMatchObject({
    status: { code: SpanStatusCode.ERROR },
    attributes: { 'error.type': 'NOT_FOUND' },
  });
  expect(shown(all)).not.toMatch(/zelda|Player \d|admin-secret/i);
});

test('concurrent requests each have their statement in their own trace', async () => {
  const { addManyPlayers, data } = await startServer();
  await addManyPlayers(8);
  const takeSpans = startTracing();
  await Promise.all(range(8).map((id) => data(`{ player(id: ${id}) { name } }`)));
  const statements = takeSpans().filter(({ name }) => name === 'SELECT');
  expect(new Set(statements.map((span) => span.spanContext().traceId)).size).toBe(8);
});

test("traceparent is passed on only once there is an SDK, and a caller's baggage never is", async () => {
  const { url, requests } = await mockUpstream({});
  const { graphql } = await startGateway(url, { typeDefs: PLAYERS });
  const ask = () => graphql('{ player(id: 1) { id } }', {}, { traceparent, baggage: 'a=1' });
  await ask();
  startTracing();
  await ask();
  expect(requests.map(({ headers }) => [headers.get('traceparent')?.split('-')[1], headers.get('baggage')])).toEqual([
    [undefined, null],
    [TRACE_ID, null],
  ]);
});
