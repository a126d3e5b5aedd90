import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startServer } from '../support/server.js';

test('the export opens cleanly in a spreadsheet, where a formula stays text', async () => {
  const { http, addPlayers, addTeam } = await startServer();
  await addPlayers(
    { name: '=1+1', stamina: 0 },
    { name: 'Zoë "Z", Jr', position: 'forward', speed: 80, defense: 1 },
    { name: '@a;b' },
  );
  await addTeam('Reds', [1]);
  expect(await http('GET', '/export/players.csv')).toMatchObject({
    headers: { 'content-type': 'text/csv; charset=utf-8', 'content-disposition': 'attachment; filename="players.csv"' },
    text: [
      '\ufeffid,name,position,defense,attack,speed,strength,stamina',
      "1,'=1+1,defender,,,,,0",
      '2,"Zoë ""Z"", Jr",forward,1,,80,,',
      '3,"\'@a;b",defender,,,50,,',
      '',
    ].join('\r\n'),
  });
});

test('importing an export changes nothing, whatever the names', async () => {
  const { http, addPlayers, importCsv, everything } = await startServer();
  const name = fc
    .array(fc.constantFrom('=', '+', '-', '@', "'", '"', ',', ';', '|', ' ', 'NA', '0', 'é', '😀', '\\', 'name'), {
      minLength: 1,
      maxLength: 4,
    })
    .map((parts) => parts.join(''))
    .filter((text) => text.trim() !== '');
  await addPlayers(
    ...fc.sample(name, { seed: 3, numRuns: 480 }).map((text) => ({ name: text, stamina: 1, attack: 2 })),
  );
  const before = await everything();
  const { text } = await http('GET', '/export/players.csv');
  expect((await importCsv(text)).body).toMatchObject({ unchanged: 480, updated: 0, created: 0, errors: [] });
  expect(await everything()).toEqual(before);
});
