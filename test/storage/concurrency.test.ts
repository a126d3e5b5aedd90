import { expect, onTestFinished, test, vi } from 'vitest';
import { identifiers, range } from '../support/api.js';
import { connect, freshDatabase, onPostgres, query } from '../support/database.js';
import { startServer } from '../support/server.js';

/** On PostgreSQL, two instances that start together on one empty database. Requests take turns between them. */
async function start() {
  const DATABASE_URL = freshDatabase();
  const servers = await Promise.all(range(onPostgres ? 2 : 1).map(() => startServer({ DATABASE_URL })));
  return { ...servers[0], at: (n) => servers[n % servers.length] };
}
const statuses = (answers) => answers.map(({ status }) => status).sort();

test('50 simultaneous creates give 50 complete players', async () => {
  const { at, rest } = await start();
  const playerSkills = (n) => [
    { skill: 'speed', value: n },
    { skill: 'attack', value: n },
  ];
  const answers = await Promise.all(
    range(50).map((n) =>
      at(n).rest('POST', '/player', { name: `${n}`, position: 'forward', playerSkills: playerSkills(n) }),
    ),
  );
  expect(statuses(answers)).toEqual(Array(50).fill(201));
  const { body } = await rest('GET', '/player');
  expect(body).toEqual(answers.map((answer) => answer.body).sort((a, b) => a.id - b.id));
  for (const player of body) expect(player.playerSkills).toMatchObject(playerSkills(Number(player.name)));
});

test("two requests that each remove one of a player's last two skills never both succeed", async () => {
  const { at, addPlayers } = await start();
  await addPlayers(...range(15).map(() => ({ speed: 1, attack: 1 })));
  for (const n of range(15)) {
    expect(
      statuses(await Promise.all([2 * n - 1, 2 * n].map((id) => at(id).jsonapi('DELETE', `/skills/${id}`)))),
    ).toEqual([204, 409]);
  }
});

test('a player is never on a team twice, and no member is lost to another', async () => {
  const { at, addManyPlayers, addTeam, get } = await start();
  await addManyPlayers(31);
  await addTeam('Reds');
  const relationships = { team: { data: { type: 'teams', id: '1' } }, player: { data: { type: 'players', id: '31' } } };
  const twins = await Promise.all(
    range(10).map((n) => at(n).jsonapi('POST', '/memberships', { data: { type: 'memberships', relationships } })),
  );
  expect(statuses(twins)).toEqual([201, ...Array(9).fill(409)]);

  const joins = await Promise.all(
    range(30).map((n) =>
      at(n).jsonapi('POST', '/teams/1/relationships/players', { data: identifiers('players', n, 31) }),
    ),
  );
  expect(statuses(joins)).toEqual(Array(30).fill(204));
  const { data } = await get('/teams/1');
  expect([data.relationships.players.data.length, data.attributes.version]).toEqual([31, 32]);
});

test('a team never grows past its limit', async () => {
  const { at, addManyPlayers, addTeam } = await start();
  await addManyPlayers(208);
  await addTeam('Reds', range(198));
  const joins = await Promise.all(
    range(10, 199).map((n) => at(n).graphql(`mutation { createMembership(input: { team: 1, player: ${n} }) { id } }`)),
  );
  expect(joins.map(({ body }) => body.errors?.[0].extensions.code ?? 'OK').sort()).toEqual([
    ...Array(8).fill('LIMIT_EXCEEDED'),
    'OK',
    'OK',
  ]);
});

test('writes that take their rows in opposite orders all get through', async () => {
  const { at, addPlayers, get } = await start();
  await addPlayers({}, {});
  const rename = (id, n) => `p${id}: updatePlayer(id: ${id}, input: { name: "${n}" }) { id }`;
  const answers = await Promise.all(
    range(6).map((n) => at(n).graphql(`mutation { ${rename(1 + (n % 2), n)} ${rename(2 - (n % 2), n)} }`)),
  );
  expect(answers.flatMap(({ body }) => body.errors ?? [])).toEqual([]);
  const [a, b] = (await get('/players')).data;
  expect([a.attributes.name, a.attributes.version]).toEqual([b.attributes.name, 7]);
});

/** Runs `read` again and again for as long as `write` takes. */
async function during(write, read) {
  let isDone = false;
  const writing = write().finally(() => {
    isDone = true;
  });
  await Promise.all([
    writing,
    ...range(3).map(async (n) => {
      do await read(n);
      while (!isDone);
    }),
  ]);
}

test('no response shows a player with half of a write', async () => {
  const { at, addPlayers } = await start();
  await addPlayers({ name: '0', speed: 0, attack: 0 });
  await during(
    async () => {
      for (const n of range(60)) {
        const playerSkills = (n % 2 ? ['stamina', 'defense'] : ['speed', 'attack']).map((skill) => ({
          skill,
          value: n,
        }));
        expect((await at(n).rest('PUT', '/player/1', { name: `${n}`, position: 'forward', playerSkills })).status).toBe(
          200,
        );
      }
    },
    async (n) => {
      const { data, included } = await at(n).get(n % 2 ? '/players/1?include=skills' : '/skills?include=player');
      const resources = [data, included].flat();
      const { name, version } = resources.find(({ type }) => type === 'players').attributes;
      expect(resources.filter(({ type }) => type === 'skills').map(({ attributes }) => attributes.value)).toEqual([
        Number(name),
        version - 1,
      ]);
    },
  );
});

test('a read that a deletion overtakes still gets a whole answer', async () => {
  const { at, addManyPlayers, addTeam } = await start();
  await addManyPlayers(40);
  await addTeam('Reds', range(40));
  await during(
    async () => {
      for (const id of range(40)) await at(id).data(`mutation { deletePlayer(id: ${id}) }`);
    },
    async (n) => {
      const { team } = await at(n).data('{ team(id: 1) { version memberships { player { id } } } }');
      expect(team.memberships.length).toBe(41 - team.version);
      const { data, included } = await at(n).get('/teams/1?include=players');
      expect(included.length).toBe(41 - data.attributes.version);
    },
  );
});

test('a selection that is saved comes from one consistent view', async () => {
  const { at, addPlayers } = await start();
  await addPlayers(
    { speed: 90 },
    { speed: 10 },
    { position: 'forward', speed: 90 },
    { position: 'forward', speed: 10 },
  );
  const requirements = ['DEFENDER', 'FORWARD'].map(
    (position) => `{ position: ${position}, mainSkill: SPEED, numberOfPlayers: 1 }`,
  );
  await during(
    async () => {
      // The best are 1 and 3, or 2 and 4, and never a mixture.
      for (const n of range(30)) {
        await at(n).data(
          `mutation { ${range(4)
            .map(
              (id) =>
                `p${id}: updatePlayer(id: ${id}, input: { ratings: { speed: ${(id + n) % 2 ? 90 : 10} } }) { id }`,
            )
            .join(' ')} }`,
        );
      }
    },
    async (n) => {
      const { createTeam } = await at(n).data(
        `mutation { createTeam(input: { name: "A", selection: { requirements: [${requirements}] } }) { players { id } } }`,
      );
      expect(['1,3', '2,4']).toContain(createTeam.players.map(({ id }) => id).join());
    },
  );
});

test('while a batch that will fail is running, other writes survive and its rows are never seen', async () => {
  const { at, get } = await start();
  const add = {
    op: 'add',
    data: { type: 'players', attributes: { name: 'Ghost', position: 'forward', ratings: { speed: 1 } } },
  };
  let teams = 0;
  await during(
    async () =>
      expect(
        (await at(0).atomic([...Array(400).fill(add), { op: 'remove', ref: { type: 'skills', id: '0' } }])).status,
      ).toBe(404),
    async (n) => {
      if (n === 1) teams += Number(Boolean(await at(n).addTeam('Survivor')));
      else expect((await at(n).get('/players')).data).toEqual([]);
    },
  );
  expect([(await get('/teams')).meta.total, (await get('/players')).meta.total]).toEqual([teams, 0]);
});

test('a read that starts after a write was answered sees it, however reads are batched', async () => {
  const { at, addPlayers } = await start();
  await addPlayers({ speed: 0 });
  let acknowledged = 0;
  await during(
    async () => {
      for (const n of range(50)) {
        await at(0).data(`mutation { updateSkill(id: 1, input: { value: ${n} }) { id } }`);
        acknowledged = n;
      }
    },
    async (n) => {
      const least = acknowledged;
      expect((await at(n).data('{ player(id: 1) { ratings { speed } } }')).player.ratings.speed).toBeGreaterThanOrEqual(
        least,
      );
    },
  );
});

test('writers whose players and teams are unrelated never run twice', async () => {
  const { addManyPlayers, addTeam, data, rest, statements } = await startServer({ DATABASE_POOL_SIZE: '32' });
  await addManyPlayers(48);
  for (const n of range(48)) await addTeam(`Team ${n}`);
  const work = async (n) => {
    const player = { name: `${n}`, position: 'forward', playerSkills: [{ skill: 'speed', value: n }] };
    expect((await rest('POST', '/player', player, { 'idempotency-key': `${n}` })).status).toBe(201);
    await data(`mutation { updatePlayer(id: ${n}, input: { name: "New", ratings: { speed: 0 } }) { id } }`);
    await data(`mutation { createMembership(input: { team: ${n}, player: ${n} }) { id } }`);
    await data(`mutation { deletePlayer(id: ${n}) }`);
    await data(`mutation { restorePlayer(id: ${n}) { id } }`);
  };
  const alone = await statements(() => work(1));
  expect(await statements(() => Promise.all(range(47, 2).map(work)))).toBe(47 * alone);
});

test('two writes that each check a version and change the other player never both succeed', async () => {
  const { at, addManyPlayers } = await start();
  await addManyPlayers(30);
  for (const n of range(15)) {
    const answers = await Promise.all(
      [
        [2 * n - 1, 2 * n],
        [2 * n, 2 * n - 1],
      ].map(([checked, changed]) =>
        at(checked).graphql(`mutation {
          a: updatePlayer(id: ${checked}, input: {}, expectedVersion: 1) { id }
          b: updatePlayer(id: ${changed}, input: { name: "Changed" }) { id }
        }`),
      ),
    );
    expect(answers.map(({ body }) => body.errors?.[0].extensions.code ?? 'OK').sort()).toEqual([
      'OK',
      'VERSION_MISMATCH',
    ]);
  }
});

test("two requests that each replace a player's teams leave one team, not both", async () => {
  const { at, addManyPlayers, addTeam, data } = await start();
  await addManyPlayers(10);
  for (const name of ['Reds', 'Blues']) await addTeam(name);
  for (const id of range(10))
    await Promise.all(
      [1, 2].map((team) => at(team).data(`mutation { updatePlayer(id: ${id}, input: { teams: [${team}] }) { id } }`)),
    );
  const { players } = await data('{ players { nodes { teams { id } } } }');
  expect(players.nodes.map(({ teams }) => teams.length)).toEqual(Array(10).fill(1));
});

test('a membership comes back when its player and its team are restored at the same time', async () => {
  const { at, addManyPlayers, addTeam, data, get } = await start();
  await addManyPlayers(10);
  for (const id of range(10)) {
    await addTeam('Reds', [id]);
    await data(`mutation { deletePlayer(id: ${id}) deleteTeam(id: ${id}) }`);
    await Promise.all(['Player', 'Team'].map((kind, n) => at(n).data(`mutation { restore${kind}(id: ${id}) { id } }`)));
  }
  expect((await get('/memberships')).meta.total).toBe(10);
});

test('selections that are saved together from the free players never share one', async () => {
  const { at, addManyPlayers } = await start();
  await addManyPlayers(16);
  const selection =
    '{ requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: 2 }], among: { teams: { isNull: true } } }';
  const teams = await Promise.all(
    range(8).map((n) =>
      at(n).data(`mutation { createTeam(input: { name: "A", selection: ${selection} }) { players { id } } }`),
    ),
  );
  expect(new Set(teams.flatMap(({ createTeam }) => createTeam.players.map(({ id }) => id))).size).toBe(16);
});

test.runIf(onPostgres)(
  'deleting a player holds no lock on its team while it waits for the deletion of that team',
  async () => {
    const { addPlayers, addTeam, data, databaseUrl } = await startServer();
    await addTeam('Reds', await addPlayers({}));
    const { run, close } = await connect(databaseUrl);
    onTestFinished(close);

    // Deleting a team first archives its memberships, and then needs the team's row.
    const [{ pid }] = await run('SELECT pg_backend_pid() AS pid');
    await run('BEGIN; INSERT INTO deleted_memberships SELECT * FROM memberships');
    const deleting = data('mutation { deletePlayer(id: 1) }');
    const blocked = `SELECT pid FROM pg_stat_activity WHERE ${pid} = ANY(pg_blocking_pids(pid))`;
    await vi.waitFor(async () => expect(await query(databaseUrl, blocked)).toHaveLength(1), 10_000);
    expect(await run('SELECT id FROM teams FOR UPDATE NOWAIT')).toEqual([{ id: 1 }]);
    await run('ROLLBACK');
    expect(await deleting).toEqual({ deletePlayer: '1' });
  },
);
