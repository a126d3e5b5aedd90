import { validate } from '@readme/openapi-parser';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { ATOMIC, identifiers, JSONAPI } from '../support/api.js';
import { addUnnamed, documentFor, UNNAMED } from '../support/entities.js';
import { startServer } from '../support/server.js';

const player = { name: 'Di', position: 'forward', playerSkills: [{ skill: 'speed', value: 1 }] };
const resource = (type, attributes, more) => ({ data: { type, attributes, ...more } });
const to = (type, id) => ({ data: { type, id } });

/** A good body for each operation that takes one. The relationships' are made below. */
const BODIES = {
  ...Object.fromEntries(
    UNNAMED.flatMap((entity) => [
      [entity.create, documentFor(entity, 1)],
      [entity.update, resource(entity.type, {}, { id: '1' })],
    ]),
  ),
  createPlayer: resource('players', { name: 'Di', position: 'forward', ratings: { speed: 1 } }),
  updatePlayer: resource('players', { ratings: { stamina: 1 } }, { id: '1' }),
  createSkill: resource('skills', { skill: 'defense', value: 1 }, { relationships: { player: to('players', '1') } }),
  updateSkill: resource('skills', { value: 2 }, { id: '1' }),
  createTeam: resource('teams', {
    name: 'B',
    selection: { requirements: ['defender:speed:1'], among: { id: { eq: '1' } } },
  }),
  updateTeam: resource('teams', { name: 'C' }, { id: '1' }),
  createMembership: resource(
    'memberships',
    { number: 1 },
    { relationships: { player: to('players', '2'), team: to('teams', '1') } },
  ),
  updateMembership: resource('memberships', { skill: 'speed' }, { id: '1' }),
  updateSport: resource('sports', { scale: { max: 200 } }, { id: '1' }),
  operations: { 'atomic:operations': [{ op: 'add', ...resource('teams', { name: 'D' }) }] },
  importPlayers: 'name,position,speed\nEd,ST,1',
  apiCreatePlayer: player,
  apiReplacePlayer: player,
  apiProcessTeam: [{ position: 'defender', mainSkill: 'speed', numberOfPlayers: 1 }],
};

async function start() {
  const server = await startServer();
  await server.addPlayers({ speed: 80, attack: 60 }, {}, {});
  await server.addTeam('Reds', [1]);
  await server.addTeam('Gone');
  await server.data('mutation { deletePlayer(id: 3) deleteTeam(id: 2) }');
  await addUnnamed(server);
  return server;
}

test('the description is valid OpenAPI 3.1, and every document links to it', async () => {
  const { get } = await start();
  const description = await get((await get('/players')).links.describedby);
  expect(description.openapi).toBe('3.1.0');
  expect(await validate(description)).toMatchObject({ valid: true, warnings: [] });
});

test('every operation works, and its request, its answer and its errors are as described', async () => {
  let server = await start();
  const description = await server.get('/openapi.json');
  // Each validator runs about once, so compiling is most of the cost.
  const options = { strict: false, inlineRefs: false, code: { optimize: false } };
  const ajv = addFormats(new Ajv(options)).addSchema({ components: description.components }, 'api');
  const expectToFit = (value, { schema }, label) => {
    const fits = ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')));
    expect(fits(value) || fits.errors, label).toBe(true);
  };

  const operations = Object.entries(description.paths).flatMap(([path, { parameters, ...item }]) =>
    Object.entries(item).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
  );
  expect(operations.length).toBeGreaterThan(60);
  for (const { path, method, operationId, requestBody, responses, parameters = [] } of operations) {
    const url = path.replace('{id}', path.includes('deletedPlayers') ? '3' : path.includes('deletedTeams') ? '2' : '1');
    const unnamed = UNNAMED.find(({ deleted }) => path.startsWith(`/jsonapi/${deleted.type}/{id}`));
    if (unnamed) await server.jsonapi('DELETE', `/${unnamed.type}/1`, undefined, server.admin);
    const linkage = async () =>
      method === 'DELETE'
        ? identifiers((await server.get(server.url + url)).data[0].type, 99)
        : (await server.get(server.url + url)).data;
    const body = requestBody && (BODIES[operationId] ?? { data: await linkage() });
    const [type, content] = Object.entries(requestBody?.content ?? {})[0] ?? [];
    if (body) expectToFit(body, content, `${operationId} request`);

    const include = parameters
      .find(({ name }) => name === 'include')
      ?.description.match(/: (.*)\./)[1]
      .replaceAll(' ', '');
    const previews = {
      picks: '?filter[requirements]=defender:speed:1',
      sides: '?include=players',
      periods: '?filter[requirements]=defender:speed:1&filter[periods]=2&include=picks.player,bench',
    };
    const query =
      previews[path.split('/').at(-1)] ?? (include && !path.includes('/relationships/') ? `?include=${include}` : '');
    const send = (headers) =>
      server.http(method, url + query, body, { ...(type && { 'content-type': type }), ...headers });

    const refusal = await send({
      authorization: 'Bearer wrong',
      ...(/health|ready/.test(path) && { host: 'other.example' }),
    });
    expectToFit(refusal.body, Object.values(responses.default.content)[0], `${operationId} error`);
    const answer = await send(server.admin);
    expect(Object.keys(responses), `${operationId}: ${answer.text}`).toContain(String(answer.status));
    for (const [mediaType, each] of Object.entries(responses[answer.status].content ?? {})) {
      expect([JSONAPI, ATOMIC, 'application/json', 'text/csv', 'text/plain']).toContain(mediaType);
      expectToFit(answer.body ?? answer.text, each, `${operationId} answer`);
    }
    if (/\.(delete|erase|restore)$|^api(Delete|Replace)/.test(operationId)) server = await start();
  }
});
