import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { range } from '../support/api.js';
import { sqliteDatabase } from '../support/database.js';
import { spawnServer } from '../support/process.js';
import { subscribe } from '../support/subscribe.js';
import { ownPostgres } from './own-postgres.js';
import { Workload } from './workload.js';

const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 20);
const SOUND = { lost: 0, broken: 0, ghosts: 0, doubled: 0, unexpected: [] };

const startAll = (count, DATABASE_URL) =>
  Promise.all(range(count).map(() => spawnServer({ DATABASE_URL, LOG_LEVEL: 'silent' })));

function progressOf(workload, writes) {
  const goal = workload.counts.acknowledged + writes;
  return vi.waitFor(() => expect(workload.counts.acknowledged).toBeGreaterThan(goal), { timeout: 60_000, interval: 5 });
}

async function report(title, workload, server, databaseUrl) {
  await workload.retry(server);
  const found = await workload.audit(server, databaseUrl);
  const { acknowledged, rolledBack, retried } = workload.counts;
  console.log(
    `${title}: ${acknowledged} writes acknowledged, ${found.lost} lost, ${found.broken} broken players; ` +
      `${rolledBack} transactions failed on purpose, ${found.ghosts} left rows; ${retried} keyed retries, ${found.doubled} doubled`,
  );
  expect(found).toEqual(SOUND);
  expect(Math.min(rolledBack, retried)).toBeGreaterThan(0);
}

test.each([
  ['SQLite', 1, async () => sqliteDatabase()],
  ['PostgreSQL', 2, async () => (await ownPostgres()).url],
])(`on %s, ${ROUNDS} rounds of kill -9 under concurrent writes lose nothing`, async (name, instances, database) => {
  const url = await database();
  const workload = new Workload();
  for (const round of range(ROUNDS)) {
    const servers = await startAll(instances, url);
    await workload.retry(servers[0]);
    await workload.run(servers, async () => {
      await progressOf(workload, 30);
      await sleep((round * 37) % 200);
      await Promise.all(servers.map(({ stop }) => stop('SIGKILL')));
    });
  }
  await report(`${name}, ${ROUNDS} rounds of kill -9`, workload, (await startAll(1, url))[0], url);
});

test('two instances recover when PostgreSQL is restarted, cleanly or not', async () => {
  const postgres = await ownPostgres();
  const servers = await startAll(2, postgres.url);
  const { next } = await subscribe(servers[1], 'teamChanged { kind }');
  const workload = new Workload();
  const readiness = (status) =>
    vi.waitFor(
      async () =>
        expect(await Promise.all(servers.map(({ http }) => http('GET', '/ready')))).toMatchObject([
          { status },
          { status },
        ]),
      30_000,
    );

  for (const mode of ['fast', 'immediate']) {
    await workload.run(servers, async () => {
      await progressOf(workload, 50);
      postgres.stop(mode);
      await readiness(503);
      for (const { rest } of servers)
        expect(await rest('GET', '/player/1')).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
      postgres.start();
      await readiness(200);
      await progressOf(workload, 50);
    });
    expect(await next()).toEqual({ kind: 'REFETCH' });
    await servers[0].addTeam('After');
    expect(await next()).toEqual({ kind: 'CREATED' });
  }
  await report('PostgreSQL, two restarts under two instances', workload, servers[1], postgres.url);
});
