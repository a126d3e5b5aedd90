import { expect, test } from 'vitest';
import { DEVELOPMENT_TOKEN, range } from '../support/api.js';
import {
  button,
  eventually,
  field,
  inspect,
  loseNextAnswer,
  openPage,
  region,
  signIn,
  tap,
} from '../support/browser.js';
import { startServer } from '../support/server.js';

async function becomeAdmin(page) {
  await button(page, 'Sign in as an admin').first().click();
  await signIn(page, DEVELOPMENT_TOKEN);
}

test.each([375, 1280])('deleted players and teams are found, restored and erased, at %i px', async (width) => {
  const { url, addManyPlayers, addTeam, data } = await startServer();
  await addManyPlayers(22);
  await addTeam('Reds', [1]);
  await data(`mutation { ${range(22).map((id) => `p${id}: deletePlayer(id: ${id})`)} deleteTeam(id: 1) }`);
  const page = await openPage(url, { width });
  await page.getByRole('link', { name: 'Restore deleted' }).click();
  await page.getByText('It takes an admin to see and restore').waitFor();
  await becomeAdmin(page);
  const players = region(page, 'Deleted players');
  const names = () => players.locator('bdi').allInnerTexts();
  await button(players, 'Next').click();
  await eventually(names).toEqual(['Player 21', 'Player 22']);
  await inspect(page, 'deleted-list');

  await button(page, 'Restore Reds').click();
  await field(page, 'Search deleted').fill('er 2');
  await eventually(names).toEqual(['Player 2', 'Player 20', 'Player 21', 'Player 22']);
  await button(page, 'Restore Player 2').dblclick();
  await eventually(names).toEqual(['Player 20', 'Player 21', 'Player 22']);

  await tap(button(page, 'Erase Player 20'));
  await page.getByRole('dialog', { name: 'Erase Player 20 for good?' }).waitFor();
  await inspect(page, 'erase');
  await data('mutation { restorePlayer(id: 20) { id } }');
  await tap(button(page, 'Erase for good'));
  await page.getByText('Player 20 has been restored, and was not erased.').waitFor();
  await page.keyboard.press('Escape');

  await tap(button(page, 'Erase Player 21'));
  await loseNextAnswer(page, 'mutation ErasePlayer');
  await tap(button(page, 'Erase for good'));
  await page.getByRole('dialog').getByText('The server cannot be reached').waitFor();
  await tap(button(page, 'Erase for good'));
  await page.getByText('Player 21 is erased for good.').waitFor();
  expect(await data('{ players { nodes { id } } teams { totalCount } deletedPlayers { totalCount } }')).toEqual({
    players: { nodes: [{ id: '2' }, { id: '20' }] },
    teams: { totalCount: 1 },
    deletedPlayers: { totalCount: 19 },
  });
});

test('the sample has keepers, and removing it leaves a new roster', async () => {
  const { url, data } = await startServer();
  const page = await openPage(url, { width: 375 });
  await page.getByText('It takes an admin to remove them again.').waitFor();
  await inspect(page, 'onboarding');
  await button(page, 'Try sample players').click();
  await page.getByText('60 players · Football').waitFor();
  await page.getByRole('rowheader', { name: 'Goalkeeper' }).first().waitFor();
  await inspect(page, 'sample');
  await data('mutation { updatePlayer(id: 1, input: { name: "Renamed" }) { id } }');

  await becomeAdmin(page);
  await tap(button(page, 'Remove the sample players'));
  await page.getByText('This erases 59 sample players and 2 teams').waitFor();
  await inspect(page, 'remove-sample');
  await field(page, 'Renamed').check();
  await page.getByText('This erases 60 sample players and 3 teams').waitFor();
  await tap(button(page, 'Remove for good'));
  await button(page, 'Try sample players').waitFor();
  expect(await data('{ isNewRoster teams { totalCount } }')).toEqual({ isNewRoster: true, teams: { totalCount: 0 } });
});

test('a wrongly chosen sport is changed, once the user has said what becomes of those in the way', async () => {
  const { url, data, setSport, addPlayers } = await startServer();
  await setSport('football');
  await addPlayers({ name: 'Ana', speed: 80, stamina: 20 }, { name: 'Bo', position: 'forward' });
  await data('mutation { deletePlayer(id: 2) }');
  const page = await openPage(url, { width: 375 });
  await page.getByRole('link', { name: 'Edit the sport' }).click();
  await page.getByText('It takes an admin to choose another sport.').waitFor();
  await becomeAdmin(page);
  await field(page, 'Sport').selectOption('Basketball');
  await button(page, 'Use this sport').click();
  const dialog = page.getByRole('dialog', { name: 'Change the sport to basketball?' });
  await dialog.getByText('Ratings in Stamina are erased.').waitFor();
  expect(await dialog.locator('small').allInnerTexts()).toEqual(['Ana', 'Bo (deleted)', 'Ana']);
  await field(page, 'Defender becomes').selectOption('Point guard');
  await tap(button(page, 'Convert the players'));
  await dialog.getByText('Choose one.').waitFor();
  await inspect(page, 'in-the-way');
  await field(page, 'Forward becomes').selectOption('c');
  await loseNextAnswer(page, 'mutation ConvertSport');
  await tap(button(page, 'Convert the players'));
  await dialog.getByText('The server cannot be reached').waitFor();
  await tap(button(page, 'Convert the players'));
  await page.getByText('The sport is basketball.').waitFor();
  expect(await data('{ player(id: 1) { position overall } deletedPlayer(id: 2) { position } }')).toEqual({
    player: { position: 'PG', overall: 80 },
    deletedPlayer: { position: 'C' },
  });
});
