import { join } from 'node:path';
import { validate } from '@readme/openapi-parser';
import { expect, test } from 'vitest';
import { createClient } from '../../src/client/index.js';
import { exampleTabs } from '../../src/server/routes/graphiql-tabs.js';
import { SHIPPED_SPORTS } from '../../src/sports/shipped.js';
import { freshDatabase, scratchFolder } from '../support/database.js';
import { ROOT, teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';

async function startWith(sport) {
  const server = await startServer();
  await server.setSport(sport);
  const pick = async (requirements, more = '') => {
    const { body } = await server.jsonapi('GET', `/picks?filter[requirements]=${requirements}${more}`);
    return body.errors?.[0] ?? body.data.map(({ id }) => id);
  };
  return { ...server, pick };
}

test('a football roster is imported, and its keeper picked', async () => {
  const env = { DATABASE_URL: freshDatabase() };
  const run = async (line) => (await teamsheet(line.split(' '), env, { cwd: ROOT })).stdout;
  await run('sport football');
  expect(await run('import examples/club.csv')).toBe(
    'Imported: 8 players created, 2 teams created, 8 memberships added.\n',
  );
  expect((await run('pick goalkeeper:1 defender:2')).split('\n')).toEqual([
    'Position    Skill    Id  Player        Value',
    'goalkeeper  overall  6   Fen Marsh            unrated',
    'defender    overall  1   Ana Silva     89',
    'defender    overall  3   Chidi Okafor  79',
    '',
    'Score: 168',
    '',
  ]);
  expect(await run('pick 1-2-1 --save Fives')).toMatch(/Score: 330\nSaved as team 3/);
  expect((await teamsheet(['pick', '9-9'], env)).stderr).toMatch(
    /^Invalid value for formation: 9-9. A formation is one of 4-4-2, /,
  );
});

test('a basketball roster with decimals is written, sorted and picked on all three surfaces', async () => {
  const { data, jsonapi, rest, get, url } = await startWith('basketball');
  await data('mutation { createPlayer(input: { name: "Ari", position: PG, ratings: { shooting: 0.1 } }) { id } }');
  await jsonapi('POST', '/players', {
    data: { type: 'players', attributes: { name: 'Bea', position: 'PG', ratings: { shooting: 0.2 } } },
  });
  const cas = {
    name: 'Cas',
    position: 'c',
    otherPositions: ['pg'],
    cost: 4.5,
    playerSkills: [{ skill: 'shooting', value: 0.15 }],
  };
  expect((await rest('POST', '/player', cas)).body).toEqual({
    id: 3,
    name: 'Cas',
    position: 'c',
    playerSkills: [{ id: 3, skill: 'shooting', value: 0.15, playerId: 3 }],
  });
  expect((await rest('POST', '/player', { name: 'Dov', position: 'c' })).body.playerSkills).toEqual([]);
  expect((await rest('POST', '/player', { ...cas, playerSkills: [{ skill: 'shooting', value: 0.155 }] })).body).toEqual(
    { message: 'Invalid value for value: 0.155' },
  );

  expect((await data('{ players(sort: [RATINGS_SHOOTING_DESC]) { nodes { name cost } } }')).players.nodes).toEqual([
    { name: 'Bea', cost: null },
    { name: 'Cas', cost: 4.5 },
    { name: 'Ari', cost: null },
    { name: 'Dov', cost: null },
  ]);
  expect(
    (await get('/players?sort=ratings.shooting&filter[ratings.shooting][gt]=0.1')).data.map(({ id }) => id),
  ).toEqual(['3', '2']);

  const { selectTeam } = await data(
    '{ selectTeam(input: { requirements: [{ position: PG, numberOfPlayers: 2 }], exclude: [3] }) { score } }',
  );
  expect(selectTeam.score).toBe(0.3);
  expect((await get('/picks?filter[requirements]=pg:shooting:3')).meta.score).toBe(0.45);
  expect(
    (await rest('POST', '/team/process', { position: 'pg', numberOfPlayers: 2 })).body.map(({ name }) => name),
  ).toEqual(['Bea', 'Cas']);
  const client = createClient({ url });
  expect((await client.selectTeam({ formation: '3x3' })).meta.score).toBe(0.45);
  expect((await client.selectTeam({ requirements: [{ position: 'c', numberOfPlayers: 1 }] })).data[0].player.name).toBe(
    'Cas',
  );
});

test('classic has no goalkeepers, other positions, unrated players or short requirements', async () => {
  const { rest, graphql, jsonapi } = await startServer();
  const player = { name: 'A', position: 'forward', playerSkills: [{ skill: 'speed', value: 1 }] };
  expect((await rest('POST', '/player', { ...player, position: 'goalkeeper' })).body).toEqual({
    message: 'Invalid value for position: goalkeeper',
  });
  expect((await rest('POST', '/player', { ...player, cost: 'high' })).status).toBe(201);
  const { body } = await graphql('mutation { updatePlayer(id: 1, input: { otherPositions: [DEFENDER] }) { id } }');
  expect(body.errors[0].message).toContain('its allowOtherPositions is false');
  expect((await jsonapi('GET', '/picks?filter[requirements]=forward:1')).body.errors[0].detail).toBe(
    'Invalid value for requirements: forward:1. Write position:skill:number, such as defender:speed:2.',
  );
  expect((await jsonapi('GET', '/picks')).body.errors[0].detail).toBe(
    'picks needs the parameter filter[requirements].',
  );
  expect(
    (await jsonapi('GET', '/picks?filter[requirements]=forward:speed:1&filter[formation]=4-4-2')).body.errors[0],
  ).toMatchObject({
    detail: 'Invalid value for formation: 4-4-2. Give either requirements or a formation, not both.',
    source: { parameter: 'filter[formation]' },
  });
});

test('a position is had once, and one that becomes the main one leaves the others', async () => {
  const { addPlayers, graphql } = await startWith('football');
  await addPlayers({ otherPositions: ['forward', 'midfielder'] });
  const update = async (input) => {
    const { body } = await graphql(`mutation { updatePlayer(id: 1, input: { ${input} }) { otherPositions } }`);
    return body.errors?.[0].message ?? body.data.updatePlayer.otherPositions;
  };
  expect(await update('otherPositions: [DEFENDER]')).toBe(
    "Invalid value for otherPositions: defender (repeated). It is the player's main position.",
  );
  expect(await update('otherPositions: [ANY, ANY]')).toBe(
    'Invalid value for otherPositions: any (repeated). A player has each position once.',
  );
  expect(await update('cost: -1')).toBe(
    'Invalid value for cost: -1. It must be a number from 0 to 1000000000000, with 2 decimals at most.',
  );
  expect(await update('position: FORWARD')).toEqual(['MIDFIELDER']);
});

test.each(['in_order', 'optimal'])(
  '%s leaves a versatile player for the place that only it can fill',
  async (strategy) => {
    const { addPlayers, pick } = await startWith('football');
    await addPlayers(
      { overall: 90, otherPositions: ['goalkeeper'] },
      { overall: 50, position: 'any' },
      { overall: 50 },
    );
    const more = `&filter[strategy]=${strategy}`;
    expect(await pick('defender:1,goalkeeper:1,forward:1', more)).toEqual([
      'defender-overall-3',
      'goalkeeper-overall-1',
      'forward-overall-2',
    ]);
    expect(await pick('defender:2', more)).toEqual(['defender-overall-1', 'defender-overall-3']);
    expect(await pick('defender:2,goalkeeper:2', more)).toMatchObject({
      code: 'INSUFFICIENT_PLAYERS',
      detail:
        'Insufficient number of players for positions: defender, goalkeeper. They compete for the same players: 4 needed, 3 available',
      meta: { position: 'defender', positions: ['defender', 'goalkeeper'], needed: 4, available: 3 },
    });
    expect((await pick('defender:1,goalkeeper:1', `${more}&filter[require]=1,2,3`)).detail).toBe(
      'Player 3 (Player) is required, but the positions defender, goalkeeper have room for 2 of their 3 required players',
    );
    expect((await pick('goalkeeper:201', more)).meta).toEqual({ position: 'goalkeeper', needed: 201, available: 2 });
  },
);

test.each(SHIPPED_SPORTS.map((sport) => [sport.name, sport]))(
  '%s is seeded, fills its formations, runs its examples, and survives an export and a backup',
  async (name, sport) => {
    const server = await startWith(name);
    const env = { DATABASE_URL: server.databaseUrl };
    expect((await teamsheet(['seed'], env)).stdout).toBe('Added 60 players and 3 teams.\n');
    for (const formation of sport.formations) {
      const { data } = await server.get(`/picks?filter[formation]=${formation.name}`);
      const wanted = formation.requirements.map((text) => text.split(':'));
      expect(data.map(({ attributes }) => attributes.position)).toEqual(
        wanted.flatMap(([position, , count]) => Array(Number(count)).fill(position)),
      );
    }
    for (const tab of exampleTabs(sport)) await server.data(tab);
    const description = await server.get('/openapi.json');
    expect(description.components.schemas.Position.enum).toEqual(sport.positions.map((word) => word.name));
    expect(await validate(description)).toMatchObject({ valid: true });

    const { text } = await server.http('GET', '/export/players.csv');
    expect((await server.importCsv(text)).body).toMatchObject({ unchanged: 61, errors: [], ignoredColumns: [] });

    const [file, DATABASE_URL] = [join(scratchFolder(), 'roster.backup'), freshDatabase()];
    await teamsheet(['backup', file], env);
    const copy = await startServer({ DATABASE_URL });
    await teamsheet(['restore', file], { DATABASE_URL });
    const state = async ({ everything, get }) => [
      await everything(),
      (await get('/sports/1')).data.attributes,
      (await get(`/picks?filter[formation]=${sport.formations[0].name}`)).meta,
    ];
    expect(await state(copy)).toEqual(await state(server));
  },
);
