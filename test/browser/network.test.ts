// The page's requests are cut, stalled and refused, and each write ends up stored once.

import { describe, expect, test } from 'vitest';
import {
  button,
  clipboardOf,
  eventually,
  field,
  inspect,
  openPage,
  printed,
  region,
  tab,
  tap,
} from '../support/browser.js';
import { BEST, startClub, starters, swap } from '../support/club.js';

const LONGER_THAN_THE_TIMEOUT = 21_000;

/** What happens to a request, and what the page then says. All but the refusals reach the server. */
const FAULTS = {
  cut: { says: 'cannot be reached', handle: (route) => route.fetch().then(() => route.abort('connectionreset')) },
  stalled: {
    says: 'did not answer in time',
    handle: (route, page) => route.fetch().then(() => page.clock.fastForward(LONGER_THAN_THE_TIMEOUT)),
  },
  'lost by a proxy': {
    says: 'not answering as it should (status 504)',
    handle: (route) => route.fetch().then(() => route.fulfill({ status: 504, body: '<h1>Gateway Timeout</h1>' })),
  },
  refused: { says: 'too many requests', handle: (route) => route.fulfill({ status: 429, body: '' }) },
};

/** Each write: where it starts, its operation, how to make it, the button that retries it, and what is stored in the end. */
const WRITES = [
  {
    hash: 'pick?formation=2-1-1',
    operation: 'CreateTeam',
    act: (page) =>
      field(page, 'Team name')
        .fill('Cup')
        .then(() => starters(page).toEqual(BEST))
        .then(() => tap(button(page, 'Save team'))),
    retry: 'Save team',
    done: 'Cup is saved.',
    stored: ['{ teams { nodes { name } } }', { teams: { nodes: [{ name: 'Reds' }, { name: 'Cup' }] } }],
  },
  {
    hash: 'pick?formation=2-1-1&edit=2&lineup=1:goalkeeper&bench=2',
    operation: 'UpdateTeam',
    act: (page) => swap(page, 'Gil', 'Dora').then(() => tap(button(page, 'Save changes'))),
    retry: 'Save changes',
    done: 'Cup is saved.',
    stored: [
      '{ team(id: 2) { version players { name } } }',
      { team: { version: 2, players: [{ name: 'Dora' }, { name: 'Gil' }] } },
    ],
  },
  {
    hash: 'pick?formation=2-1-1',
    operation: 'CreatePlayer',
    act: (page) =>
      button(page, 'Add a guest')
        .click()
        .then(() => field(page, 'Guest’s name').fill('Zed'))
        .then(() => button(page, 'Add the guest').click()),
    retry: 'Add the guest',
    done: 'Zed is playing, as a guest.',
    stored: ['{ players(filter: { q: "Zed" }) { totalCount } }', { players: { totalCount: 1 } }],
  },
  {
    hash: 'pick?formation=2-1-1',
    operation: 'SaveTicks',
    act: (page) => page.getByRole('checkbox', { name: 'Fay' }).uncheck(),
    retry: 'Save the ticks',
    done: 'Score 370',
    stored: ['{ player(id: 5) { available version } }', { player: { available: false, version: 2 } }],
  },
  {
    hash: 'teams/1',
    operation: 'RemoveMember',
    act: (page) => button(page, 'Take Gil off the team').click(),
    retry: 'Try again',
    done: 'Gil is off the team.',
    stored: ['{ memberships(filter: { team: { eq: 1 } }) { totalCount } }', { memberships: { totalCount: 7 } }],
  },
];

async function failOnce(page, operation, handle) {
  let hasFailed = false;
  await page.route('**/graphql', (route) => {
    if (hasFailed || !route.request().postData().includes(`mutation ${operation}`)) return route.fallback();
    hasFailed = true;
    return handle(route, page);
  });
}

describe.each(Object.entries(FAULTS))('a write whose answer is %s', (_name, { says, handle }) => {
  test('says so, and is stored once when it is tried again', async () => {
    const { url, data } = await startClub();
    const page = await openPage('about:blank');
    await page.clock.install();
    for (const { hash, operation, act, retry, done, stored } of WRITES) {
      await page.goto('about:blank');
      await page.goto(`${url}/#/${hash}`);
      await failOnce(page, operation, handle);
      await act(page);
      const alert = page.locator('.error, .note.bad, .toast.bad').filter({ hasText: says });
      await alert.waitFor();
      await tap(button(retry === 'Try again' ? alert : page, retry));
      await region(page, 'The team').getByText(done).or(page.locator('.toast').getByText(done)).waitFor();
      expect(await data(stored[0]), operation).toEqual(stored[1]);
    }
  });
});

test('a form that is edited after a lost answer adds no second team unasked, even after a reload', async () => {
  const { pick, data } = await startClub();
  const page = await openPage(pick);
  await failOnce(page, 'CreateTeam', FAULTS.cut.handle);
  await field(page, 'Team name').fill('Cpu');
  await tap(button(page, 'Save team'));
  await page.getByText('cannot be reached').waitFor();
  await page.reload();
  await field(page, 'Team name').fill('Cup');
  await tap(button(page, 'Save team'));
  await page.getByText('Your earlier attempt was saved after all').waitFor();
  expect(await data('{ teams { totalCount } }')).toEqual({ teams: { totalCount: 2 } });
});

test.each([
  ['the formation', (page) => field(page, 'Formation').selectOption('1-2-1'), ['Gil', 'Dora', 'Mia', 'Max', 'Fay']],
  ['a tick', (page) => page.getByRole('checkbox', { name: 'Fay' }).uncheck(), ['Gil', 'Dora', 'Dan', 'Mia', 'Flo']],
])(
  'offline, a change of %s marks the team as out of date, and it is not copied or saved',
  async (_what, change, after) => {
    const page = await openPage((await startClub()).pick);
    await field(page, 'Team name').fill('Cup');
    await tap(button(page, 'Copy as text'));
    await eventually(() => clipboardOf(page)).toContain('Formation: 2-1-1');
    await page.evaluate(() => navigator.clipboard.writeText('nothing'));
    await page.context().setOffline(true);
    await change(page);
    await region(page, 'The team').getByText('Out of date: this does not show your last change.').waitFor();
    await button(page, 'Copy as text').click({ force: true });
    await page.getByText('neither copied nor printed').waitFor();
    await button(page, 'Save team').click();
    await page.getByText('out of date, so it was not saved').waitFor();
    expect([await clipboardOf(page), await printed(page, 'stale')]).toEqual([
      'nothing',
      expect.stringContaining('This sheet is out of date.'),
    ]);
    await inspect(page, 'out-of-date');
    await page.context().setOffline(false);
    await starters(page).toEqual(after);
  },
);

test('a server that hangs gives a time-out, and a button that tries again', async () => {
  const { pick } = await startClub();
  const page = await openPage('about:blank');
  await page.clock.install();
  const hung = new Promise((resolve) => page.route('**/graphql', resolve));
  await page.goto(pick);
  await hung;
  await page.clock.fastForward(LONGER_THAN_THE_TIMEOUT);
  await page.getByText('The server did not answer in time.').waitFor();
  await button(page, 'Try again').evaluate((retry) => {
    window.retry = retry;
  });
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await page.evaluate('retry.click()');
  await starters(page).toEqual(BEST);
});

test('an error names a player who has been deleted', async () => {
  const { pick, data } = await startClub();
  const page = await openPage(pick);
  await button(page, 'Lock Dee in').first().click();
  await starters(page).toContain('Dee');
  await data('mutation { deletePlayer(id: 8) }');
  await field(page, 'Formation').selectOption('1-2-1');
  await region(page, 'The team').getByText('Dee has been deleted.').waitFor();
  await button(page, 'Unlock 1 player').click();
  await starters(page).toHaveLength(5);
});

test('a team that is out of date cannot be made the coach’s own by a swap', async () => {
  const page = await openPage((await startClub()).pick);
  await starters(page).toEqual(BEST);
  await page.context().setOffline(true);
  await field(page, 'Formation').selectOption('1-2-1');
  await swap(page, 'Fay', 'Flo');
  await page.getByText('This team is out of date.').waitFor();
  expect(await region(page, 'The team').locator('h2').innerText()).toBe('2-1-1');
  await page.context().setOffline(false);
  await starters(page).toEqual(['Gil', 'Dora', 'Mia', 'Max', 'Fay']);
});

test('a write that repeats an earlier one is stored, if another came between them', async () => {
  const { url, data } = await startClub();
  const page = await openPage(`${url}/#/teams/1`);
  const number = async () => (await data('{ membership(id: 8) { number } }')).membership.number;
  for (const [typed, isLost] of [
    [20, true],
    [21, true],
    [20, false],
  ]) {
    if (isLost) await failOnce(page, 'SetNumber', FAULTS.cut.handle);
    await field(page, 'Shirt number of Dee').fill(String(typed));
    await page.keyboard.press('Enter');
    await eventually(number).toBe(typed);
  }
});

test('after a lost answer, Undo still goes back to the line-up as it was, and a cancelled guest does not block the next', async () => {
  const { url, data } = await startClub();
  await data(
    'mutation { createTeam(input: { name: "Cup", kind: LINEUP, selection: { formation: "2-1-1", bench: 1 } }) { id } }',
  );
  const names = async () => (await data('{ team(id: 2) { players { name } } }')).team.players.map(({ name }) => name);
  const page = await openPage(`${url}/#/teams/2`);
  await page.getByRole('link', { name: 'Edit line-up' }).click();
  await failOnce(page, 'CreatePlayer', FAULTS.cut.handle);
  for (const [name, outcome] of [
    ['Ann', 'cannot be reached'],
    ['Bob', 'Bob is playing'],
  ]) {
    await tap(button(page, 'Add a guest'));
    await field(page, 'Guest’s name').fill(name);
    await page.keyboard.press('Enter');
    await page.getByText(outcome).waitFor();
    if (name === 'Ann') await button(page, 'Cancel').click();
  }

  await swap(page, 'Fay', 'Flo');
  await failOnce(page, 'UpdateTeam', FAULTS.cut.handle);
  await tap(button(page, 'Save changes'));
  await page.getByText('cannot be reached').waitFor();
  await tap(button(page, 'Save changes'));
  await tap(button(page, 'Undo'));
  await eventually(names).toEqual([...BEST, 'Flo']);
});

test('offline, a team that was on show is there again after Back, and is marked', async () => {
  const page = await openPage(`${(await startClub()).url}/#/teams/1`);
  await page.getByRole('heading', { name: 'Reds' }).waitFor();
  await page.context().setOffline(true);
  await tab(page, 'Time').click();
  await page.getByRole('heading', { name: 'Playing time' }).waitFor();
  await page.goBack();
  await page.getByRole('heading', { name: 'Reds' }).waitFor();
  await page.getByText('This may be out of date.').waitFor();
});

test('offline, a result that was loaded earlier does not pass for the answer to new settings', async () => {
  const { pick, data } = await startClub();
  const page = await openPage(pick);
  await starters(page).toEqual(BEST);
  await field(page, 'Formation').selectOption('1-2-1');
  await starters(page).toContain('Max');
  await data('mutation { updatePlayer(id: 5, input: { available: false }) { id } }');
  await button(page, 'Pick again').click();
  await page.context().setOffline(true);
  await field(page, 'Formation').selectOption('2-1-1');
  await tab(page, 'Roster').click();
  await tab(page, 'Pick').click();
  await region(page, 'The team').getByText('The server cannot be reached').waitFor();
  expect(await button(page, 'Copy as text').count()).toBe(0);
  await page.context().setOffline(false);
  await starters(page).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Flo']);
});
