// Driven by the schema: a field added to a player's input is taken through everything here with no edit to this file.

import { join } from 'node:path';
import { getNamedType, isInputObjectType, isRequiredInputField } from 'graphql';
import { expect, test } from 'vitest';
import { PLAYER_ATTRIBUTES } from '../../src/domain/attributes.js';
import { createSchema } from '../../src/graphql/schema.js';
import { shippedSport } from '../../src/sports/shipped.js';
import { SQLITE } from '../../src/store/database/dialect.js';
import { PLAYERS } from '../../src/store/entities.js';
import { tableSourceOf } from '../../src/store/read/collections.js';
import { compileFilter } from '../../src/store/read/filter.js';
import { freshDatabase, scratchFolder } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { valuesOf } from '../support/samples.js';
import { startServer } from '../support/server.js';

const schema = createSchema(shippedSport('basketball'));
const writable = Object.values(schema.getType('CreatePlayerInput').getFields());
const isRelationship = ({ name }) =>
  getNamedType(schema.getType('Player').getFields()[name].type).getFields?.().id !== undefined;
const ATTRIBUTES = writable.filter((field) => !isRelationship(field));

const attributesAt = (index) => Object.fromEntries(ATTRIBUTES.map(({ name, type }) => [name, valuesOf(type)[index]]));
const [LESSER, GREATER] = [attributesAt(0), attributesAt(1)];

async function start(variables) {
  const server = await startServer(variables);
  const write = async (method, id, attributes) => {
    const { body } = await server.jsonapi(method, `/players/${id ?? ''}`, {
      data: { type: 'players', id, attributes },
    });
    expect(body.errors).toBeUndefined();
    return body.data.attributes;
  };
  const stored = async (query = '') => (await server.get(`/players?${query}`)).data.map(({ attributes }) => attributes);
  return { ...server, write, stored };
}

async function withTwoPlayers() {
  const server = await start();
  await server.setSport('basketball');
  expect(await server.write('POST', undefined, LESSER)).toMatchObject(LESSER);
  await server.write('POST', undefined, GREATER);
  expect(await server.stored()).toMatchObject([LESSER, GREATER]);
  return server;
}

test('whatever can be given to a new player can be changed', () => {
  expect(Object.keys(schema.getType('UpdatePlayerInput').getFields())).toEqual(writable.map(({ name }) => name));
  expect(Object.keys(LESSER)).toEqual(
    expect.arrayContaining(['name', 'position', 'otherPositions', 'cost', 'ratings']),
  );
});

test.each(ATTRIBUTES.map((field) => [field.name, field]))('%s is filtered, sorted and updated', async (name, field) => {
  const { write, stored, importCsv, http } = await withTwoPlayers();
  const members = isInputObjectType(getNamedType(field.type)) && Object.entries(GREATER[name]);
  for (const [path, value] of members
    ? members.map(([member, each]) => [`${name}.${member}`, each])
    : [[name, GREATER[name]]]) {
    expect(await stored(`filter[${path}]=${value}`)).toMatchObject([GREATER]);
    if (Array.isArray(value)) continue;
    expect([await stored(`sort=${path}`), await stored(`sort=-${path}`)]).toMatchObject([
      [LESSER, GREATER],
      [GREATER, LESSER],
    ]);
  }

  const { text: sheet } = await http('GET', '/export/players.csv');
  await write('PATCH', '1', { [name]: GREATER[name] });
  expect((await stored())[0]).toMatchObject({ ...LESSER, [name]: GREATER[name], version: 2 });
  expect((await importCsv(sheet, '?rename')).body).toMatchObject({ updated: 1, unchanged: 1 });
  expect((await stored())[0]).toMatchObject({ ...LESSER, version: 3 });

  if (isRequiredInputField(field) || members) return;
  await write('PATCH', '1', { [name]: null });
  const { absent } = PLAYER_ATTRIBUTES[name];
  const isCleared =
    typeof absent === 'boolean' ? `filter[${name}]=${absent}&filter[id]=1` : `filter[${name}][isNull]=true`;
  expect(await stored(isCleared)).toMatchObject([{ name: LESSER.name, version: 4 }]);
});

test('every attribute survives a deletion, a sheet and a backup', async () => {
  const { data, get, stored, http, databaseUrl } = await withTwoPlayers();
  const { text: sheet } = await http('GET', '/export/players.csv');
  await data('mutation { deletePlayer(id: 2) }');
  expect((await get('/deletedPlayers/2')).data.attributes).toMatchObject(GREATER);

  const [file, DATABASE_URL] = [join(scratchFolder(), 'roster.backup'), freshDatabase()];
  await teamsheet(['backup', file], { DATABASE_URL: databaseUrl });
  await teamsheet(['restore', file], { DATABASE_URL });
  const [fromBackup, fromSheet] = [await start({ DATABASE_URL }), await start()];
  await fromSheet.setSport('basketball');
  await fromSheet.importCsv(sheet, '?ignore-ids');
  for (const run of [data, fromBackup.data]) await run('mutation { restorePlayer(id: 2) { id } }');
  for (const read of [stored, fromBackup.stored, fromSheet.stored])
    expect(await read()).toMatchObject([LESSER, GREATER]);
});

test('a filter on a field that the store lacks throws, instead of matching every row', () => {
  const source = tableSourceOf(PLAYERS, shippedSport('classic'), SQLITE);
  expect(() => compileFilter(source, { unknown: { eq: 1 } })).toThrow('players has no field for the filter unknown');
  expect(() => compileFilter(source, { ratings: { flair: {} } })).toThrow(
    'players has no field for the filter ratings.flair',
  );
});
