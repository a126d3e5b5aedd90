import { JsonApi as Grivet } from '@muellerbbm-vas/grivet';
import { JSONAPISerializers, JSONAPISource } from '@orbit/jsonapi';
import { RecordKeyMap, RecordSchema } from '@orbit/records';
import { buildSerializerSettingsFor } from '@orbit/serializers';
import DevourModule from 'devour-client';
import { Jsona } from 'jsona';
import Kitsu from 'kitsu';
import { expect, test } from 'vitest';
import { idsOf } from '../support/api.js';
import { startServer } from '../support/server.js';

const Devour = DevourModule.default ?? DevourModule;
const names = (resources) => resources.map((each) => each.name ?? each.attributes.name);
const DI = { name: 'Di', position: 'forward', ratings: { attack: 90 } };

/** Ana and Bo are on the Reds, where Ana wears 7. Cy is on no team. */
async function start() {
  const server = await startServer();
  await server.addPlayers({ name: 'Ana', speed: 80, attack: 60 }, { name: 'Bo' }, { name: 'Cy' });
  await server.addTeam('Reds', [1, 2]);
  await server.data('mutation { updateMembership(id: 1, input: { number: 7, skill: SPEED }) { id } }');

  /** Runs a fetch-then-save that renames Ana and the Reds, and expects that to be the only change. */
  async function expectOnlyRenames(work) {
    const expected = await server.everything();
    await work();
    for (const [node, name] of [
      [expected.players.nodes[0], 'Anna'],
      [expected.teams.nodes[0], 'Blues'],
    ]) {
      Object.assign(node, { name, version: node.version + 1, updatedAt: expect.any(String) });
    }
    expect(await server.everything()).toEqual(expected);
  }
  const squad = async () =>
    (await server.get('/teams/1/relationships/players')).data.map(({ id, meta }) => [Number(id), meta.number]);
  const exists = async (path) => (await server.jsonapi('GET', path)).status === 200;
  return { ...server, root: `${server.url}/jsonapi`, expectOnlyRenames, squad, exists };
}

test('kitsu', async () => {
  const { root, admin, expectOnlyRenames, squad, exists } = await start();
  const api = new Kitsu({ baseURL: root, headers: admin, axiosOptions: { proxy: false } });

  const page = await api.get('players', {
    params: { include: 'skills,teams', sort: '-name', page: { size: 2, number: 2 } },
  });
  expect([
    names(page.data),
    page.meta.total,
    page.data[0].skills.data[1].value,
    names(page.data[0].teams.data),
  ]).toEqual([['Ana'], 3, 60, ['Reds']]);
  expect(idsOf((await api.get('players', { params: { include: '', filter: { id: [1, 3] } } })).data)).toEqual([1, 3]);

  await expectOnlyRenames(async () => {
    await api.patch('players', {
      ...(await api.get('players/1', { params: { include: 'skills' } })).data,
      name: 'Anna',
    });
    await api.patch('teams', { ...(await api.get('teams/1')).data, name: 'Blues' });
  });

  const { data: di } = await api.post('players', DI);
  await api.patch('teams', { id: 1, players: { data: [{ type: 'players', id: 1 }, di] } });
  expect(await squad()).toEqual([
    [1, 7],
    [4, null],
  ]);
  await api.request({ method: 'POST', url: 'teams/1/relationships/players', type: 'players', body: [{ id: '3' }] });
  expect(await squad()).toEqual([
    [1, 7],
    [4, null],
    [3, null],
  ]);
  await api.delete('players', di.id);
  expect(await exists('/players/4')).toBe(false);
});

test('devour-client', async () => {
  const { root, admin, expectOnlyRenames, squad, exists } = await start();
  const api = new Devour({ apiUrl: root, logger: false, bearer: admin.authorization.slice(7) });
  const many = (type) => ({ jsonApi: 'hasMany', type });
  api.define('player', {
    name: '',
    position: '',
    ratings: {},
    version: 0,
    skills: many('skills'),
    teams: many('teams'),
    memberships: many('memberships'),
  });
  api.define('team', { name: '', version: 0, players: many('players'), memberships: many('memberships') });
  api.define('skill', { skill: '', value: 0 });
  api.define('membership', { skill: '', number: 0 });

  const page = await api.findAll('player', {
    include: ['skills'],
    fields: { players: ['name', 'skills'] },
    filter: { name: '' },
    sort: '-name',
    page: { size: 2, number: 2 },
  });
  expect([names(page.data), page.meta.total, page.data[0].skills[1].value]).toEqual([['Ana'], 3, 60]);

  await expectOnlyRenames(async () => {
    await api.update('player', { ...(await api.find('player', 1)).data, name: 'Anna' });
    await api.update('team', { ...(await api.find('team', 1, { include: 'players' })).data, name: 'Blues' });
  });

  const { data: di } = await api.create('player', DI);
  await api.update('team', { id: 1, players: [{ id: 1 }, di] });
  expect(await squad()).toEqual([
    [1, 7],
    [4, null],
  ]);
  await api.destroy('player', di.id);
  expect(await exists('/players/4')).toBe(false);
});

test('@orbit/jsonapi', async () => {
  const { root, admin, expectOnlyRenames, squad, exists } = await start();
  const keys = { remoteId: {} };
  const schema = new RecordSchema({
    models: {
      player: {
        keys,
        attributes: { name: {}, position: {}, ratings: {}, version: {}, createdAt: { type: 'datetime' } },
        relationships: { skills: { kind: 'hasMany', type: 'skill' }, teams: { kind: 'hasMany', type: 'team' } },
      },
      skill: { keys, attributes: { skill: {}, value: {} } },
      team: {
        keys,
        attributes: { name: {}, version: {} },
        relationships: { players: { kind: 'hasMany', type: 'player' } },
      },
    },
  });
  const source = new JSONAPISource({
    schema,
    keyMap: new RecordKeyMap(),
    host: root,
    defaultFetchSettings: { headers: admin },
    serializerSettingsFor: buildSerializerSettingsFor({
      settingsByType: {
        [JSONAPISerializers.ResourceType]: {
          serializationOptions: { inflectors: ['pluralize'] },
          deserializationOptions: { inflectors: ['singularize'] },
        },
      },
    }),
  });

  const page = await source.query((q) => q.findRecords('player').sort('-name').page({ offset: 2, limit: 2 }), {
    include: ['skills'],
    fields: { player: ['name', 'skills'] },
    fullResponse: true,
  });
  expect([names(page.data), page.details[0].document.included.length]).toEqual([['Ana'], 2]);

  const [ana, bo, cy] = await source.query((q) => q.findRecords('player'));
  const [reds] = await source.query((q) => q.findRecords('team').filter({ attribute: 'name', value: 'Reds' }));
  await expectOnlyRenames(async () => {
    await source.update((t) => t.updateRecord({ ...ana, attributes: { ...ana.attributes, name: 'Anna' } }));
    await source.update((t) => t.updateRecord({ ...reds, attributes: { ...reds.attributes, name: 'Blues' } }));
  });

  const di = await source.update((t) => t.addRecord({ type: 'player', attributes: DI }));
  await source.update((t) => [
    t.addToRelatedRecords(reds, 'players', di),
    t.removeFromRelatedRecords(reds, 'players', bo),
  ]);
  expect(await squad()).toEqual([
    [1, 7],
    [4, null],
  ]);
  await source.update((t) => t.replaceRelatedRecords(reds, 'players', [ana, cy]));
  expect(await squad()).toEqual([
    [1, 7],
    [3, null],
  ]);
  await source.update((t) => t.removeRecord(di));
  expect(await exists('/players/4')).toBe(false);
});

test('jsona', async () => {
  const { get, jsonapi, admin, expectOnlyRenames, squad, exists } = await start();
  const jsona = new Jsona();
  const load = async (path) => jsona.deserialize(await get(path));
  const save = async (method, path, stuff) => {
    const { body } = await jsonapi(method, path, jsona.serialize({ stuff }));
    expect(body.errors).toBeUndefined();
    return jsona.deserialize(body);
  };

  const page = await load('/players?include=skills,teams.players&sort=-name&page[size]=2&page[number]=2');
  expect([names(page), page[0].skills[1].value, names(page[0].teams[0].players)]).toEqual([['Ana'], 60, ['Ana', 'Bo']]);

  await expectOnlyRenames(async () => {
    await save('PATCH', '/players/1', { ...(await load('/players/1?include=skills')), name: 'Anna' });
    await save('PATCH', '/teams/1', { ...(await load('/teams/1')), name: 'Blues' });
  });

  const di = await save('POST', '/players', { type: 'players', ...DI });
  const team = await load('/teams/1?include=players');
  await save('PATCH', '/teams/1', { ...team, players: [team.players[0], di] });
  expect(await squad()).toEqual([
    [1, 7],
    [4, null],
  ]);
  await jsonapi('DELETE', di.links.self, undefined, admin);
  expect(await exists('/players/4')).toBe(false);
});

test('@muellerbbm-vas/grivet', async () => {
  const { root } = await start();
  const context = { getDocument: async (url) => (await fetch(url)).json() };

  const entry = await Grivet.Document.fromURL(new URL(root), context);
  const [reds] = await entry.resource.relatedResources.teams;
  const [ana] = (await reds.relatedDocuments.players).resources;
  const skills = (await ana.relatedDocuments.skills).resources;
  expect([
    ana.attributes.name,
    skills[1].attributes.value,
    (await skills[0].relatedDocuments.player).resource.id,
  ]).toEqual(['Ana', 60, '1']);

  const first = await Grivet.Document.fromURL(new URL(`${root}/players?include=skills&page[size]=2`), context);
  expect(await first.resources[0].relatedResources.skills).toHaveLength(2);
  const second = await Grivet.Document.fromURL(new URL(first.rawData.links.next), context);
  expect(names(second.resources)).toEqual(['Cy']);
});
