import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { createJsonApi } from '../../src/jsonapi/index.js';
import { apiAt } from '../support/api.js';

/** Serves a request listener for the length of one test, and gives its URL. */
export async function listen(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Serves a schema at `/jsonapi`, and gives ways to call it. */
export async function mount(schema, resources, options) {
  const api = apiAt(await listen(createJsonApi({ schema, resources, basePath: '/jsonapi', ...options }).listener));
  return { ...api, write: (method, path, data) => api.jsonapi(method, path, { data }) };
}

/** The problems that keep a schema from being served, one to a line. */
export function problemsOf(schema, resources) {
  try {
    createJsonApi({ schema, resources });
    return [];
  } catch ({ message }) {
    const [first, ...listed] = message.split('\n- ');
    return listed.length > 0 ? listed : [first];
  }
}
