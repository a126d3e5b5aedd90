import { expect, test } from 'vitest';
import { button, eventually, field, inspect, loseNextAnswer, openPage, signIn, tab, tap } from '../support/browser.js';
import { EXPOSED, startServer } from '../support/server.js';

const playersOf = (server, fields) => async () =>
  (await server.data(`{ players { nodes { ${fields} } } }`)).players.nodes;

test("a save writes only what was edited, and keeps a colleague's tick, squad and line-up", async () => {
  const server = await startServer();
  await server.addPlayers({ name: 'Ana', tags: ['Mon, Wed'], speed: 50 });
  for (const [name, players] of [['Reds', [1]], ['Blues'], ['Greens']]) await server.addTeam(name, players);
  const page = await openPage(server.url, { width: 375 });
  await button(page, 'Edit Ana').click();
  await field(page, 'Tags').fill(`${await field(page, 'Tags').inputValue()}, guest`);
  await field(page, 'Reds').uncheck();
  await field(page, 'Blues').check();
  await inspect(page, 'player-form');

  // These land between the form's last read and its write.
  let isChanged = false;
  await page.route('**/graphql', async (route) => {
    if (!isChanged && route.request().postData().includes('mutation UpdatePlayer')) {
      isChanged = true;
      await server.data(`mutation {
        updatePlayer(id: 1, input: { available: false }) { id }
        createMembership(input: { team: 3, player: 1 }) { id }
        createTeam(input: { name: "Saturday", kind: LINEUP, players: [1] }) { id }
      }`);
    }
    await route.fallback();
  });
  await button(page, 'Save').click();
  await page.getByText('Ana is saved.').waitFor();
  const teams = ['Greens', 'Saturday', 'Blues'].map((name) => ({ name }));
  expect(await playersOf(server, 'tags available teams { name }')()).toEqual([
    { tags: ['Mon, Wed', 'guest'], available: false, teams },
  ]);

  await button(page, 'Edit Ana').click();
  await field(page, 'Available').check();
  await tap(button(page, 'Save'));
  await eventually(playersOf(server, 'available')).toEqual([{ available: true }]);
});

test('a save whose answer is lost is stored once, with no false conflict, and a double tap is one action', async () => {
  const server = await startServer({ ANONYMOUS_ROLE: 'none' });
  await server.addPlayers({ name: 'Bo' });
  await server.addTeam('Reds');
  const page = await openPage(server.url);
  await signIn(page, server.admin.authorization.replace('Bearer ', ''));
  const players = playersOf(server, 'name version overall teams { name }');
  const bo = { name: 'Bo', version: 1, overall: 50, teams: [] };
  async function saveAndLoseAnswer(operation) {
    await loseNextAnswer(page, operation);
    await tap(button(page, 'Save'));
    await page.getByRole('form').getByText('The server cannot be reached').waitFor();
  }

  await button(page, 'Add player').click();
  await field(page, 'Name').fill('Ana');
  await field(page, 'Speed').fill('60');
  await saveAndLoseAnswer('mutation CreatePlayer');
  await page.reload();
  await button(page, 'Save').dblclick();
  await page.getByText('Ana is added.').waitFor();
  expect(await players()).toEqual([bo, { name: 'Ana', version: 1, overall: 60, teams: [] }]);

  await button(page, 'Edit Ana').click();
  await field(page, 'Name').fill(' Ana  Silva');
  await field(page, 'Speed').fill('70');
  await field(page, 'Reds').check();
  await saveAndLoseAnswer('mutation UpdatePlayer');
  await field(page, 'Speed').fill('60');
  await tap(button(page, 'Save'));
  await page.getByText('Silva is saved.').waitFor();
  const [, ana] = await players();
  expect(ana).toMatchObject({ version: 3, overall: 60, teams: [{ name: 'Reds' }] });

  await button(page, 'Edit Bo').click();
  await button(page, 'Delete').dblclick();
  await page.getByText('Bo is deleted.').waitFor();
  expect(await players()).toEqual([ana]);
  await button(page, 'Undo').dblclick();
  await page.getByText('Undone.').waitFor();
  expect(await players()).toEqual([{ ...bo, version: 2 }, ana]);
});

test('what was typed outlasts another form, another view, a reload, a 429 and a changed token', async () => {
  const server = await startServer(EXPOSED);
  await server.addPlayers({ name: 'Ana' }, { name: 'Bo' });
  const page = await openPage(server.url, { width: 375 });
  await signIn(page, EXPOSED.EDITOR_TOKEN);
  await button(page, 'Edit Ana').click();
  await field(page, 'Attack').fill('33');
  await button(page, 'Edit Bo').click();
  await field(page, 'Cost').fill('4,5');
  await inspect(page, 'unsaved-player');
  await tab(page, 'Teams').click();
  await tab(page, 'Roster').click();
  await page.reload();
  await eventually(() => field(page, 'Cost').inputValue()).toBe('4,5');
  await button(page, 'Go on with Ana').click();

  let refusal = 429;
  await page.route('**/graphql', (route) =>
    refusal && route.request().headers().authorization.includes(EXPOSED.EDITOR_TOKEN)
      ? route.fulfill({ status: refusal, body: '' })
      : route.fallback(),
  );
  await server.addPlayers({ name: 'Cy' });
  await page.getByText('This may be out of date.').waitFor();
  expect(await field(page, 'Attack').inputValue()).toBe('33');
  refusal = 401;
  await button(page, 'Try again').click();
  await signIn(page, EXPOSED.ADMIN_TOKEN);
  await button(page, 'Delete').waitFor();
  await tap(button(page, 'Save'));
  await button(page, 'Go on with Bo').click();
  await page.getByRole('form', { name: 'Editing Bo' }).waitFor();
  await tap(button(page, 'Save'));
  await eventually(playersOf(server, 'cost ratings { attack }')).toEqual([
    { cost: null, ratings: { attack: 33 } },
    { cost: 4.5, ratings: { attack: null } },
    { cost: null, ratings: { attack: null } },
  ]);
});

test('errors name the position, the skill, the squad or the player that has gone', async () => {
  const server = await startServer();
  await server.setSport('football');
  await server.addPlayers({ name: 'Ana' }, { name: 'Bo' });
  await server.addTeam('Reds');
  const page = await openPage(server.url);
  await button(page, 'Edit Ana').click();
  await field(page, 'Position').selectOption('Goalkeeper');
  await field(page, 'Goalkeeping').fill('80');
  await field(page, 'Reds').check();
  await server.data('mutation { deleteTeam(id: 1) }');
  await server.setSport('classic');
  await page.getByText('players · Classic').waitFor();
  await button(page, 'Save').click();
  const alerts = () => page.getByRole('alert').allInnerTexts();
  await eventually(alerts).toEqual([
    'The sport no longer has “Goalkeeper”. Choose another position.',
    'The sport no longer has “Goalkeeping”. Clear it to save.',
  ]);
  await inspect(page, 'lost-position');
  await field(page, 'Position').selectOption('Forward');
  await field(page, 'Goalkeeping').fill('');
  await tap(button(page, 'Save'));
  await eventually(alerts).toEqual(['Reds has been deleted.']);
  await field(page, 'Reds').click();
  await server.data('mutation { deletePlayer(id: 1) }');
  await tap(button(page, 'Save'));
  await eventually(alerts).toEqual(['Somebody has deleted Ana. An admin can restore them from Deleted.']);
  expect(await field(page, 'Position').inputValue()).toBe('forward');
});
