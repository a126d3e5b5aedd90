import { describe, expect, test } from 'vitest';
import { idsOf, range } from '../support/api.js';
import { query } from '../support/database.js';
import { unnamedChildrenOf } from '../support/entities.js';
import { startServer } from '../support/server.js';

const listIds = async ({ data }, args, field = 'players') =>
  idsOf((await data(`{ ${field}(${args}) { nodes { id } } }`))[field].nodes);

test('every relationship can be followed', async () => {
  const { data, addPlayers, addTeam } = await startServer();
  await addPlayers({ name: 'Ana', speed: 80, attack: 60 }, { name: 'Bo' });
  await addTeam('Reds', [2, 1]);
  expect(
    await data(`{
      player(id: 1) { ratings { speed attack stamina } skills { skill value } teams { name players { name } } memberships { id } }
      skill(id: 2) { skill player { name } }
      membership(id: 1) { skill number team { name } player { name } }
    }`),
  ).toEqual({
    player: {
      ratings: { speed: 80, attack: 60, stamina: null },
      skills: [
        { skill: 'SPEED', value: 80 },
        { skill: 'ATTACK', value: 60 },
      ],
      teams: [{ name: 'Reds', players: [{ name: 'Bo' }, { name: 'Ana' }] }],
      memberships: [{ id: '2' }],
    },
    skill: { skill: 'ATTACK', player: { name: 'Ana' } },
    membership: { skill: null, number: null, team: { name: 'Reds' }, player: { name: 'Bo' } },
  });
});

test('an id that no row has gives null', async () => {
  const { data } = await startServer();
  for (const id of ['1', 'abc', '6749308768', '99999999999999999999', '']) {
    const found = await data(
      'query ($id: ID!) { player(id: $id) { id } skill(id: $id) { id } team(id: $id) { id } membership(id: $id) { id } }',
      { id },
    );
    expect(found).toEqual({ player: null, skill: null, team: null, membership: null });
  }
});

describe('filters', () => {
  test('combine operators, relationships, and, or and not', async () => {
    const server = await startServer();
    await server.addPlayers(
      { speed: 80 },
      { position: 'forward', speed: 90 },
      { attack: 5 },
      { position: 'midfielder', speed: 10 },
    );
    await server.addTeam('A', [1, 2]);
    await server.addTeam('B', [2]);
    for (const [filter, ids] of [
      ['{ position: { eq: DEFENDER }, ratings: { speed: { gte: 80 } } }', [1]],
      ['{ ratings: { speed: { ne: 80 } } }', [2, 3, 4]],
      ['{ ratings: { speed: { notIn: [80, 90] } } }', [3, 4]],
      ['{ not: { ratings: { speed: { gt: 50 } } } }', [3, 4]],
      ['{ ratings: { speed: { isNull: true } } }', [3]],
      ['{ ratings: { speed: { eq: null } } }', [3]],
      ['{ or: [{ position: { eq: FORWARD } }, { ratings: { attack: { lt: 10 } } }] }', [2, 3]],
      ['{ teams: { eq: 1 } }', [1, 2]],
      ['{ teams: { ne: 2 } }', [1, 3, 4]],
      ['{ teams: { isNull: true } }', [3, 4]],
      ['{ id: { in: [] } }', []],
      ['{ id: { notIn: [] } }', [1, 2, 3, 4]],
      ['{ id: { in: ["abc", "2", "99999999999999999999"] } }', [2]],
      ['{ id: { lt: "99999999999999999999", gt: 2 } }', [3, 4]],
      ['{ position: { in: [] } }', []],
      ['{ or: [] }', []],
      ['{ createdAt: { gt: "2020-01-01", lt: "2999-01-01T00:00:00+02:00" }, name: { contains: null } }', [1, 2, 3, 4]],
    ]) {
      expect(await listIds(server, `filter: ${filter}`), filter).toEqual(ids);
    }
  });

  test('searching takes wildcards as plain characters', async () => {
    const server = await startServer();
    for (const name of ['U_21', 'U-21', '100% FC', '100 Club', 'Go!', 'a\\b']) await server.addTeam(name);
    for (const [text, ids] of [
      ['U_2', [1]],
      ['100%', [3]],
      ['!', [5]],
      ['\\', [6]],
    ]) {
      expect(await listIds(server, `filter: { name: { contains: ${JSON.stringify(text)} } }`, 'teams')).toEqual(ids);
    }
  });

  test('searching ignores case and accents, and eq is exact', async () => {
    const server = await startServer();
    await server.addPlayers({ name: 'Émile Öztürk' }, { name: 'Søren Łukasz Đorđe Weiß Yıldız' }, { name: 'ΟΔΥΣΣΕΑΣ' });
    for (const [condition, ids] of [
      ['contains: "EMILE"', [1]],
      ['contains: "öztürk"', [1]],
      ['startsWith: "e\\u0301m"', [1]],
      ['endsWith: "TURK"', [1]],
      ['contains: "soren lukasz dorde weiss yildiz"', [2]],
      ['startsWith: "οδύς"', [3]],
      ['eq: "émile öztürk"', []],
      ['eq: "Émile Öztürk"', [1]],
      ['eq: "\\u0000"', []],
    ]) {
      expect(await listIds(server, `filter: { name: { ${condition} } }`), condition).toEqual(ids);
    }
  });
});

describe('sorting and paging', () => {
  test('names sort without case or accents, whatever the locale, and ties go to the lower id', async () => {
    const server = await startServer();
    await server.addPlayers(
      ...['Zoe', 'émile', 'Ørn', 'adam', 'Emile', 'a b', 'Ab', 'Ängel'].map((name) => ({ name })),
    );
    expect(await listIds(server, 'sort: [NAME_ASC]')).toEqual([6, 7, 4, 8, 2, 5, 3, 1]);
    expect(await listIds(server, 'sort: [NAME_DESC]')).toEqual([1, 3, 2, 5, 8, 4, 7, 6]);
  });

  test('nulls come last in both directions', async () => {
    const server = await startServer();
    await server.addPlayers({ attack: 1 }, { speed: 10 }, { position: 'forward', speed: 20 });
    expect(await listIds(server, 'sort: [RATINGS_SPEED_ASC]')).toEqual([2, 3, 1]);
    expect(await listIds(server, 'sort: [RATINGS_SPEED_DESC]')).toEqual([3, 2, 1]);
  });

  test('every sort value of every collection works', async () => {
    const server = await startServer();
    await server.addPlayers({}, {});
    await server.addTeam('A', [1, 2]);
    for (const type of ['Player', 'Skill', 'Team', 'Membership', 'DeletedPlayer', 'DeletedTeam']) {
      const field = `${type[0].toLowerCase()}${type.slice(1)}s`;
      for (const { name } of (await server.data(`{ __type(name: "${type}Sort") { enumValues { name } } }`)).__type
        .enumValues) {
        const all = await listIds(server, `sort: [${name}]`, field);
        const { endCursor } = (
          await server.data(`{ list: ${field}(sort: [${name}], first: 1) { pageInfo { endCursor } } }`)
        ).list.pageInfo;
        expect(await listIds(server, `sort: [${name}], after: ${JSON.stringify(endCursor)}`, field)).toEqual(
          all.slice(1),
        );
      }
    }
  });

  test('a connection pages forwards, backwards and by offset', async () => {
    const { data, addManyPlayers } = await startServer();
    await addManyPlayers(60);
    const page = async (args) => {
      const { players } = await data(
        `{ players(${args}) { totalCount edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`,
      );
      return { ids: idsOf(players.edges.map(({ node }) => node)), total: players.totalCount, ...players.pageInfo };
    };
    const first = await page('filter: {}');
    expect(first).toMatchObject({ ids: range(50), total: 60, hasNextPage: true, hasPreviousPage: false });
    expect(await page(`after: "${first.endCursor}"`)).toMatchObject({
      ids: range(10, 51),
      hasNextPage: false,
      hasPreviousPage: true,
    });
    expect(await page('last: 2')).toMatchObject({ ids: [59, 60], hasNextPage: false, hasPreviousPage: true });
    expect(await page(`last: 2, before: "${first.endCursor}"`)).toMatchObject({ ids: [48, 49], hasNextPage: true });
    expect(await page(`after: "${first.startCursor}", before: "${first.endCursor}"`)).toMatchObject({
      ids: range(48, 2),
    });
    expect(await page('first: 2, offset: 57')).toMatchObject({
      ids: [58, 59],
      hasNextPage: true,
      hasPreviousPage: true,
    });
    expect(await page('first: 0')).toMatchObject({ ids: [], hasNextPage: true, startCursor: null });
  });

  test('bad paging names its argument and value', async () => {
    const { graphql, data, addPlayers } = await startServer();
    await addPlayers({});
    const { endCursor } = (await data('{ players { pageInfo { endCursor } } }')).players.pageInfo;
    for (const [args, extensions] of [
      ['first: -1', { code: 'BAD_USER_INPUT', field: 'first', value: -1 }],
      ['first: 1, last: 1', { code: 'BAD_USER_INPUT', field: 'first' }],
      ['first: 501', { code: 'LIMIT_EXCEEDED', details: { limit: 500 } }],
      ['after: "nonsense"', { code: 'BAD_USER_INPUT', field: 'after', value: 'nonsense' }],
      [`sort: [NAME_ASC], before: "${endCursor}"`, { code: 'BAD_USER_INPUT', field: 'before' }],
    ]) {
      expect((await graphql(`{ players(${args}) { nodes { id } } }`)).body.errors).toMatchObject([{ extensions }]);
    }
  });
});

test('the number of statements does not grow with the number of rows', async () => {
  const { data, get, addManyPlayers, addTeam, statements } = await startServer();
  await addManyPlayers(200);
  for (const n of range(20, 0)) await addTeam(`Team ${n}`, range(10, n * 10 + 1));
  // JSON:API reads the linkage of every relationship.
  const [ofPlayers, ofTeams] = ['Player', 'Team'].map((name) => unnamedChildrenOf(name).length);
  for (const size of [2, 20]) {
    const cost = (text) => statements(() => data(text));
    expect(
      await cost(`{ players(first: ${size * 10}) { nodes { skills { value player { name } } ratings { speed } } } }`),
    ).toBe(1);
    expect(
      await cost(`{ teams(first: ${size}) { totalCount nodes { memberships { player { skills { value } } } } } }`),
    ).toBe(3);
    expect(
      await cost(`{ players(first: ${size * 10}) { nodes { teams { players { memberships { team { name } } } } } } }`),
    ).toBeLessThanOrEqual(5);
    expect(
      await cost(
        `{ ${range(size)
          .map((id) => `p${id}: player(id: ${id}) { name }`)
          .join(' ')} }`,
      ),
    ).toBe(1);
    expect(await statements(() => get(`/players?page[size]=${size * 10}&include=skills`))).toBe(3 + ofPlayers);
    expect(
      await statements(() => get(`/teams?page[size]=${size}&include=players.teams.players.teams.players.skills`)),
    ).toBe(4 + ofPlayers + ofTeams);
  }
});

test('a query gives the same answer before and after it is compiled', async () => {
  const { graphql, addPlayers } = await startServer();
  await addPlayers({ name: 'Ana' }, { name: 'Bo', position: 'forward' });
  const text = `query ($filter: PlayerFilter, $first: Int = 5, $sort: [PlayerSort!]) {
    players(filter: $filter, first: $first, sort: $sort) { nodes { __typename ...Parts } }
  } fragment Parts on Player { id position createdAt skills { skill } }`;
  const variables = [
    { filter: { or: [{ position: { in: 'FORWARD' } }, { not: { id: { eq: 1 } } }], createdAt: { gt: '2020-01-01' } } },
    { sort: 'NAME_DESC', first: null, filter: { not: { not: { ratings: { attack: { eq: null } } } } } },
    { first: 501 },
    { filter: { position: { eq: 'GOALIE' } } },
  ];
  for (const [index, each] of variables.entries()) {
    const own = `${text} # ${index}`;
    const { body } = await graphql(own, each);
    for (const _run of range(4)) expect((await graphql(own, each)).body).toEqual(body);
  }
});

test('an unexpected error is logged, and masked on every surface', async () => {
  const { graphql, rest, jsonapi, logs, databaseUrl } = await startServer();
  await query(databaseUrl, 'ALTER TABLE players RENAME TO misplaced');
  const answers = [
    await graphql('{ players { nodes { id } } }'),
    await graphql('mutation { createPlayer(input: { name: "A", position: FORWARD, ratings: { speed: 1 } }) { id } }'),
    await rest('GET', '/player/1'),
    await jsonapi('GET', '/players'),
  ];
  for (const { status, text, headers } of answers) {
    expect(status).toBe(500);
    expect(text).toContain('Unexpected error.');
    expect(text).not.toMatch(/exist|no such|prisma/i);
    const logged = logs.filter(({ requestId, err }) => requestId === headers['x-request-id'] && err);
    expect(logged).toMatchObject([{ err: { message: expect.stringContaining('players') } }]);
  }
});

test('a variable inside a literal may be left out, or null, however often the query is run', async () => {
  const { graphql, addPlayers } = await startServer();
  await addPlayers({ name: 'Ana' }, { name: 'Bo' });
  const text = `query ($name: String, $sort: PlayerSort = NAME_DESC) {
    players(filter: { name: { eq: $name } }, sort: [$sort]) { totalCount }
  }`;
  for (const _run of range(4)) {
    expect((await graphql(text)).body).toEqual({ data: { players: { totalCount: 2 } } });
    expect((await graphql(text, { name: 'Bo' })).body).toEqual({ data: { players: { totalCount: 1 } } });
    expect((await graphql(text, { sort: null })).body.errors[0].extensions.code).toBe('BAD_USER_INPUT');
  }
});

test('conditions that test nothing count against the limit too', async () => {
  const { graphql } = await startServer();
  for (const idle of [{ name: {} }, { name: { contains: null } }, { and: [] }]) {
    const { body } = await graphql('query ($filter: PlayerFilter) { players(filter: $filter) { totalCount } }', {
      filter: { or: Array(1500).fill(idle) },
    });
    expect(body.errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  }
});
