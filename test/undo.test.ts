import { expect, test } from 'vitest';
import { Store } from '../src/store/store.js';
import { idsOf, range } from './support/api.js';
import { query } from './support/database.js';
import { startServer } from './support/server.js';

async function start() {
  const server = await startServer();
  await server.addPlayers({ name: 'Ana', stamina: 99, speed: 99 }, { name: 'Bo' });
  await server.addTeam('Reds', [1, 2]);
  await server.data('mutation { updateMembership(id: 1, input: { number: 7, skill: SPEED }) { id } }');
  const mutate = (text) => server.data(`mutation { ${text} }`);
  const codeOf = async (text) =>
    (await server.graphql(`mutation { ${text} }`, {}, server.admin)).body.errors?.[0].extensions.code;
  return { ...server, mutate, codeOf };
}

/** Without what a restoration is meant to change. */
const timeless = (value) =>
  JSON.parse(JSON.stringify(value, (key, each) => (key === 'version' || key === 'updatedAt' ? undefined : each)));

test('a deleted player is gone from every read and selection, but an admin can list it', async () => {
  const { mutate, get, rest, http, data } = await start();
  await mutate('deletePlayer(id: 1)');
  for (const [path, ids] of [
    ['/players', [2]],
    ['/skills', [3]],
    ['/memberships', [2]],
    ['/teams/1/players', [2]],
    ['/teams?filter[players]=1', []],
  ]) {
    expect(idsOf((await get(path)).data), path).toEqual(ids);
  }
  expect(
    (await rest('POST', '/team/process', { position: 'defender', mainSkill: 'speed', numberOfPlayers: 1 })).body[0]
      .name,
  ).toBe('Bo');
  expect((await http('GET', '/export/players.csv')).text).not.toContain('Ana');

  const [deleted] = (await data('{ deletedPlayers { nodes { id name ratings { speed } deletedAt expiresAt } } }'))
    .deletedPlayers.nodes;
  expect(deleted).toMatchObject({ id: '1', name: 'Ana', ratings: { speed: 99 } });
  expect(Date.parse(deleted.expiresAt) - Date.parse(deleted.deletedAt)).toBe(30 * 86_400_000);
  expect(idsOf((await get('/deletedPlayers?filter[name][contains]=AN')).data)).toEqual([1]);
});

test.each([
  ['deletePlayer(id: 1)', 'restorePlayer(id: 1) { id }'],
  ['deleteTeam(id: 1)', 'restoreTeam(id: 1) { id }'],
  ['deletePlayer(id: 1) deleteTeam(id: 1)', 'restorePlayer(id: 1) { id } restoreTeam(id: 1) { id }'],
  ['deletePlayer(id: 1) deleteTeam(id: 1)', 'restoreTeam(id: 1) { id } restorePlayer(id: 1) { id }'],
  ['deleteTeam(id: 1) deletePlayer(id: 1)', 'restoreTeam(id: 1) { id } restorePlayer(id: 1) { id }'],
])('after %s, %s brings back every id, skill and membership', async (deletion, restoration) => {
  const { mutate, everything, get, codeOf } = await start();
  const before = await everything();
  await mutate(deletion);
  await mutate(restoration);
  const after = await everything();
  expect(timeless(after)).toEqual(timeless(before));
  expect(after.teams.nodes[0].version).toBeGreaterThan(before.teams.nodes[0].version);
  expect((await get('/picks?filter[requirements]=defender:speed:1')).meta.score).toBe(99);
  expect(await codeOf(restoration)).toBe('NOT_FOUND');
});

test('a membership of a team that has filled up is not restored', async () => {
  const { mutate, addManyPlayers } = await start();
  await addManyPlayers(199);
  await mutate(`deletePlayer(id: 1) updateTeam(id: 1, input: { players: [${range(200, 2)}] }) { id }`);
  expect(await mutate('restorePlayer(id: 1) { teams { id } }')).toEqual({ restorePlayer: { teams: [] } });
});

test('JSON:API restores and erases', async () => {
  const { jsonapi, admin, get } = await start();
  const send = (method, path) => jsonapi(method, path, undefined, admin);
  expect((await send('DELETE', '/deletedPlayers/1')).status).toBe(404);
  await send('DELETE', '/players/1');
  expect((await send('POST', '/deletedPlayers/1/restore?include=teams')).body).toMatchObject({
    data: { type: 'players', id: '1' },
    included: [{ id: '1' }],
  });

  await send('DELETE', '/teams/1');
  expect((await send('DELETE', '/deletedTeams/1')).status).toBe(204);
  expect((await send('POST', '/players/1/erase')).status).toBe(204);
  expect([(await get('/deletedTeams')).data, (await get('/deletedPlayers')).data]).toEqual([[], []]);
});

test('erasing leaves nothing behind, whether or not it was deleted first', async () => {
  const { mutate, codeOf, databaseUrl } = await start();
  await mutate('deletePlayer(id: 1) a: erasePlayer(id: 1) b: erasePlayer(id: 2) eraseTeam(id: 1)');
  for (const table of [
    'players',
    'skills',
    'teams',
    'memberships',
    'deleted_players',
    'deleted_teams',
    'deleted_memberships',
  ]) {
    expect(await query(databaseUrl, `SELECT id FROM ${table}`), table).toEqual([]);
  }
  expect([
    await codeOf('restorePlayer(id: 1) { id }'),
    await codeOf('erasePlayer(id: 1)'),
    await codeOf('eraseTeam(id: "x")'),
  ]).toEqual(Array(3).fill('NOT_FOUND'));
});

test('after 30 days it cannot be listed or restored, and is swept away', async () => {
  const { mutate, codeOf, get, databaseUrl } = await start();
  await mutate('a: deletePlayer(id: 1) b: deletePlayer(id: 2)');
  for (const [id, days] of [
    [1, 30.01],
    [2, 29.99],
  ]) {
    await query(
      databaseUrl,
      `UPDATE deleted_players SET deleted_at = '${new Date(Date.now() - days * 86_400_000).toISOString()}' WHERE id = ${id}`,
    );
  }
  expect(idsOf((await get('/deletedPlayers')).data)).toEqual([2]);
  expect(await codeOf('restorePlayer(id: 1) { id }')).toBe('NOT_FOUND');

  const store = await Store.open({ url: databaseUrl, timeoutMs: 5000, poolSize: 2 });
  await store.sweep().finally(() => store.close());
  expect(
    await query(databaseUrl, 'SELECT id FROM deleted_players UNION ALL SELECT player_id FROM deleted_memberships'),
  ).toEqual([{ id: 2 }, { id: 2 }]);
});
