import { describe, expect, test } from 'vitest';
import { ATOMIC, CURSOR_PROFILE, identifiers, idsOf, JSONAPI } from '../support/api.js';
import { unnamedChildrenOf } from '../support/entities.js';
import { startServer } from '../support/server.js';

/** Players 1 and 2 are on team 1; player 3 is on none. Player 1 has skills 1 and 2. */
async function start() {
  const server = await startServer();
  await server.addPlayers({ name: 'Ana', speed: 80, attack: 60 }, { name: 'Cy' }, { name: 'Bo', position: 'forward' });
  await server.addTeam('Reds', [1, 2]);
  return server;
}
const team = (more) => ({ data: { type: 'teams', attributes: { name: 'Blues' }, ...more } });
const pointers = ({ body }) => body.errors.map(({ source }) => source.pointer);

describe('content negotiation', () => {
  test('MUST send the JSON:API media type, and SHOULD vary on Accept, in errors too', async () => {
    const { jsonapi } = await start();
    for (const path of ['', '/players', '/players/9', '/players?x=1']) {
      expect((await jsonapi('GET', path)).headers).toMatchObject({
        'content-type': JSONAPI,
        vary: expect.stringContaining('Accept'),
      });
    }
  });

  test.each([`${JSONAPI}; charset=utf-8`, `${JSONAPI};ext="https://example.com/ext"`, `${ATOMIC}; version=1`])(
    'MUST answer 415 to Content-Type: %s',
    async (type) => {
      const { jsonapi } = await start();
      for (const answer of [
        await jsonapi('POST', '/teams', team(), { 'content-type': type }),
        await jsonapi('GET', '/teams', undefined, { 'content-type': type }),
      ]) {
        expect(answer).toMatchObject({ status: 415, body: { errors: [{ source: { header: 'Content-Type' } }] } });
      }
    },
  );

  test('answers 415 to a body of another media type', async () => {
    const { jsonapi } = await start();
    for (const type of ['application/json', 'text/plain', ATOMIC])
      expect((await jsonapi('POST', '/teams', team(), { 'content-type': type })).status).toBe(415);
  });

  test.each([`${JSONAPI}; charset=utf-8`, `${JSONAPI}; ext="https://example.com/a,b", */*`, `${JSONAPI}; q=0`])(
    'MUST answer 406 to Accept: %s',
    async (accept) => {
      const { jsonapi } = await start();
      expect(await jsonapi('GET', '/teams', undefined, { accept })).toMatchObject({
        status: 406,
        body: { errors: [{ source: { header: 'Accept' } }] },
      });
    },
  );

  test('MUST ignore the instances it cannot use, and the profiles it does not know', async () => {
    const { jsonapi } = await start();
    for (const accept of [
      `${JSONAPI}; a=b, ${JSONAPI}; q=0.5`,
      `${JSONAPI}; profile="https://example.com/p"`,
      `${JSONAPI};ext=https://jsonapi.org/ext/atomic`,
      '*/*',
    ]) {
      expect(await jsonapi('GET', '/teams', undefined, { accept })).toMatchObject({
        status: 200,
        headers: { 'content-type': JSONAPI },
      });
    }
    expect(
      (await jsonapi('POST', '/teams', team(), { 'content-type': `${JSONAPI}; profile="https://example.com/p"` }))
        .status,
    ).toBe(201);
  });

  test('MUST name an applied extension or profile in Content-Type', async () => {
    const { jsonapi, atomic } = await start();
    expect((await atomic([{ op: 'add', ...team() }])).headers['content-type']).toBe(ATOMIC);
    const accept = `${JSONAPI}; profile="https://example.com/p ${CURSOR_PROFILE}"`;
    expect((await jsonapi('GET', '/teams', undefined, { accept })).headers['content-type']).toBe(
      `${JSONAPI}; profile="${CURSOR_PROFILE}"`,
    );
  });
});

describe('fetching', () => {
  test('MUST serve every link that it gives, starting from the entry point', async () => {
    const { get, url } = await start();
    const links = new Set([`${url}/jsonapi`, `${url}/jsonapi/picks?filter%5Brequirements%5D=defender%3Aspeed%3A1`]);
    for (const link of links) {
      JSON.stringify(await get(link), (key, value) => {
        if (key === 'links' && !link.endsWith('.json'))
          for (const each of Object.values(value)) if (each) links.add(each);
        return value;
      });
    }
    expect(links.size).toBeGreaterThan(60);
    expect([...links].filter((link) => !link.startsWith(`${url}/jsonapi`) || /[[\] ]/.test(link))).toEqual([]);
  });

  test('MUST answer 200 with an array for a collection, even an empty one', async () => {
    const { get } = await start();
    expect((await get('/players/3/teams')).data).toEqual([]);
    expect((await get('/players?filter[name]=nobody')).data).toEqual([]);
  });

  test('MUST answer 404 for a resource that does not exist, and for its relationships', async () => {
    const { jsonapi } = await start();
    const paths = [
      '9',
      'abc',
      '6749308768',
      '99999999999999999999',
      '%E0',
      '9/teams',
      '9/relationships/teams',
      '1/relationships/nope',
      '1/nope',
      '1/teams/1',
    ];
    for (const path of [...paths.map((each) => `/players/${each}`), '/nope', '/picks/defender-speed-1']) {
      expect((await jsonapi('GET', path)).status, path).toBe(404);
    }
  });

  test("MUST give a relationship's linkage at its URL", async () => {
    const { get, url } = await start();
    expect(await get('/players/1/relationships/skills')).toMatchObject({
      data: identifiers('skills', 1, 2),
      links: { self: `${url}/jsonapi/players/1/relationships/skills`, related: `${url}/jsonapi/players/1/skills` },
    });
    expect((await get('/skills/3/relationships/player')).data).toEqual({ type: 'players', id: '2' });
    expect((await get('/players/3/relationships/teams')).data).toEqual([]);
  });

  test('MUST have included whenever it is asked for, and only then', async () => {
    const { get } = await start();
    expect(await get('/players/3?include=teams')).toMatchObject({
      included: [],
      data: { relationships: { teams: { data: [] } } },
    });
    expect((await get('/players?include=')).included).toEqual([]);
    expect(await get('/players')).not.toHaveProperty('included');
  });

  test('MUST include the resources along a path, each once, and nothing else', async () => {
    const { get } = await start();
    const keys = async (path) => (await get(path)).included.map(({ type, id }) => `${type} ${id}`);
    expect(await keys('/players?include=teams')).toEqual(['teams 1']);
    expect(await keys('/teams/1?include=memberships.player')).toEqual([
      'memberships 1',
      'memberships 2',
      'players 1',
      'players 2',
    ]);
    expect(await keys('/teams/1/relationships/players?include=players.teams')).toEqual([
      'players 1',
      'players 2',
      'teams 1',
    ]);
  });

  test('MUST NOT send fields outside a fieldset, and an empty one means none', async () => {
    const { get } = await start();
    const { data, included } = await get('/players/1?include=teams,skills&fields[players]=name&fields[teams]=');
    expect([data.attributes, data.relationships]).toEqual([{ name: 'Ana' }, undefined]);
    expect(Object.keys(included[0])).toEqual(['type', 'id', 'links']);
    expect(included[1].attributes).toEqual({ skill: 'speed', value: 80 });
  });

  test('MUST sort as asked, field after field', async () => {
    const { get } = await start();
    expect(idsOf((await get('/players?sort=name')).data)).toEqual([1, 3, 2]);
    expect(idsOf((await get('/players?sort=position,-name')).data)).toEqual([2, 1, 3]);
  });

  test('MUST make a pagination link null when there is no such page', async () => {
    const { get } = await start();
    expect((await get('/players')).links).toMatchObject({ prev: null, next: null });
  });

  test.each([
    ['/players?include=skils', 'include', 'Unknown include "skils" on players. Did you mean "skills"?'],
    [
      '/players?include=teams.skills',
      'include',
      `Unknown include "skills" on teams. Use one of: ${['players', 'memberships', ...unnamedChildrenOf('Team')].join(', ')}.`,
    ],
    [
      '/teams/1/relationships/players?include=memberships',
      'include',
      expect.stringContaining('must start with "players"'),
    ],
    ['/players?sort=-nmae', 'sort', 'Unknown sort "nmae" on players. Did you mean "name"?'],
    ['/players/1?sort=name', 'sort', expect.stringContaining('not a collection')],
    [
      '/players?fields[players]=positon',
      'fields[players]',
      'Unknown field "positon" on players. Did you mean "position"?',
    ],
    ['/players?fields[plyers]=name', 'fields[plyers]', 'Unknown type "plyers". Did you mean "players"?'],
    ['/players?includes=skills', 'includes', 'Unknown query parameter "includes". Did you mean "include"?'],
    ['/players?myOption=', 'myOption', expect.stringContaining('Unknown query parameter')],
    ['/players?page[cursor]=1', 'page[cursor]', expect.stringContaining('Unknown query parameter')],
  ])('MUST answer 400 to %s', async (path, parameter, detail) => {
    const { jsonapi } = await start();
    expect(await jsonapi('GET', path)).toMatchObject({
      status: 400,
      body: { errors: [{ status: '400', detail, source: { parameter } }] },
    });
  });
});

describe('writing', () => {
  test('MUST answer 201 with the resource, and a Location that is its self link', async () => {
    const { jsonapi, url } = await start();
    const { status, headers, body } = await jsonapi(
      'POST',
      '/teams?include=players',
      team({ relationships: { players: { data: identifiers('players', 3) } } }),
    );
    expect([status, headers.location, body.data.links.self]).toEqual([
      201,
      `${url}/jsonapi/teams/2`,
      `${url}/jsonapi/teams/2`,
    ]);
    expect(idsOf(body.included)).toEqual([3]);
  });

  test('MUST answer 403 to an id that the client made', async () => {
    const { jsonapi } = await start();
    expect(await jsonapi('POST', '/teams', team({ id: '550e8400-e29b-41d4-a716-446655440000' }))).toMatchObject({
      status: 403,
      body: { errors: [{ source: { pointer: '/data/id' } }] },
    });
  });

  test('MUST answer 409 to the wrong type or id', async () => {
    const { jsonapi } = await start();
    for (const [answer, pointer] of [
      [await jsonapi('POST', '/teams', team({ type: 'team' })), '/data/type'],
      [await jsonapi('PATCH', '/teams/1', team({ type: 'players', id: '1' })), '/data/type'],
      [await jsonapi('PATCH', '/teams/1', team({ id: '2' })), '/data/id'],
      [await jsonapi('POST', '/teams/1/relationships/players', { data: identifiers('skills', 1) }), '/data/0/type'],
    ]) {
      expect([answer.status, pointers(answer)]).toEqual([409, [pointer]]);
    }
  });

  test('MUST answer 404 to a missing resource, or a reference to one, and MUST NOT write in part', async () => {
    const { jsonapi, admin, everything } = await start();
    const before = await everything();
    const relationships = { players: { data: identifiers('players', 3, 9) } };
    const skill = {
      type: 'skills',
      attributes: { skill: 'speed', value: 1 },
      relationships: { player: { data: { type: 'players', id: '9' } } },
    };
    for (const [answer, pointer] of [
      [await jsonapi('POST', '/teams', team({ relationships })), '/data/relationships/players/data/1'],
      [await jsonapi('PATCH', '/teams/1', team({ id: '1', relationships })), '/data/relationships/players/data/1'],
      [await jsonapi('POST', '/teams/1/relationships/players', relationships.players), '/data/1'],
      [await jsonapi('POST', '/skills', { data: skill }), '/data/relationships/player/data'],
      [await jsonapi('PATCH', '/teams/9', team({ id: '9' }))],
      [await jsonapi('DELETE', '/teams/9', undefined, admin)],
    ]) {
      expect([answer.status, answer.body.errors[0].source?.pointer]).toEqual([404, pointer]);
    }
    expect(await everything()).toEqual(before);
  });

  test('MUST keep the attributes and relationships that an update leaves out, and answer 200 with the resource', async () => {
    const { jsonapi } = await start();
    const { status, body } = await jsonapi('PATCH', '/players/1', {
      data: { type: 'players', id: '1', attributes: { name: 'Bea' } },
    });
    expect(status).toBe(200);
    expect(body.data).toMatchObject({
      attributes: { name: 'Bea', position: 'defender', ratings: { speed: 80, attack: 60 }, version: 2 },
      relationships: { teams: { data: identifiers('teams', 1) } },
    });
  });

  test('MUST answer 204 to a deletion', async () => {
    const { jsonapi, admin } = await start();
    expect(await jsonapi('DELETE', '/teams/1', undefined, admin)).toMatchObject({ status: 204, text: '' });
    expect((await jsonapi('GET', '/teams/1')).status).toBe(404);
  });

  test('MUST ignore @-members, and members that it does not know', async () => {
    const { jsonapi } = await start();
    const attributes = { '@type': 'Person', name: 'Di', position: 'forward', ratings: { '@id': 'x', speed: 1 } };
    const data = { type: 'players', attributes, relationships: { '@note': 1 }, extra: 1 };
    expect((await jsonapi('POST', '/players', { '@context': 'x', other: 1, data })).status).toBe(201);
  });

  test('MUST point errors at something that the document has', async () => {
    const { jsonapi } = await start();
    for (const [body, status, expected] of [
      [{}, 400, ['']],
      [{ data: [] }, 400, ['/data']],
      [{ data: {} }, 400, ['/data']],
      [{ data: { type: 'teams' } }, 422, ['/data']],
      [{ data: { type: 'teams', name: 'A' } }, 400, ['/data/name']],
      [team({ attributes: {} }), 422, ['/data/attributes']],
      [team({ attributes: { name: 'A', 'a/b~c': 1 } }), 422, ['/data/attributes/a~1b~0c']],
      [team({ relationships: { players: {} } }), 400, ['/data/relationships/players']],
      [team({ relationships: { players: { data: null } } }), 400, ['/data/relationships/players/data']],
    ]) {
      const answer = await jsonapi('POST', '/teams', body);
      expect([answer.status, pointers(answer)]).toEqual([status, expected]);
    }
    expect((await jsonapi('POST', '/teams', '{"data":')).status).toBe(400);
  });
});

describe('HTTP', () => {
  test('MUST answer 405 with Allow, and OPTIONS with the same', async () => {
    const { jsonapi } = await start();
    for (const [path, allow] of [
      ['', 'GET, HEAD, OPTIONS'],
      ['/picks', 'GET, HEAD, OPTIONS'],
      ['/teams', 'GET, HEAD, POST, OPTIONS'],
      ['/teams/1/players', 'GET, HEAD, OPTIONS'],
      ['/operations', 'POST, OPTIONS'],
    ]) {
      expect(await jsonapi('PATCH', path, team())).toMatchObject({ status: 405, headers: { allow } });
      expect(await jsonapi('OPTIONS', path)).toMatchObject({ status: 204, headers: { allow } });
    }
  });

  test('MUST answer HEAD as GET without the body', async () => {
    const { jsonapi } = await start();
    const { etag, 'content-length': length } = (await jsonapi('GET', '/players')).headers;
    expect(await jsonapi('HEAD', '/players')).toMatchObject({
      status: 200,
      text: '',
      headers: { etag, 'content-length': length },
    });
  });
});
