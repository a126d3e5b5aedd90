import { expect, test } from 'vitest';
import { SHIPPED_SPORTS } from '../../src/sports/shipped.js';
import { startServer } from '../support/server.js';

async function startSample(sport) {
  const server = await startServer();
  await server.setSport(sport);
  await server.data('mutation { addSamplePlayers }');
  return server;
}

/** Each operation's request, made of its examples and nothing else. */
function exampleRequests({ paths }) {
  return Object.entries(paths).flatMap(([path, { parameters: [id] = [], ...item }]) =>
    Object.entries(item).map(([method, { operationId, parameters = [], requestBody }]) => {
      const query = parameters
        .filter(({ required, example }) => required || ['string', 'number'].includes(typeof example))
        .map(({ name, example }) => [name, example]);
      const [type, content] = Object.entries(requestBody?.content ?? {})[0] ?? [];
      const url = `${path.replace('{id}', id?.example)}?${new URLSearchParams(query)}`;
      return { operationId, method: method.toUpperCase(), url, type, body: content?.example };
    }),
  );
}

test.each(SHIPPED_SPORTS.map(({ name }) => name))(
  "every operation's example works on a sample roster of %s",
  async (sport) => {
    let server = await startSample(sport);
    const requests = exampleRequests(await server.get('/openapi.json'));
    expect(requests.length).toBeGreaterThan(80);
    const failures = [];
    for (const { operationId, method, url, type, body } of requests) {
      const deleted = /^\/jsonapi\/deleted(\w+)\/1/.exec(url)?.[1].toLowerCase();
      if (deleted) await server.jsonapi('DELETE', `/${deleted}/1`, undefined, server.admin);
      const { status, text } = await server.http(method, url, body, {
        ...server.admin,
        ...(type && { 'content-type': type }),
      });
      if (status >= 300) failures.push(`${operationId}: ${text}`);
      // The examples that follow would miss whatever this one removed.
      if (deleted || method === 'DELETE' || /\.erase$|(skills|teams|players|memberships)\.replace$/.test(operationId)) {
        await server.close();
        server = await startSample(sport);
      }
    }
    expect(failures).toEqual([]);
  },
);
