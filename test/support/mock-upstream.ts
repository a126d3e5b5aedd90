import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { JSONAPI } from './api.js';

/** Serves a function from `Request` to `Response` for the length of one test, and gives its URL. */
export function serveFetch(handler) {
  return serveNode(async (request, response) => {
    const { method, headers, url } = request;
    const body = Buffer.concat(await request.toArray());
    const answer = await handler(
      new Request(`http://${headers.host}${url}`, { method, headers, body: body.length > 0 ? body : undefined }),
    );
    response.writeHead(answer.status, {
      ...Object.fromEntries(answer.headers),
      ...(handler.isMock && { 'x-malformed-on-purpose': 'perhaps' }),
    });
    for await (const chunk of answer.body ?? []) response.write(chunk);
    response.end();
  });
}

export const document = (body, status = 200) => Response.json(body, { status, headers: { 'content-type': JSONAPI } });

/** A server at `/api` that answers by `METHOD path`, or by path for GET, and keeps a list of what it was asked. */
export async function mockUpstream(routes) {
  const requests = [];
  const handler = async (request) => {
    const url = new URL(request.url);
    const path = url.pathname.replace(/^\/api/, '');
    const body = request.body && (await request.json());
    const asked = {
      line: `${request.method} ${path}${decodeURIComponent(url.search)}`,
      url,
      body,
      headers: request.headers,
    };
    requests.push(asked);
    const route = routes[`${request.method} ${path}`] ?? (request.method === 'GET' ? routes[path] : undefined);
    const answer = typeof route === 'function' ? await route(asked) : route;
    if (answer instanceof Response) return answer;
    return answer ? document(answer) : document({ errors: [{ status: '404' }] }, 404);
  };
  const url = `${await serveFetch(Object.assign(handler, { isMock: true }))}/api`;
  return { url, requests, lines: () => requests.splice(0).map(({ line }) => line) };
}

/** Serves a Node listener for the length of one test, and gives its URL. */
export async function serveNode(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
