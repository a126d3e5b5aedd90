// A request has one deadline, and a caller that leaves frees what it held.

import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { range } from '../support/api.js';
import { freshDatabase, lockForWriting } from '../support/database.js';
import { spawnServer } from '../support/process.js';
import { startServer } from '../support/server.js';
import { holdSolves, solvesReach } from '../support/solver.js';
import { socketClient } from '../support/subscribe.js';

const SPLIT = '{ splitSides(input: { sides: 2 }) { gap } }';
const sides = (n) => `s${n}: createSides(input: { names: ["A${n}", "B${n}"], split: { seed: ${n} } }) { id }`;
const NO_TEAMS = { teams: { totalCount: 0 } };

async function club(variables) {
  const server = await startServer(variables);
  await server.addPlayers(...range(4).map((speed) => ({ speed })));
  return { ...server, complaints: () => server.logs.filter(({ level }) => !['info', 30].includes(level)) };
}

test('six splits that each fit the time-out do not get one each, and nothing is saved', async () => {
  const { graphql, data } = await club({ REQUEST_TIMEOUT_MS: '2000' });
  const { held } = holdSolves();
  let isAnswered = false;
  const saving = graphql(`mutation { ${range(6).map(sides).join(' ')} }`).finally(() => {
    isAnswered = true;
  });
  while (!isAnswered) await sleep(500).then(() => held.shift()?.());
  expect(await saving).toMatchObject({
    status: 503,
    body: { errors: [{ message: 'The request took too long: the limit is 2000 ms' }] },
  });
  expect(await data('{ teams { totalCount } }')).toEqual(NO_TEAMS);
});

test('the deadline ends a solve that would never finish', async () => {
  const server = await club({ REQUEST_TIMEOUT_MS: '1000' });
  const { threads } = holdSolves();
  expect((await server.graphql(SPLIT)).status).toBe(503);
  await solvesReach(server, 0);
  expect(threads.map(({ hasEnded }) => hasEnded)).toEqual([true]);
});

test('a write that is still waiting for a lock at its deadline never commits', async () => {
  const { graphql, data, databaseUrl } = await club({ REQUEST_TIMEOUT_MS: '1000', DATABASE_TIMEOUT_MS: '50000' });
  const unlock = await lockForWriting(databaseUrl);
  const { status, body } = await graphql('mutation { createTeam(input: { name: "Late" }) { id } }').finally(unlock);
  expect([status, body.errors[0].message]).toEqual([503, 'The request took too long: the limit is 1000 ms']);
  await data('mutation { updatePlayer(id: 1, input: { name: "Next" }) { id } }');
  expect(await data('{ teams { totalCount } }')).toEqual(NO_TEAMS);
});

test('an import may take longer than REQUEST_TIMEOUT_MS', async () => {
  const { importCsv, databaseUrl } = await club({ REQUEST_TIMEOUT_MS: '1000', DATABASE_TIMEOUT_MS: '50000' });
  const unlock = await lockForWriting(databaseUrl);
  const [{ body }] = await Promise.all([importCsv('name,position,speed\nIda,defender,9'), sleep(2000).then(unlock)]);
  expect(body).toMatchObject({ created: 1, stored: true });
});

const overHttp = (accept) => (url) => (query) => {
  const leaving = new AbortController();
  const headers = { accept, 'content-type': 'application/json' };
  fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }), signal: leaving.signal })
    .then((response) => response.text())
    .catch(() => {});
  return () => leaving.abort();
};
const overSocket = (leave) => (url) => {
  const client = socketClient(url, { lazy: false, onNonLazyError() {} });
  return (query) => {
    const complete = client.subscribe({ query }, { next() {}, error() {}, complete() {} });
    return () => leave(complete, client);
  };
};

test.each([
  ['HTTP', overHttp('application/json')],
  ['SSE', overHttp('text/event-stream')],
  ['a WebSocket, by completing', overSocket((complete) => complete())],
  ['a WebSocket, by closing it', overSocket((_complete, client) => client.terminate())],
])('nine splits whose caller leaves over %s free the solver, save nothing and log no error', async (_how, connect) => {
  const server = await club();
  const { release } = holdSolves();
  const send = connect(server.url);
  const leavers = range(9).map((n) => send(n % 2 ? SPLIT : `mutation { ${sides(n)} }`));
  await solvesReach(server, 9);
  for (const leave of leavers) leave();
  await solvesReach(server, 0);
  release();
  expect(await server.data(SPLIT)).toEqual({ splitSides: { gap: 0 } });
  expect(await server.data('{ teams { totalCount } }')).toEqual(NO_TEAMS);
  expect(server.complaints()).toEqual([]);
});

test('an import whose caller leaves stores nothing, and the next one runs', async () => {
  const { url, importCsv, data, databaseUrl, logs, complaints } = await club({ DATABASE_TIMEOUT_MS: '50000' });
  const unlock = await lockForWriting(databaseUrl);
  const request = { method: 'POST', body: 'name,position,speed\nIda,defender,9', signal: AbortSignal.timeout(1000) };
  await expect(fetch(`${url}/import/players`, request)).rejects.toThrow();
  await vi.waitUntil(() => logs.some(({ status }) => status === 499), { timeout: 20_000 }).finally(unlock);
  expect((await importCsv('name,position,speed\nJo,defender,9')).body.created).toBe(1);
  expect([await data('{ players { totalCount } }'), complaints()]).toEqual([{ players: { totalCount: 5 } }, []]);
});

test.each(['/api/player', '/export/players.csv'])(
  'callers that leave %s compressed do the server no harm',
  async (path) => {
    const { url, data, addManyPlayers, logs } = await spawnServer({ DATABASE_URL: freshDatabase() });
    await addManyPlayers(3_000);
    const headers = { 'accept-encoding': 'gzip' };
    for (const ms of range(60)) {
      const asking = get(url + path, { headers }, (response) => response.on('error', () => {}).resume());
      await sleep(
        ms,
        asking.on('error', () => {}),
      );
      asking.destroy();
    }
    expect((await fetch(url + path, { headers }).then((response) => response.text())).includes('Player 3000')).toBe(
      true,
    );
    expect(await data('{ players { totalCount } }')).toEqual({ players: { totalCount: 3_000 } });
    expect(logs.filter(({ err }) => err)).toEqual([]);
  },
);
