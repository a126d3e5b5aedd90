// Picks from squads that lack a position: asking for `any`, and the advice when a place cannot be filled.

import { expect, test } from 'vitest';
import { teamsheet } from '../support/process.js';
import { lines, startImporting } from '../support/sheets.js';

test('a requirement for any takes the best players on every surface, in a sport that a sheet made', async () => {
  const { adopt, data, get, rest, databaseUrl } = await startImporting();
  const env = { DATABASE_URL: databaseUrl };
  await adopt(lines('Name,Position,Rating', 'Uta,Prop,8', 'Veit,Prop,6', 'Wim,Lock,9'));
  for (const rules of ['', 'strategy: OPTIMAL', 'budget: 5']) {
    const input = `{ requirements: [{ position: ANY, numberOfPlayers: 2 }] ${rules} }`;
    expect(
      (await data(`{ selectTeam(input: ${input}) { picks { position player { name } } } }`)).selectTeam.picks,
    ).toEqual([
      { position: 'ANY', player: { name: 'Wim' } },
      { position: 'ANY', player: { name: 'Uta' } },
    ]);
  }
  expect((await get('/picks?filter[requirements]=any:2')).data.map(({ attributes }) => attributes.value)).toEqual([
    9, 8,
  ]);
  const { body } = await rest('POST', '/team/process', { position: 'any', mainSkill: 'overall', numberOfPlayers: 2 });
  expect(body.map(({ name }) => name)).toEqual(['Wim', 'Uta']);
  expect((await teamsheet(['pick', 'any:2'], env)).stdout).toMatch(/Wim.*Uta.*Score: 17/s);
});

test('in a sport without the position any, asking for it says what to do', async () => {
  const { setSport, databaseUrl } = await startImporting();
  await setSport({ name: 'rugby', positions: [{ name: 'prop' }], skills: [{ name: 'overall' }], formations: [] });
  const { stderr } = await teamsheet(['pick', 'any:2'], { DATABASE_URL: databaseUrl });
  expect(stderr).toContain('Add the position any to the sport');
});

test('a shortage says how to fill the place, and the requirements that it offers can be picked', async () => {
  const { setSport, importCsv, rest, databaseUrl } = await startImporting();
  const env = { DATABASE_URL: databaseUrl };
  await setSport('football');
  const positions = ['defender', 'defender', 'midfielder', 'midfielder', 'midfielder', 'forward', 'forward'];
  await importCsv(
    lines('name,position,overall', ...positions.map((position, n) => `Player ${n},${position},${70 - n}`)),
  );

  const { code, stderr } = await teamsheet(['pick', '2-3-1'], env);
  const offered = 'defender:2,midfielder:3,forward:1,any:1';
  expect([code, stderr]).toEqual([
    1,
    'Insufficient number of players for position: goalkeeper. Give a player the position goalkeeper, in the sheet or on the roster. ' +
      `Or, if there are players to spare, let anybody play there, by asking for ${offered}\n`,
  ]);
  expect((await teamsheet(['pick', offered], env)).stdout).toMatch(/any +overall +7 +Player 6/);
  expect((await teamsheet(['pick', 'any:1', 'defender:4'], env)).stderr).toMatch(/Give 2 more .* defender:2,any:3\n/);
  expect((await rest('POST', '/team/process', { position: 'goalkeeper', numberOfPlayers: 1 })).body).toEqual({
    message: 'Insufficient number of players for position: goalkeeper',
  });
});
