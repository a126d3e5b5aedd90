import { validate } from '@readme/openapi-parser';
import express from 'express';
import Fastify from 'fastify';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createJsonApi } from '../../src/jsonapi/index.js';
import { ATOMIC, apiAt, JSONAPI } from '../support/api.js';
import { serveNode } from '../support/mock-upstream.js';
import { ATLAS_RESOURCES, atlas, LAUNCH_PAGING, spaceLine } from './schemas.js';

function listenerWith(options) {
  const { schema } = atlas();
  const limits = { bodyBytes: 2000 };
  return createJsonApi({ schema, resources: ATLAS_RESOURCES, transact: (work) => work(), limits, ...options }).listener;
}

const underExpress =
  (path, ...before) =>
  (listener) =>
    serveNode(express().use(path, ...before, listener));

function underFastify(setUp) {
  return async (listener) => {
    const app = Fastify({ forceCloseConnections: true });
    onTestFinished(() => app.close());
    setUp(app, listener);
    return app.listen({ port: 0, host: '127.0.0.1' });
  };
}
const asPlugin = (prefix) => underFastify((app, listener) => app.register(listener, { prefix }));
const everyType = { type: () => true };

describe.each([
  ['node:http', serveNode, undefined, ''],
  ['node:http with basePath', serveNode, '/v1', '/v1'],
  ['Express', underExpress('/v1'), undefined, '/v1'],
  ['Express with basePath', underExpress('/v1'), '/v1', '/v1'],
  ['Express at its root', underExpress('/'), '/v1', '/v1'],
  ['Express above basePath', underExpress('/api'), '/v1', '/api/v1'],
  ['Express within basePath', underExpress('/api'), '/api/v1', '/api/v1'],
  ['an Express router', (each) => underExpress('/:tenant')(express.Router().use('/v1', each)), '/v1', '/acme/v1'],
  ['Express after a parser of other types', underExpress('/v1', express.json()), undefined, '/v1'],
  ['Express after a JSON parser', underExpress('/v1', express.json(everyType)), undefined, '/v1'],
  ['Express after a text parser', underExpress('/v1', express.text(everyType)), '/v1', '/v1'],
  ['Express after a raw parser', underExpress('/v1', express.raw(everyType)), undefined, '/v1'],
  ['Fastify', asPlugin('/v1'), undefined, '/v1'],
  ['Fastify with basePath', asPlugin('/v1'), '/v1', '/v1'],
  ['Fastify with basePath alone', asPlugin(), '/v1', '/v1'],
  ['Fastify at its root', asPlugin(), undefined, ''],
  ['Fastify with a parameter', asPlugin('/:tenant/'), '/v1', '/acme/v1'],
  [
    "Fastify as a handler, after the app's own parser",
    underFastify((app, listener) => {
      app.addContentTypeParser('*', { parseAs: 'string' }, app.getDefaultJsonParser('error', 'error'));
      app.all('/v1', listener).all('/v1/*', listener);
    }),
    '/v1',
    '/v1',
  ],
])('under %s', (_name, serve, basePath, path) => {
  test('reads, links, writes and refusals work', async () => {
    const origin = await serve(listenerWith({ basePath }));
    const root = origin + path;
    const { jsonapi, get } = apiAt(origin);
    expect((await get(`${root}?fields[countries]=name`)).data.links.self).toBe(root);
    const { data } = await get(`${root}/countries/FR`);
    expect(data.links.self).toBe(`${root}/countries/FR`);
    expect((await get(data.relationships['land-mass'].links.related)).data.id).toBe('EU');
    expect(await jsonapi('HEAD', data.links.self)).toMatchObject({ status: 200, text: '' });

    const peru = { type: 'countries', id: 'PE', attributes: { name: 'Perú', kind: 'republic' } };
    const created = await jsonapi('POST', `${root}/countries`, { data: peru });
    const { location } = created.headers;
    expect(created).toMatchObject({ status: 201, headers: { 'content-type': JSONAPI }, body: { data: peru } });
    expect(location).toBe(`${root}/countries/PE`);
    const operations = [{ op: 'update', href: location, data: { ...peru, attributes: { kind: 'monarchy' } } }];
    const replies = [
      await jsonapi('PATCH', location, { data: peru }),
      await jsonapi('POST', `${root}/operations`, { 'atomic:operations': operations }, { 'content-type': ATOMIC }),
      await jsonapi('PATCH', location, { data: peru }, { 'content-type': 'application/xml' }),
      await jsonapi('PATCH', location, { data: peru, meta: { padding: 'x'.repeat(90_000) } }),
      await jsonapi('DELETE', `${root}/countries/BE/relationships/tongues`, {
        data: [{ type: 'languages', id: 'nl' }],
      }),
      await jsonapi('DELETE', location),
      await jsonapi('GET', location),
    ];
    expect(replies.map(({ status, headers }) => [status, headers['content-type']])).toEqual([
      [200, JSONAPI],
      [200, ATOMIC],
      [415, JSONAPI],
      [413, JSONAPI],
      [204, undefined],
      [204, undefined],
      [404, JSONAPI],
    ]);

    const description = await get(`${root}/openapi.json`);
    const described = Object.keys(description.paths).map((each) => description.servers[0].url + each);
    expect(described).toContain(`${root}/countries/{id}`);
    expect(await validate(description)).toMatchObject({ valid: true });
  });
});

test.each([
  ['Express', underExpress('/v1')],
  ['Fastify', asPlugin('/v1')],
])('under %s, next links lead through every page, and the context has the request', async (_name, serve) => {
  const seen = new Set();
  const { listener } = createJsonApi({
    schema: spaceLine(),
    resources: { Launch: { type: 'launches', many: 'launches', paging: LAUNCH_PAGING, omit: ['rocket'] } },
    context: ({ url, headers }) => seen.add(`${new URL(url).pathname} ${headers.has('authorization')}`),
  });
  const origin = await serve(listener);
  const pages = await apiAt(origin).walk(`${origin}/v1/launches?page[size]=20`);
  expect([pages.map(({ data }) => data.length), [...seen]]).toEqual([[20, 20, 5], ['/v1/launches true']]);
});

test("Fastify's hooks hold, and its other routes keep their parsers", async () => {
  const origin = await underFastify((app, listener) => {
    app.addHook('preHandler', async ({ method }, reply) => {
      reply.header('vary', 'Origin');
      if (method === 'DELETE') return reply.code(401).send();
    });
    app.register(listener, { prefix: '/v1' }).post('/echo', async ({ body }) => body);
  })(listenerWith());
  const { jsonapi, rest } = apiAt(origin);
  expect((await jsonapi('GET', `${origin}/v1/countries`)).headers.vary).toBe('Origin, Accept');
  expect((await jsonapi('DELETE', `${origin}/v1/countries/FR`)).status).toBe(401);
  expect((await rest('POST', `${origin}/echo`, { a: 1 })).body).toEqual({ a: 1 });
});

test("links follow baseUrl, and the protocol that Express's trusted proxy gives", async () => {
  const app = express().set('trust proxy', true);
  const origin = await serveNode(
    app.use('/a', listenerWith({ baseUrl: 'https://atlas.example/api' })).use('/b', listenerWith()),
  );
  const selfOf = async (path) => (await apiAt(origin).get(origin + path, { 'x-forwarded-proto': 'https' })).links.self;
  expect(await selfOf('/a/countries')).toBe('https://atlas.example/api/a/countries');
  expect(await selfOf('/b/countries')).toBe(`${origin.replace('http', 'https')}/b/countries`);
});

test('a request that cannot be read gets an error document, and the server goes on', async () => {
  const { jsonapi } = apiAt(await serveNode(listenerWith({ basePath: '/jsonapi' })));
  const replies = [
    await jsonapi('GET', '/countries', undefined, { host: 'no such host' }),
    await jsonapi('POST', '/countries', '{'),
    await jsonapi('POST', '/countries', 'x'.repeat(5_000_000)),
    await jsonapi('GET', '/../countries'),
    await jsonapi('GET', '/countries'),
  ];
  expect(replies.map(({ status }) => status)).toEqual([400, 400, 413, 404, 200]);
});
