// `tags` and `available` as attributes. attributes.test.ts takes them through what every attribute does.

import { expect, test } from 'vitest';
import { idsOf, range } from '../support/api.js';
import { startServer } from '../support/server.js';

const CREATE = `mutation ($tags: [String!]) {
  createPlayer(input: { name: "Ana", position: DEFENDER, ratings: { speed: 1 }, tags: $tags }) { available tags }
}`;

test('a new player is available and has no tags, and tags keep their order and case', async () => {
  const { data } = await startServer();
  expect((await data(CREATE)).createPlayer).toEqual({ available: true, tags: [] });
  expect((await data(CREATE, { tags: [' Under \t 10s ', 'F', 'A', 'Å', '😀'.repeat(50)] })).createPlayer.tags).toEqual([
    'Under 10s',
    'F',
    'A',
    'Å',
    '😀'.repeat(50),
  ]);
});

test('bad tags are refused, with the reason', async () => {
  const { graphql, everything } = await startServer();
  const before = await everything();
  for (const [tags, reason] of [
    [['Équipe', 'e\u0301QUIPE '], 'each tag once, in any letter case'],
    [[' '], '1 to 50 characters'],
    [['x'.repeat(51)], '1 to 50 characters'],
    [['a\0b'], 'no control characters'],
    [range(21).map(String), '20 tags at most'],
  ])
    expect((await graphql(CREATE, { tags })).body.errors).toMatchObject([
      { message: expect.stringContaining(reason), extensions: { code: 'BAD_USER_INPUT', field: 'tags' } },
    ]);
  expect(await everything()).toEqual(before);
});

test('a filter matches any whole tag, in any letter case', async () => {
  const { addPlayers, data, get } = await startServer();
  await addPlayers(
    { tags: ['F', 'guest'] },
    { tags: ['f'], available: false },
    { tags: ['Straße', 'ΝΈΟΣ', 'a"b\\%', '7'] },
    { tags: ['FF', 'a, b'] },
    {},
  );
  const QUERY = 'query ($filter: PlayerFilter) { players(filter: $filter) { nodes { id } } }';
  for (const [filter, ids] of [
    [{ tags: { in: ['f'] } }, [1, 2]],
    [{ tags: { in: ['GUEST', 'ff', 'nobody', '\0'] } }, [1, 4]],
    [{ tags: { eq: 'STRASSE' } }, [3]],
    [{ tags: { eq: 'νέος' } }, [3]],
    [{ tags: { eq: 'A"B\\%' } }, [3]],
    [{ tags: { eq: '7' } }, [3]],
    [{ tags: { in: ['νεος', '%', 'gue', '7.0', '\0'] } }, []],
    [{ tags: { in: [] } }, []],
    [{ tags: { notIn: ['F'] } }, [3, 4, 5]],
    [{ tags: { isNull: true } }, [5]],
    [{ and: [{ tags: { eq: 'F' } }, { tags: { eq: 'guest' } }] }, [1]],
    [{ available: { eq: false } }, [2]],
    [{ available: { ne: false }, tags: { eq: 'F' } }, [1]],
    [{ available: { in: [true, false] } }, [1, 2, 3, 4, 5]],
  ])
    expect(idsOf((await data(QUERY, { filter })).players.nodes), JSON.stringify(filter)).toEqual(ids);

  for (const [query, ids] of [
    ['filter[tags]=f&filter[available]=true', [1]],
    ['filter[tags]=GUEST&filter[tags]=A, B', [1, 4]],
    ['filter=tags:F,available:false', [2]],
  ])
    expect(idsOf((await get(`/players?${query}`)).data), query).toEqual(ids);
});

test('sorts and their cursors interleave the available players with the others', async () => {
  const { addPlayers, walk } = await startServer();
  const drafts = range(30).map((id) => ({
    position: ['defender', 'forward'][id % 2],
    speed: (id * 7) % 5,
    available: id % 3 > 0,
  }));
  await addPlayers(...drafts);
  for (const [sort, sign] of [
    ['-ratings.speed', -1],
    ['ratings.speed', 1],
    ['-overall', -1],
    ['overall', 1],
  ])
    for (const available of [[true, false], [true], [false]]) {
      const expected = range(30)
        .filter((id) => available.includes(drafts[id - 1].available))
        .sort((a, b) => sign * (drafts[a - 1].speed - drafts[b - 1].speed));
      const filter = available.length === 1 ? `&filter[available]=${available}` : '';
      const pages = await walk(`/players?sort=${sort}&page[after]=&page[size]=4${filter}`);
      const backwards = await walk(pages.at(-1).links.self, 'prev');
      for (const each of [pages, backwards.toReversed()])
        expect(
          each.flatMap(({ data }) => idsOf(data)),
          sort + filter,
        ).toEqual(expected);
    }
});

test.each(['classic', 'football'])('in %s, /api shows neither, and its writes leave both alone', async (sport) => {
  const { addPlayers, setSport, rest, get } = await startServer();
  await setSport(sport);
  await addPlayers({ available: false, tags: ['F'] });
  const player = { name: 'Bo', position: 'forward', playerSkills: [{ skill: 'speed', value: 1 }] };
  const responses = [
    await rest('PUT', '/player/1', player),
    await rest('PUT', '/player/1', { ...player, available: true, tags: 5 }),
    await rest('POST', '/player', { ...player, available: false, tags: ['F'] }),
    await rest('GET', '/player/1'),
  ];
  for (const { body } of responses) expect(Object.keys(body)).toEqual(['id', 'name', 'position', 'playerSkills']);
  expect((await get('/players')).data.map(({ attributes }) => attributes)).toMatchObject([
    { name: 'Bo', available: false, tags: ['F'] },
    { available: true, tags: [] },
  ]);
});

test('a restored player is still left out of picks', async () => {
  const { addPlayers, data, get } = await startServer();
  await addPlayers({ speed: 90, available: false }, { speed: 10 });
  await data('mutation { deletePlayer(id: 1) restorePlayer(id: 1) { id } }');
  expect(idsOf((await get('/picks?filter[requirements]=defender:speed:1&include=player')).included)).toEqual([2]);
});

test('an export has each column only if some player needs it, and a tag stays text', async () => {
  const { addPlayers, http, setSport } = await startServer();
  const lines = async () => (await http('GET', '/export/players.csv')).text.trim().split('\r\n');
  const SKILLS = 'defense,attack,speed,strength,stamina';
  await addPlayers({ name: 'Ana' });
  expect((await lines())[0]).toBe(`id,name,position,${SKILLS}`);
  await addPlayers({ name: 'Bo', tags: ['=1+1', 'a;b'] });
  expect((await lines())[0]).toBe(`id,name,position,tags,${SKILLS}`);
  await addPlayers({ name: 'Cy', available: false });
  expect(await lines()).toEqual([
    `id,name,position,available,tags,${SKILLS}`,
    '1,Ana,defender,yes,,,,50,,',
    `2,Bo,defender,yes,"'=1+1; ""a;b""",,,50,,`,
    '3,Cy,defender,no,,,,50,,',
  ]);

  await setSport({ skills: [{ name: 'speed' }, { name: 'available' }], formations: [] });
  expect((await lines())[0]).toBe('id,name,position,available_,tags,speed,available');
});

test.each(['', '?adopt'])('importing an export with "%s" changes no tag and no availability', async (options) => {
  const { addPlayers, http, importCsv } = await startServer();
  const lists = [['none'], ['-'], ['7'], ['=1+1', 'a;b'], ['a, b'], ['m/f'], ['"x"', "'+y"], []];
  await addPlayers(...lists.map((tags, at) => ({ name: `Player ${at}`, tags, available: at % 2 === 0 })));
  const { text } = await http('GET', '/export/players.csv');
  expect((await importCsv(text, options)).body).toMatchObject({ updated: 0, unchanged: lists.length });
});
