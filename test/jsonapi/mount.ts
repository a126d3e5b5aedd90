import { createJsonApi } from '../../src/jsonapi/index.js';
import { apiAt } from '../support/api.js';
import { serveNode } from '../support/mock-upstream.js';

/** Serves a schema at `/jsonapi`, and gives ways to call it. */
export async function mount(schema, resources, options) {
  const api = apiAt(await serveNode(createJsonApi({ schema, resources, basePath: '/jsonapi', ...options }).listener));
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
