import { expect, test } from 'vitest';
import { identifiers, JSONAPI, range } from '../support/api.js';
import { startServer } from '../support/server.js';

const addPlayer = (lid, attributes) => ({
  op: 'add',
  data: { type: 'players', lid, attributes: { name: lid, position: 'forward', ...attributes } },
});
const addSkill = (player) => ({
  op: 'add',
  data: {
    type: 'skills',
    attributes: { skill: 'attack', value: 5 },
    relationships: { player: { data: { type: 'players', ...player } } },
  },
});
const addTeam = { op: 'add', data: { type: 'teams', lid: 't', attributes: { name: 'Reds' } } };

test('MUST run operations in order, with a result for each, and resolve lids', async () => {
  const { atomic, admin, addPlayers, everything, url } = await startServer();
  await addPlayers({}, {});
  const { status, body } = await atomic(
    [
      addPlayer('a'),
      addSkill({ lid: 'a' }),
      addTeam,
      {
        op: 'add',
        ref: { type: 'teams', lid: 't', relationship: 'players' },
        data: [{ type: 'players', lid: 'a', meta: { number: 9 } }, ...identifiers('players', 1, 2)],
      },
      { op: 'update', data: { type: 'teams', lid: 't', attributes: { name: 'Blues' } } },
      { op: 'remove', href: '/teams/1/relationships/players', data: identifiers('players', 1) },
      {
        op: 'update',
        href: `${url}/jsonapi/players/1`,
        data: { type: 'players', id: '1', attributes: { name: 'Ana' } },
      },
      { op: 'remove', href: '/jsonapi/players/2' },
    ],
    admin,
  );
  expect(status).toBe(200);
  expect(body['atomic:results'].map(({ data }) => data && `${data.type} ${data.id}`)).toEqual([
    'players 3',
    'skills 3',
    'teams 1',
    undefined,
    'teams 1',
    undefined,
    'players 1',
    undefined,
  ]);
  expect(await everything()).toMatchObject({
    players: { nodes: [{ name: 'Ana' }, { name: 'a', version: 1, skills: [{ skill: 'ATTACK' }] }] },
    teams: { nodes: [{ name: 'Blues', version: 1, memberships: [{ playerId: '3', number: 9 }] }] },
  });
});

test('each result shows the resource as its operation left it', async () => {
  const { atomic, addPlayers } = await startServer();
  await addPlayers({ speed: 1 });
  const set = (speed) => ({
    op: 'update',
    ref: { type: 'players', id: '1' },
    data: { type: 'players', id: '1', attributes: { ratings: { speed } } },
  });
  expect(
    (await atomic([set(60), set(90)])).body['atomic:results'].map(({ data }) => data.attributes.ratings.speed),
  ).toEqual([60, 90]);
});

test('a last skill can be swapped for another', async () => {
  const { atomic, addPlayers, get } = await startServer();
  await addPlayers({ speed: 1 });
  await atomic([{ op: 'remove', ref: { type: 'skills', id: '1' } }, addSkill({ id: '1' })]);
  expect((await get('/players/1')).data.attributes.ratings).toMatchObject({ speed: null, attack: 5 });
});

test('MUST undo every operation when one fails, and points at that one', async () => {
  const { atomic, addPlayers, everything } = await startServer();
  await addPlayers({});
  const before = await everything();
  for (const [operation, status, pointer] of [
    [addPlayer('a'), 422, '/data/attributes'],
    [addPlayer('a', { ratings: { speed: 101 } }), 422, '/data/attributes/ratings/speed'],
    [{ op: 'remove', ref: { type: 'skills', id: '1' } }, 409, ''],
    [{ op: 'remove', ref: { type: 'players', id: '1' } }, 401, ''],
    [{ op: 'remove', ref: { type: 'skills', id: '9' } }, 404, ''],
    [addSkill({ id: '9' }), 404, '/data/relationships/player/data'],
    [addSkill({ lid: 't' }), 400, '/data/relationships/player/data/lid'],
    [addTeam, 400, '/data/lid'],
    [{ op: 'add', data: { type: 'picks' } }, 403, ''],
    [{ op: 'add', data: { type: 'clubs' } }, 404, '/data/type'],
    [{ op: 'update', ref: { type: 'players', id: '1' }, data: { type: 'players', id: '2' } }, 409, '/data/id'],
    [{ op: 'update', data: { type: 'players' } }, 400, '/data'],
    [{ op: 'add', ref: { type: 'players', id: '1', relationship: 'clubs' }, data: [] }, 404, '/ref/relationship'],
    [{ op: 'remove', href: 'https://elsewhere.example/players/1' }, 404, '/href'],
    [{ op: 'remove', href: '/skills/1', ref: { type: 'skills', id: '1' } }, 400, ''],
    [{ op: 'remove', href: '/skills' }, 400, ''],
    [{ op: 'remove' }, 400, ''],
    [{ op: 'add' }, 400, ''],
    [{ op: 'delete' }, 400, '/op'],
    [7, 400, ''],
  ]) {
    const answer = await atomic([addTeam, operation, addPlayer('z', { ratings: { speed: 1 } })]);
    expect([answer.status, answer.body.errors[0].source.pointer], JSON.stringify(operation)).toEqual([
      status,
      `/atomic:operations/1${pointer}`,
    ]);
  }
  expect(await everything()).toEqual(before);
});

test('MUST refuse a batch that is empty or does not name the extension', async () => {
  const { atomic } = await startServer();
  expect((await atomic([])).status).toBe(400);
  expect((await atomic(undefined)).status).toBe(400);
  expect((await atomic([addTeam], { 'content-type': JSONAPI })).status).toBe(415);
});

test('a batch may have 1,000 operations', async () => {
  const { atomic } = await startServer();
  const operations = range(1001).map((n) => addPlayer(`p${n}`, { ratings: { speed: 1 } }));
  expect((await atomic(operations)).body.errors[0].detail).toBe('Too many operations in a batch: the limit is 1000');
  expect((await atomic(operations.slice(1))).body['atomic:results']).toHaveLength(1000);
});

test('two skills can change places, and a new one can come before the old one goes', async () => {
  const { atomic, addPlayers, get } = await startServer();
  await addPlayers({ speed: 1, attack: 2 });
  const rename = (id, skill) => ({ op: 'update', data: { type: 'skills', id, attributes: { skill } } });
  await atomic([rename('1', 'attack'), rename('2', 'speed')]);
  expect((await get('/players/1')).data.attributes.ratings).toMatchObject({ speed: 2, attack: 1 });
  expect((await atomic([addTeam, addSkill({ id: '1' })])).body.errors).toMatchObject([
    { status: '409', source: { pointer: '/atomic:operations/1/data/attributes/skill' } },
  ]);
  await atomic([addSkill({ id: '1' }), { op: 'remove', href: '/skills/1' }]);
  expect((await get('/players/1/skills')).data.map(({ attributes }) => attributes)).toEqual([
    { skill: 'speed', value: 2 },
    { skill: 'attack', value: 5 },
  ]);
});

test('removing members without naming the relationship does not remove the resource', async () => {
  const { atomic, addTeam, admin, get } = await startServer();
  await addTeam('Reds');
  const ref = { type: 'teams', id: '1', relationships: 'players' };
  expect((await atomic([{ op: 'remove', ref, data: identifiers('players', 1) }], admin)).status).toBe(400);
  expect((await get('/teams')).data).toHaveLength(1);
});
