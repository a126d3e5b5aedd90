import { describe, expect, test } from 'vitest';
import { bearer, DEVELOPMENT_TOKEN, range } from './support/api.js';
import { startServer } from './support/server.js';

const ana = {
  name: 'Ana',
  position: 'midfielder',
  playerSkills: [
    { skill: 'speed', value: 80 },
    { skill: 'attack', value: 60 },
  ],
};
const stored = {
  id: 1,
  name: 'Ana',
  position: 'midfielder',
  playerSkills: [
    { id: 1, skill: 'speed', value: 80, playerId: 1 },
    { id: 2, skill: 'attack', value: 60, playerId: 1 },
  ],
};

describe('players', () => {
  test('a player is created, read and listed, with or without a trailing slash', async () => {
    const { rest } = await startServer();
    expect((await rest('GET', '/player')).body).toEqual([]);
    const created = await rest('POST', '/player/', ana);
    expect([created.status, created.body]).toEqual([201, stored]);
    expect((await rest('GET', '/player/1/')).body).toEqual(stored);
    expect((await rest('GET', '/player/')).body).toEqual([stored]);
  });

  test('input may say skills, use any letter case and carry spaces around the name', async () => {
    const { rest } = await startServer();
    const skills = [
      { skill: 'SPEED', value: 80 },
      { skill: 'Attack', value: 60 },
    ];
    expect((await rest('POST', '/player', { name: ' Ana ', position: 'MidFielder', skills })).body).toEqual(stored);
  });

  test('PUT replaces everything, keeps the given order, and keeps the id of a skill that stays', async () => {
    const { rest } = await startServer();
    await rest('POST', '/player', ana);
    const playerSkills = [
      { skill: 'stamina', value: 0 },
      { skill: 'speed', value: 100 },
    ];
    const { status, body } = await rest('PUT', '/player/1', { name: 'Bea', position: 'forward', playerSkills });
    expect(status).toBe(200);
    expect(body).toEqual({
      id: 1,
      name: 'Bea',
      position: 'forward',
      playerSkills: [
        { id: 3, skill: 'stamina', value: 0, playerId: 1 },
        { id: 1, skill: 'speed', value: 100, playerId: 1 },
      ],
    });
    expect((await rest('PUT', '/player/1', body)).body).toEqual(body);
  });

  test('deleting needs the admin token, and the id is never used again', async () => {
    const { rest } = await startServer();
    await rest('POST', '/player', ana);
    expect((await rest('DELETE', '/player/1')).status).toBe(401);
    expect((await rest('DELETE', '/player/1', undefined, bearer(DEVELOPMENT_TOKEN.slice(0, -1)))).status).toBe(401);
    const { status, body } = await rest('DELETE', '/player/1', undefined, bearer(DEVELOPMENT_TOKEN));
    expect([status, body]).toEqual([200, { message: 'Player deleted' }]);
    expect((await rest('GET', '/player/1')).status).toBe(404);
    expect((await rest('POST', '/player', ana)).body.id).toBe(2);
  });

  test.each([500, 1201])('the list of %i players is streamed whole, by id', async (count) => {
    const { rest, addManyPlayers } = await startServer();
    await addManyPlayers(count);
    const { headers, body } = await rest('GET', '/player');
    expect(headers['transfer-encoding']).toBe('chunked');
    expect(body.map(({ id }) => id)).toEqual(range(count));
  });

  test.each([
    "Robert'); DROP TABLE players;--",
    '<b>"x"</b> \\ $1 ?',
    '2026-01-01T00:00:00.000Z',
    '["a"]',
    '😀'.repeat(200),
  ])('the name %s stays text', async (name) => {
    const { rest } = await startServer();
    await rest('POST', '/player', { ...ana, name });
    expect((await rest('GET', '/player/1')).body.name).toBe(name);
  });
});

describe('bad input', () => {
  const withSkills = (...playerSkills) => ({ ...ana, playerSkills });

  test('each fault is a 400 that names the field and the value, and stores nothing', async () => {
    const { rest, everything } = await startServer();
    await rest('POST', '/player', ana);
    const before = await everything();
    const cases = [
      [{ ...ana, position: 'midfielder1' }, 'Invalid value for position: midfielder1'],
      [{ ...ana, position: 'x', playerSkills: [] }, 'Invalid value for position: x'],
      [{ ...ana, position: undefined }, 'Missing value for position'],
      [{ ...ana, name: 7 }, 'Invalid value for name: 7'],
      [{ ...ana, name: '  ' }, 'Invalid value for name:   '],
      [{ ...ana, name: 'a\u0000b' }, 'Invalid value for name: a\u0000b'],
      [{ ...ana, name: 'a\ud800' }, 'Invalid value for name: a\ud800'],
      [{ ...ana, name: 'a'.repeat(201) }, `Invalid value for name: ${'a'.repeat(201)}`],
      [withSkills(), 'Invalid value for playerSkills: []'],
      [{ ...ana, playerSkills: undefined }, 'Missing value for playerSkills'],
      [{ ...ana, playerSkills: 'speed' }, 'Invalid value for playerSkills: speed'],
      [withSkills(null), 'Invalid value for playerSkills: null'],
      [withSkills({ skill: 'dribbling', value: 1 }), 'Invalid value for skill: dribbling'],
      [
        withSkills({ skill: 'speed', value: 1 }, { skill: 'Speed', value: 2 }),
        'Invalid value for skill: Speed (repeated)',
      ],
      ...[101, -1, 1.5, '60', 2265000000, null].map((value) => [
        withSkills({ skill: 'speed', value }),
        `Invalid value for value: ${value}`,
      ]),
      [[], 'Invalid value for player: []'],
      ['{"name":', expect.stringContaining('not valid JSON')],
      ['', expect.stringContaining('empty')],
      [Buffer.from('{"name":"\xe9"}', 'latin1'), 'The body is not valid UTF-8'],
    ];
    for (const [body, message] of cases) {
      for (const [method, path] of [
        ['POST', '/player'],
        ['PUT', '/player/1'],
      ]) {
        const answer = await rest(method, path, body);
        expect([answer.status, answer.body]).toEqual([400, { message }]);
      }
    }
    expect(await everything()).toEqual(before);
  });

  test('JSON with a byte-order mark, or in UTF-16, is read', async () => {
    const { rest } = await startServer();
    const text = `\ufeff${JSON.stringify({ ...ana, name: 'Zoë' })}`;
    for (const body of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      expect((await rest('POST', '/player', body)).body.name).toBe('Zoë');
    }
  });

  test.each(['9', 'abc', '01', '6749308768', '99999999999999999999'])('the id %s is not found', async (id) => {
    const { rest, admin } = await startServer();
    await rest('POST', '/player', ana);
    for (const [method, body] of [['GET'], ['PUT', ana], ['DELETE']]) {
      const answer = await rest(method, `/player/${id}`, body, admin);
      expect([answer.status, answer.body]).toEqual([404, { message: `No player has the id ${id}` }]);
    }
  });

  test('an unknown route, method or content type is refused in the same format', async () => {
    const { rest } = await startServer();
    expect(await rest('GET', '/players')).toMatchObject({
      status: 404,
      body: { message: 'There is no route /api/players' },
    });
    expect(await rest('PATCH', '/player/1', ana)).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, PUT, DELETE' },
    });
    expect(await rest('POST', '/player', ana, { 'content-type': 'text/plain' })).toMatchObject({
      status: 415,
      body: { message: 'Send the body with Content-Type: application/json' },
    });
  });
});

describe('picking a team', () => {
  const requirement = { position: 'midfielder', mainSkill: 'speed', numberOfPlayers: 1 };

  test('takes an array or one requirement, and gives each player with all its skills', async () => {
    const { rest } = await startServer();
    await rest('POST', '/player', ana);
    expect((await rest('POST', '/team/process', [requirement])).body).toEqual([ana]);
    expect((await rest('POST', '/team/process/', requirement)).body).toEqual([ana]);
  });

  test('a bad requirement is a 400', async () => {
    const { rest } = await startServer();
    await rest('POST', '/player', ana);
    for (const [body, message] of [
      [[], 'Invalid value for requirements: []'],
      [[{ ...requirement, mainSkill: 'luck' }], 'Invalid value for mainSkill: luck'],
      [[{ ...requirement, numberOfPlayers: 0 }], 'Invalid value for numberOfPlayers: 0'],
      [[requirement, requirement], 'Invalid value for mainSkill: speed (repeated)'],
      [[{ ...requirement, numberOfPlayers: 1e15 }], 'Insufficient number of players for position: midfielder'],
    ]) {
      expect(await rest('POST', '/team/process', body)).toMatchObject({ status: 400, body: { message } });
    }
  });
});
