// The gateway's own HTTP client and a user's `fetch` give the same answers, retries and cancellations.

import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { createYoga } from 'graphql-yoga';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../support/api.js';
import { gatewayOf, startGateway } from '../support/gateway.js';
import { serveNode } from '../support/mock-upstream.js';

const typeDefs = 'type Book @resource(type: "books") { id: ID!, title: String }';
const BOOK = Buffer.from(JSON.stringify({ data: { type: 'books', id: '1', attributes: { title: 'Émma' } } }));
const READ = '{ book(id: 1) { title } }';
const ANSWER = { book: { title: 'Émma' } };
const WRITE = 'mutation { createBook(input: { title: "Émma" }) { title } }';
const readsOf = (count) => `{ ${range(count).map((id) => `b${id}: book(id: ${id}) { title }`)} }`;

/** `answer` is given each request with its number, from 1. */
async function upstreamOf(answer) {
  const requests = [];
  const url = await serveNode((request, response) => answer(response, requests.push(request), request));
  return { url, requests };
}

describe.each([
  ['its own client', undefined],
  ["the user's fetch", (url, init) => fetch(url, init)],
])('with %s', (_name, fetch) => {
  async function start(answer, limits) {
    const upstream = await upstreamOf(answer);
    return { ...upstream, ...gatewayOf({ upstream: upstream.url, typeDefs, fetch, limits }) };
  }

  test.each([
    ['gzip', gzipSync(BOOK)],
    ['X-Gzip', gzipSync(BOOK)],
    ['deflate', deflateSync(BOOK)],
    ['deflate', deflateRawSync(BOOK)],
    ['deflate', deflateSync(BOOK).subarray(0, -4)],
    ['br', brotliCompressSync(BOOK)],
    ['gzip, br', brotliCompressSync(gzipSync(BOOK))],
    ['identity', BOOK],
    ['utf-8', Buffer.concat([Buffer.from('\ufeff'), BOOK])],
    ['gzip', gzipSync(Buffer.concat([Buffer.from('\ufeff'), BOOK]))],
  ])('an answer in %s is read, though it comes a byte at a time (%#)', async (coding, bytes) => {
    const { data } = await start((response) => {
      response.setHeader('Content-Encoding', coding);
      for (const byte of bytes) response.write(Buffer.of(byte));
      response.end();
    });
    expect(await data(READ)).toEqual(ANSWER);
  });

  test("a redirect's body is not waited for", async () => {
    const { data } = await start((response, count) =>
      count === 1
        ? response.writeHead(302, { location: '2', 'content-encoding': 'gzip' }).write('Moved')
        : response.end(BOOK),
    );
    expect(await data(READ)).toEqual(ANSWER);
  });

  test('an upstream that breaks every connection is not asked twice for everything', async () => {
    const { codes, requests } = await start((response) => response.destroy(), { concurrency: 1 });
    expect([await codes(readsOf(20)), requests.length]).toEqual([Array(20).fill('UPSTREAM_UNAVAILABLE'), 21]);
  });

  test('the limit on bytes counts an answer as it is once decoded', async () => {
    const body = gzipSync(`{"meta":{"padding":"${'x'.repeat(5e6)}"}}`);
    const { codes } = await start((response) => response.setHeader('content-encoding', 'gzip').end(body), {
      bytes: 50_000,
    });
    expect(await codes(READ)).toEqual(['LIMIT_EXCEEDED']);
  });

  test.each([429, 502, 503, 504])('a GET that meets %i is retried twice, and no more', async (status) => {
    const { data, run, requests } = await start((response, count) =>
      count === 3 ? response.end(BOOK) : response.writeHead(status, { 'retry-after': '0' }).end('Busy'),
    );
    expect(await data(READ)).toEqual(ANSWER);
    expect((await run(READ)).errors).toMatchObject([{ extensions: { status, retryAfter: 0 } }]);
    expect(requests.length).toBe(6);
  });

  test.each([
    [WRITE, 503],
    [WRITE, 429],
    [READ, 500],
    [READ, 401],
  ])('%s is not repeated after %i', async (query, status) => {
    const { run, requests } = await start((response) => response.writeHead(status, { 'retry-after': '0' }).end());
    expect((await run(query)).errors).toMatchObject([{ extensions: { status, retryAfter: 0 } }]);
    expect(requests.length).toBe(1);
  });

  test('a GET on a stale connection is sent again, and a write on one is not', async () => {
    const used = new WeakSet();
    const { data, run, requests } = await start((response, _count, { socket }) => {
      if (used.has(socket)) return socket.destroy();
      used.add(socket);
      response.end(BOOK);
    });
    const keepAlive = async () => {
      await data(READ);
      await sleep(20);
      requests.length = 0;
    };
    await keepAlive();
    expect([await data(READ), requests.length]).toEqual([ANSWER, 2]);

    await keepAlive();
    if (fetch) await keepAlive();
    const { errors } = await run(WRITE);
    expect([errors[0].message, requests.length]).toEqual([expect.stringContaining('The write may have happened'), 1]);
  });

  test('a caller that leaves cancels its reads, and those that wait are never sent', async () => {
    const leaving = new AbortController();
    const { codes, requests } = await start((_response, count) => count === 6 && leaving.abort());
    expect(new Set(await codes(readsOf(10), {}, { request: { signal: leaving.signal } }))).toEqual(
      new Set(['BAD_REQUEST']),
    );
    await vi.waitFor(() => expect(requests.map(({ socket }) => socket.destroyed)).toEqual(Array(6).fill(true)));
  });

  test('a write that is under way is finished, though its caller leaves', async () => {
    const leaving = new AbortController();
    const { data } = await start((response) => {
      leaving.abort();
      setTimeout(() => response.end(BOOK), 50);
    });
    expect(await data(WRITE, {}, { request: { signal: leaving.signal } })).toEqual({ createBook: ANSWER.book });
  });
});

test('a GET gets a new connection, however many kept-alive ones are stale', async () => {
  const stale = new Set();
  const { url, requests } = await upstreamOf((response, _count, { socket }) =>
    stale.has(socket) ? socket.resetAndDestroy() : setTimeout(() => response.end(BOOK), 20),
  );
  const { data } = gatewayOf({ upstream: url, typeDefs });
  await data(readsOf(6));
  await sleep(20);
  for (const { socket } of requests.splice(0)) stale.add(socket);
  expect([stale.size, Object.values(await data(readsOf(3))), requests.length]).toEqual([
    6,
    Array(3).fill(ANSWER.book),
    6,
  ]);
});

test('a global fetch that has been replaced is used', async () => {
  const { data } = gatewayOf({ upstream: 'https://api.example', typeDefs });
  vi.stubGlobal('fetch', async () => new Response(BOOK));
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(await data(READ)).toEqual(ANSWER);
});

describe('Retry-After', () => {
  const busy = (wait) => (response) => response.writeHead(429, { 'retry-after': wait }).end();

  test('is waited for', async () => {
    let opensAt;
    const { url, requests } = await upstreamOf((response) => {
      opensAt ??= Date.now() + 990;
      return Date.now() < opensAt ? busy('1')(response) : response.end(BOOK);
    });
    expect([await gatewayOf({ upstream: url, typeDefs }).data(READ), requests.length]).toEqual([ANSWER, 2]);
  });

  test.each(['3600', new Date(Date.now() + 3_600_000).toUTCString()])(
    "past the operation's time, is passed on (%#)",
    async (wait) => {
      const { url, requests } = await upstreamOf(busy(wait));
      const [{ extensions }] = (await gatewayOf({ upstream: url, typeDefs }).run(READ)).errors;
      expect([extensions.code, Math.round(extensions.retryAfter / 3_600), requests.length]).toEqual([
        'TOO_MANY_REQUESTS',
        1,
        1,
      ]);
    },
  );

  test('is not waited for by a caller that has left', async () => {
    const leaving = new AbortController();
    const { url, requests } = await upstreamOf(
      (response) => busy('20')(response) && setTimeout(() => leaving.abort(), 50),
    );
    const { codes } = gatewayOf({ upstream: url, typeDefs });
    expect([await codes(READ, {}, { request: { signal: leaving.signal } }), requests.length]).toEqual([
      ['BAD_REQUEST'],
      1,
    ]);
  });

  test('is not waited for by each request in turn, once one has used up its retries', async () => {
    const { url, requests } = await upstreamOf(busy('0'));
    expect((await gatewayOf({ upstream: url, typeDefs, limits: { concurrency: 1 } }).codes(readsOf(20))).length).toBe(
      20,
    );
    expect(requests.length).toBe(22);
  });
});

test('the reads that wait behind an upstream that hangs fail with the first, and are not sent', async () => {
  const { url, requests } = await upstreamOf(() => {});
  const { codes } = gatewayOf({ upstream: url, typeDefs, limits: { timeoutMs: 500 } });
  expect([await codes(readsOf(30)), requests.length]).toEqual([Array(30).fill('UPSTREAM_TIMEOUT'), 6]);
});

test.each(['the command', 'Yoga'])('under %s, a connection that closes cancels its reads', async (host) => {
  let leaving;
  const { url, requests } = await upstreamOf((response) => (leaving ? leaving.abort() : response.end(BOOK)));
  const gateway =
    host === 'Yoga'
      ? { url: await serveNode(createYoga({ schema: gatewayOf({ upstream: url, typeDefs }).schema, logging: false })) }
      : await startGateway(url, { typeDefs });
  // The second time, the command's server knows the query.
  for (const _time of range(2)) {
    leaving = new AbortController();
    await expect(fetch(`${gateway.url}/graphql?query=${READ}`, { signal: leaving.signal })).rejects.toThrow('aborted');
    await vi.waitFor(() => expect(requests.at(-1).socket.destroyed).toBe(true));
  }
  expect(requests.length).toBe(2);
  if (gateway.logs)
    expect(gateway.logs.map(({ level, status }) => [level, status])).toEqual([
      [30, 499],
      [30, 499],
    ]);
});
