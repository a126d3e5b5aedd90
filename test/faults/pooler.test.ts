import pg from 'pg';
import { expect, test, vi } from 'vitest';
import { range } from '../support/api.js';
import { query } from '../support/database.js';
import { spawnServer, teamsheet } from '../support/process.js';
import { subscribe, TRANSPORTS } from '../support/subscribe.js';
import { ownPostgres } from './own-postgres.js';
import { ownPgBouncer } from './own-proxies.js';

const TURNS = 25;
const CLIENTS = 4;

/** One client's reads and writes, each answer compared with what it has itself written. */
async function mixedLoad(server, name) {
  const players = [];
  const teams = [];
  for (const turn of range(TURNS)) {
    const player = { name: `${name} ${turn}`, position: 'forward', playerSkills: [{ skill: 'speed', value: turn }] };
    const created = await server.rest('POST', '/player', player, { 'idempotency-key': player.name });
    expect(created).toMatchObject({ status: 201, body: player });
    players.push(String(created.body.id));
    if (turn % 3 === 0) teams.push(await server.addTeam(player.name, players.slice(-2)));

    const filter = `filter: { name: { startsWith: "${name} " } }`;
    const [counts, page, one, picked] = await Promise.all([
      server.data(`{ players(${filter}) { totalCount } teams(${filter}) { totalCount } }`),
      server.get(`/players?filter[name][startsWith]=${name}%20&sort=-ratings.speed&page[limit]=2`),
      server.rest('GET', `/player/${created.body.id}`),
      server.data(`{ selectTeam(input: { among: { name: { startsWith: "${name} " } },
        requirements: [{ position: FORWARD, mainSkill: SPEED, numberOfPlayers: 1 }] }) { score } }`),
    ]);
    expect(counts).toEqual({ players: { totalCount: turn }, teams: { totalCount: teams.length } });
    expect(page.data.map(({ id }) => id)).toEqual(players.slice(-2).reverse());
    expect([one.body, picked.selectTeam.score]).toEqual([created.body, turn]);
  }
}

test.each(['', '&pgbouncer=true'])(
  'two instances in different schemas give right answers through one PgBouncer, with "%s"',
  async (option) => {
    const postgres = await ownPostgres();
    const pooled = await ownPgBouncer(postgres);
    const variables = (schema) => ({ DATABASE_URL: `${pooled}?schema=${schema}${option}`, DIRECT_URL: postgres.url });
    const [a, b] = await Promise.all(['a', 'b'].map((schema) => spawnServer(variables(schema))));

    // Another client of the pooler leaves its own path in the sessions.
    const strangers = new pg.Pool({ connectionString: pooled });
    await Promise.all(range(4).map(() => strangers.query('SET search_path = b; SELECT pg_sleep(0.1)')));
    await strangers.end();

    await Promise.all(range(CLIENTS).flatMap((n) => [mixedLoad(a, `a${n}`), mixedLoad(b, `b${n}`)]));
    for (const schema of ['a', 'b']) {
      const counts = `SELECT left(name, 1) AS owner, count(*)::int FROM ${schema}.players GROUP BY 1`;
      expect(await query(postgres.url, counts)).toEqual([{ owner: schema, count: CLIENTS * TURNS }]);
    }

    const [inA, inB] = [
      await subscribe(a, 'teamChanged { kind }'),
      await subscribe(b, 'teamChanged { team { name } }'),
    ];
    expect((await teamsheet(['sport', 'football'], variables('a'))).code).toBe(0);
    await b.addTeam('Only in b');
    expect([await inA.next(), await inB.next()]).toEqual([{ kind: 'REFETCH' }, { team: { name: 'Only in b' } }]);
    expect((await a.http('GET', '/ready')).body).toEqual({ status: 'ready' });
  },
);

test('without DIRECT_URL it serves, says that notifications do not arrive, and leaves nothing in the sessions', async () => {
  const DATABASE_URL = await ownPgBouncer(await ownPostgres());
  const server = await spawnServer({ DATABASE_URL: `${DATABASE_URL}?schema=a`, LOG_LEVEL: 'warn' });
  await mixedLoad(server, 'a');

  const message = expect.stringMatching(/notifications do not arrive.*DIRECT_URL/);
  expect(server.logs[0].msg).toEqual(message);
  expect(await server.http('GET', '/ready')).toMatchObject({ status: 200, body: { status: 'degraded', message } });
  const results = await TRANSPORTS.websocket(server.url, 'subscription { teamChanged { id } }', server.admin);
  expect((await results.next()).value.errors).toMatchObject([{ message, extensions: { code: 'UNAVAILABLE' } }]);

  const client = new pg.Client(DATABASE_URL);
  await client.connect();
  const left =
    "SELECT name FROM pg_prepared_statements UNION ALL SELECT name FROM pg_settings WHERE source = 'session' AND name NOT IN ('application_name', 'transaction_isolation')";
  expect((await client.query(left).finally(() => client.end())).rows).toEqual([]);
});

test('a pooler in session mode needs no DIRECT_URL', async () => {
  const DATABASE_URL = await ownPgBouncer(await ownPostgres(), 'session');
  const [first, second] = [await spawnServer({ DATABASE_URL }), await spawnServer({ DATABASE_URL })];
  const { next } = await subscribe(first, 'teamChanged { kind }');
  await second.addTeam('Reds');
  expect(await next()).toEqual({ kind: 'CREATED' });
});

test('a DIRECT_URL that leads elsewhere is named, and one that is refused is tried less and less often', async () => {
  const { url } = await ownPostgres();
  await query(url, 'CREATE DATABASE other');
  const other = url.replace(/postgres$/, 'other');
  expect((await teamsheet(['migrate'], { DATABASE_URL: url, DIRECT_URL: other })).stderr).toContain(
    'DIRECT_URL leads to another database',
  );
  expect((await teamsheet(['migrate'], { DATABASE_URL: url, DIRECT_URL: `${url}?schema=x` })).stderr).toContain(
    'same schema',
  );

  await teamsheet(['migrate'], { DATABASE_URL: url });
  const server = await spawnServer({
    DATABASE_URL: url,
    DIRECT_URL: url.replace('teamsheet@', 'later@'),
    LOG_LEVEL: 'warn',
  });
  expect((await server.http('GET', '/ready')).body.message).toContain('LISTEN cannot connect');
  await query(url, 'CREATE ROLE later LOGIN');
  await vi.waitFor(async () => expect((await server.http('GET', '/ready')).body).toEqual({ status: 'ready' }), 20_000);
  // The log comes through a pipe, and may arrive after the answer.
  await expect
    .poll(() => server.logs.filter(({ url }) => !url).map(({ msg }) => msg), { timeout: 10_000 })
    .toEqual([
      'Subscriptions are unavailable, as LISTEN cannot connect to the database.',
      'Subscriptions are available again.',
    ]);
});
