// A JSON:API server that answers from prebuilt buffers. It always includes authors and tags, and ignores `fields[…]`,
// so every caller parses the same bytes. To run it alone: PORT=4100 npx tsx bench/canned-upstream.ts

import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ARTICLES, type Article, articles, LARGE_SIZES, type Named, PAGE_SIZE, PAGES } from './articles.js';
import { AUTHORIZATION } from './processes.js';

function documentOf(content: Article | Article[]): Buffer {
  const included = new Map<string, object>();
  const include = (type: string, { id, ...attributes }: Named): object => {
    included.set(`${type} ${id}`, { type, id, attributes });
    return { type, id };
  };
  const resource = ({ id, author, tags, ...attributes }: Article): object => ({
    type: 'articles',
    id,
    attributes,
    relationships: {
      author: { data: include('people', author) },
      tags: { data: tags.map((tag) => include('tags', tag)) },
    },
  });
  const data = Array.isArray(content) ? content.map(resource) : resource(content);
  return Buffer.from(JSON.stringify({ data, included: [...included.values()] }));
}

/** An article's key is its path, and a page's key also has its offset and limit. */
const DOCUMENTS = new Map<string, Buffer>();
for (const each of articles(0, ARTICLES)) DOCUMENTS.set(`/articles/${each.id}`, documentOf(each));
for (let offset = 0; offset < PAGES; offset++)
  DOCUMENTS.set(`/articles ${offset} ${PAGE_SIZE}`, documentOf(articles(offset, PAGE_SIZE)));
for (const size of LARGE_SIZES) DOCUMENTS.set(`/articles 0 ${size}`, documentOf(articles(0, size)));

function answer(response: ServerResponse, status: number, body: Buffer | string): void {
  const headers = { 'content-type': 'application/vnd.api+json', 'content-length': Buffer.byteLength(body) };
  response.writeHead(status, headers).end(body);
}

function refuse(response: ServerResponse, status: number): void {
  answer(response, status, `{"errors":[{"status":"${status}","title":"The canned upstream refuses."}]}`);
}

/** The soak asks for these articles to make the upstream fail. */
const FAILURES = new Map<string, (response: ServerResponse) => void>([
  ['/articles/broken', (response) => refuse(response, 500)],
  ['/articles/busy', (response) => refuse(response, 429)],
  ['/articles/malformed', (response) => answer(response, 200, '{"data":')],
  ['/articles/dropped', (response) => response.destroy()],
]);

// Idle connections outlast the other servers' turns, so that none is closed just as it is reused.
const server = createServer({ keepAliveTimeout: 600_000 }, ({ url = '', headers }, response) => {
  // The soak's many tokens all start with the benchmark's own.
  if (!headers.authorization?.startsWith(AUTHORIZATION)) return refuse(response, 401);
  const [path = '', query] = url.split('?');
  const page = path === '/articles' && new URLSearchParams(query);
  const document = DOCUMENTS.get(page ? `${path} ${page.get('page[offset]')} ${page.get('page[limit]')}` : path);
  if (document) return answer(response, 200, document);
  const fail = FAILURES.get(path);
  return fail ? fail(response) : refuse(response, 404);
});
server.listen(Number(process.env.PORT ?? 0), '127.0.0.1', () =>
  console.log(JSON.stringify({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` })),
);
