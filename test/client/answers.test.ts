// Redirects, pages, error documents and Retry-After, which the clients read as the gateway does.

import { expect, onTestFinished, test, vi } from 'vitest';
import { createJsonApiClient, JsonApiError, MalformedResponseError } from '../../src/client/index.js';
import { document, mockUpstream } from '../support/mock-upstream.js';
import { row, to } from '../support/stand-in.js';

const redirect = (status, location) => () => new Response(null, { status, headers: { location } });
const post = row('posts', 1, { title: 'One' });

async function start(routes, options) {
  const upstream = await mockUpstream(routes);
  return { ...upstream, client: createJsonApiClient({ url: upstream.url, ...options }) };
}

test.each([301, 302])('a POST that gets %i is an error, and is not turned into a GET', async (status) => {
  const { client, lines } = await start({
    'POST /posts': redirect(status, '/api/posts/'),
    'POST /posts/1/relationships/tags': redirect(status, '/api/posts/'),
    '/posts/': { data: [] },
  });
  const refused = {
    name: 'MalformedResponseError',
    status,
    message: expect.stringContaining('Send the POST to /api/posts/'),
  };
  await expect(client.create('posts', {})).rejects.toMatchObject(refused);
  await expect(client.add('posts', '1', 'tags', [to('tags', 1)])).rejects.toMatchObject(refused);
  expect(lines()).toEqual(['POST /posts', 'POST /posts/1/relationships/tags']);
});

test('a redirect that keeps the write is followed, and a 303 gives what was written', async () => {
  const { client, requests } = await start({
    'POST /posts': redirect(308, '/api/posts/'),
    'POST /posts/': redirect(303, '1'),
    '/posts/1': { data: post },
    'PATCH /posts/1': redirect(301, '1/'),
    'PATCH /posts/1/': { data: post },
  });
  expect((await client.create('posts', { attributes: { title: 'One' } })).data.title).toBe('One');
  expect((await client.update('posts', '1', { attributes: { title: 'One' } })).data.title).toBe('One');
  expect(requests.map(({ line, body }) => [line, body?.data.attributes.title])).toEqual([
    ['POST /posts', 'One'],
    ['POST /posts/', 'One'],
    ['GET /posts/1', undefined],
    ['PATCH /posts/1', 'One'],
    ['PATCH /posts/1/', 'One'],
  ]);
});

test('in a browser, which follows redirects itself, a POST that became a GET is still an error', async () => {
  const { client, url } = await start({ 'POST /posts': redirect(301, '/api/posts/'), '/posts/': { data: [post] } });
  vi.stubGlobal('location', new URL(url));
  onTestFinished(() => void vi.unstubAllGlobals());
  await expect(client.create('posts', {})).rejects.toThrow('the write was redirected');
});

test('a redirect takes neither the token nor the headers to another origin, and does not go on for ever', async () => {
  const other = await mockUpstream({ '/posts/1': { data: post } });
  const routes = { '/posts/1': redirect(302, `${other.url}/posts/1`), '/posts/2': redirect(302, '2') };
  const { client } = await start(routes, { token: 'secret', headers: { 'X-Key': 'secret' } });
  expect((await client.get('posts', '1')).data.title).toBe('One');
  expect([...other.requests[0].headers.values()].join()).not.toContain('secret');
  await expect(client.get('posts', '2')).rejects.toBeInstanceOf(MalformedResponseError);
});

test('related reads every page of linkage that has no related link', async () => {
  const tags = { data: [to('tags', 1)], links: { next: '1/relationships/tags?page=2' } };
  const { client } = await start({
    '/posts/1': { data: { ...post, relationships: { tags } } },
    '/posts/1/relationships/tags': ({ url }) =>
      url.search === '?page=2' ? { data: [to('tags', 2)], links: { next: '?page=3' } } : { data: [to('tags', 3)] },
    ...Object.fromEntries([1, 2, 3].map((id) => [`/tags/${id}`, { data: row('tags', id, { name: `Tag ${id}` }) }])),
  });
  const { data } = await client.get('posts', '1');
  expect((await client.related(data, 'tags')).map(({ name }) => name)).toEqual(['Tag 1', 'Tag 2', 'Tag 3']);
});

test.each([
  ['for ever', (page) => `?page=${page + 1}`, 14],
  ['past emptyPages', (page) => `?page=${page + 1}`, 34, 30],
  ['to themselves', (page) => `?page=${Math.min(page + 1, 4)}`, 4],
])('each reads past an empty page, and ends where empty pages link on %s', async (_how, next, count, emptyPages) => {
  const { client, requests } = await start(
    {
      '/posts'({ url }) {
        const page = Number(url.searchParams.get('page') ?? 1);
        return { data: page === 1 || page === 3 ? [row('posts', page, {})] : [], links: { next: next(page) } };
      },
    },
    { emptyPages },
  );
  const ids = [];
  for await (const { id } of client.each('posts')) ids.push(id);
  expect([ids, requests.length]).toEqual([['1', '3'], count]);
});

test('a write may be answered by 200 with no body, but a read may not', async () => {
  const empty = () => new Response('');
  const { client } = await start({ 'DELETE /posts/1': empty, 'PATCH /posts/1': empty, '/posts/1': empty });
  await expect(client.delete('posts', '1')).resolves.toBeUndefined();
  expect((await client.update('posts', '1', {})).data).toBeUndefined();
  await expect(client.request('GET', 'posts/1')).rejects.toBeInstanceOf(MalformedResponseError);
});

test("a given header replaces the client's own, however it is spelt", async () => {
  const headers = { 'Content-Type': 'application/json', ACCEPT: '*/*', Authorization: 'Basic abc' };
  const { client, requests } = await start({ 'POST /posts': { data: post } }, { headers, token: 'unused' });
  await client.create('posts', {});
  expect(Object.keys(headers).map((name) => requests[0].headers.get(name))).toEqual(Object.values(headers));
});

test.each([
  ['120', 120],
  ['Fri, 01 Jan 2027 00:01:30 GMT', 90],
  ['Friday, 01-Jan-27 00:01:30 GMT', 90],
  ['Fri Jan  1 00:01:30 2027', 90],
  ['Thu, 01 Jan 2026 00:00:00 GMT', 0],
  ['soon', undefined],
  ['-1', undefined],
])('Retry-After: %s is kept as %s, with or without an error document', async (value, retryAfter) => {
  vi.setSystemTime('2027-01-01T00:00:00Z');
  onTestFinished(() => void vi.useRealTimers());
  for (const [body, kind] of [
    ['{"errors":[{"title":"Slow down"}]}', JsonApiError],
    ['<h1>Slow down</h1>', MalformedResponseError],
    ['', MalformedResponseError],
  ]) {
    const fetch = async () => new Response(body, { status: 429, headers: { 'retry-after': value } });
    const error = await createJsonApiClient({ url: 'https://api.example', fetch })
      .list('posts')
      .catch((thrown) => thrown);
    expect([error instanceof kind, error.status, error.retryAfter]).toEqual([true, 429, retryAfter]);
  }
});

test('errors that are sentences, or one object, are errors all the same, and an empty list beside data is none', async () => {
  const { client } = await start({
    '/posts/1': () => document({ errors: ['No.', 'Never.'] }, 403),
    '/posts/2': () => document({ errors: { detail: 'Gone.', code: 'GONE' } }, 410),
    '/posts/3': { data: post, errors: [] },
  });
  await expect(client.get('posts', '1')).rejects.toMatchObject({ name: 'JsonApiError', message: 'No.\nNever.' });
  await expect(client.get('posts', '2')).rejects.toMatchObject({ status: 410, code: 'GONE' });
  expect((await client.get('posts', '3')).data.title).toBe('One');
});
