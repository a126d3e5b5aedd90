import { describe, expect, test } from 'vitest';
import { ChangeFeed } from '../../src/store/changes.js';
import { range } from '../support/api.js';
import { onPostgres, query } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';
import { stalledSubscription, subscribe, subscriptionsReach } from '../support/subscribe.js';

describe.each(['sse', 'websocket'])('over %s', (transport) => {
  test('a write on any surface is published, with its kind and fresh data', async () => {
    const server = await startServer();
    const { rest, jsonapi, data, importCsv, admin } = server;
    const { next } = await subscribe(server, 'playerChanged { kind id player { name ratings { speed } } }', transport);
    const event = (kind, name, speed) => ({ kind, id: '1', player: name ? { name, ratings: { speed } } : null });

    await rest('POST', '/player', { name: 'Ana', position: 'forward', playerSkills: [{ skill: 'speed', value: 1 }] });
    expect(await next()).toEqual(event('CREATED', 'Ana', 1));
    await jsonapi('PATCH', '/skills/1', { data: { type: 'skills', id: '1', attributes: { value: 2 } } });
    expect(await next()).toEqual(event('UPDATED', 'Ana', 2));
    await importCsv('id,name\n1,Bea');
    expect(await next()).toEqual(event('UPDATED', 'Bea', 2));
    await rest('DELETE', '/player/1', undefined, admin);
    expect(await next()).toEqual(event('DELETED'));
    await data('mutation { restorePlayer(id: 1) { id } }');
    expect(await next()).toEqual(event('RESTORED', 'Bea', 2));
  });

  test('each event is resolved afresh', async () => {
    const server = await startServer();
    await server.addPlayers({});
    await server.addTeam('Reds', [1]);
    const { next } = await subscribe(server, 'playerChanged(id: 1) { player { teams { name } } }', transport);
    for (const name of ['Blues', 'Greens']) {
      await server.data(`mutation { updateTeam(id: 1, input: { name: "${name}" }) { id } }`);
      await server.data(`mutation { updatePlayer(id: 1, input: { name: "${name}" }) { id } }`);
      expect(await next()).toEqual({ player: { teams: [{ name }] } });
    }
  });

  test('a subscriber that leaves is forgotten', async () => {
    const server = await startServer();
    (await subscribe(server, 'teamChanged { id }', transport)).stop();
    await subscriptionsReach(server, 0);
  });
});

test('nothing is published for a write that fails or changes nothing, or for another id', async () => {
  const server = await startServer();
  await server.addPlayers({ name: 'Ana' }, {});
  const { next } = await subscribe(server, 'playerChanged(id: 1) { kind }');
  await server.graphql('mutation { updatePlayer(id: 1, input: { name: "Lost" }) { id } deleteSkill(id: 2) }');
  await server.data(
    'mutation { a: updatePlayer(id: 1, input: { name: "Ana" }) { id } b: updatePlayer(id: 2, input: { name: "Bo" }) { id } }',
  );
  await server.data('mutation { deletePlayer(id: 1) }');
  expect(await next()).toEqual({ kind: 'DELETED' });
});

test("a team's events follow its memberships, one for each transaction", async () => {
  const server = await startServer();
  await server.addPlayers({}, {});
  const { next } = await subscribe(server, 'teamChanged { kind team { players { id } } }');
  await server.addTeam('Reds', [1, 2]);
  expect(await next()).toEqual({ kind: 'CREATED', team: { players: [{ id: '1' }, { id: '2' }] } });
  await server.data('mutation { deletePlayer(id: 1) }');
  expect(await next()).toEqual({ kind: 'UPDATED', team: { players: [{ id: '2' }] } });
  await server.data('mutation { eraseTeam(id: 1) }');
  expect(await next()).toEqual({ kind: 'DELETED', team: null });
});

test('a bulk import, here or by another process, says to refetch', async () => {
  const server = await startServer();
  const { next } = await subscribe(server, 'playerChanged { kind id }');
  await teamsheet(['seed'], { DATABASE_URL: server.databaseUrl });
  expect(await next()).toEqual({ kind: 'REFETCH', id: null });
  await server.addManyPlayers(1500);
  expect(await next()).toEqual({ kind: 'REFETCH', id: null });
});

test('a subscriber that does not keep up is told to refetch, in place of all that was waiting', async () => {
  const feed = new ChangeFeed();
  const slow = feed.subscribe('player', null);
  feed.publish(range(100_000).map((id) => ({ subject: 'player', id, kind: 'UPDATED' })));
  expect((await slow.next()).value).toEqual({ subject: 'player', id: null, kind: 'REFETCH' });
  feed.publish([{ subject: 'player', id: 7, kind: 'DELETED' }]);
  expect((await slow.next()).value.id).toBe(7);
});

test.each(['sse', 'websocket'])(
  'a client that stops reading over %s holds events back, and is told to refetch',
  async (transport) => {
    const server = await startServer();
    await server.addPlayers(...range(200).map(() => ({ name: 'n'.repeat(200) })));
    await server.addTeam('Large', range(200));
    const heavy = `player { teams { players { ${range(5)
      .map((n) => `n${n}: name`)
      .join(' ')} } } }`;
    const { resume, kinds } = await stalledSubscription(
      server,
      `subscription { playerChanged { kind ${heavy} } }`,
      transport,
    );
    for (const round of range(8))
      await server.importCsv(['id,speed', ...range(200).map((id) => `${id},${round}`)].join('\n'));
    await resume();
    expect(kinds.at(-1)).toBe('REFETCH');
    expect(kinds.length).toBeLessThan(600);
  },
);

describe.runIf(onPostgres)('on PostgreSQL', () => {
  test('a write to one instance reaches a subscriber on another, once', async () => {
    const writer = await startServer();
    const { next } = await subscribe(
      await startServer({ DATABASE_URL: writer.databaseUrl }),
      'playerChanged { kind id }',
      'websocket',
    );
    const own = await subscribe(writer, 'playerChanged { id }');
    await writer.addPlayers(...range(300).map(() => ({})));
    await writer.data('mutation { deletePlayer(id: 1) }');
    for (const id of range(300))
      expect([await next(), await own.next()]).toEqual([{ kind: 'CREATED', id: `${id}` }, { id: `${id}` }]);
    expect([await next(), await own.next()]).toEqual([{ kind: 'DELETED', id: '1' }, { id: '1' }]);
  });

  test('a lost connection says to refetch, and then events flow again', async () => {
    const writer = await startServer();
    const url = `${writer.databaseUrl}&application_name=listener_${process.pid}`;
    const { next } = await subscribe(await startServer({ DATABASE_URL: url }), 'teamChanged { kind }');
    await query(
      writer.databaseUrl,
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'listener_${process.pid}'`,
    );
    expect(await next()).toEqual({ kind: 'REFETCH' });
    await writer.addTeam('Reds');
    expect(await next()).toEqual({ kind: 'CREATED' });
  });
});
