// The page when its token stops being valid, and when its user signs out.

import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { freePort } from '../faults/own-postgres.js';
import { button, eventually, field, openPage, signIn, tap } from '../support/browser.js';
import { namesOn, storedNames, typeNewPlayer } from '../support/roster-page.js';
import { EXPOSED, startServer } from '../support/server.js';

const PROVIDER = {
  JWT_ISSUER: 'https://id.example',
  JWT_AUDIENCE: 'teamsheet',
  JWT_SECRET: 'a secret of at least thirty-two characters',
};

const jwtUntil = (expiresAt) =>
  new SignJWT({
    iss: PROVIDER.JWT_ISSUER,
    aud: PROVIDER.JWT_AUDIENCE,
    sub: 'coach',
    role: 'editor',
    exp: Math.ceil(expiresAt / 1000),
  })
    .setProtectedHeader({ alg: 'HS256' })
    .sign(Buffer.from(PROVIDER.JWT_SECRET));

/** Gives the page the token that it asks for, and checks that it goes on from where `typeNewPlayer` left it. */
async function expectToResume(page, server, token) {
  expect(await page.getByText('offline').count()).toBe(0);
  await signIn(page, token);
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  expect([await field(page, 'Name').inputValue(), await field(page, 'Speed').inputValue()]).toEqual(['Bo', '70']);
  await tap(button(page, 'Save'));
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo']);
  await eventually(() => server.metric('teamsheet_subscriptions')).toBe(2);
  await server.addPlayers({ name: 'Cy' });
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo', 'Cy']);
  expect(await storedNames(server)).toEqual(['Ana', 'Bo', 'Cy']);
}

test('when a JWT expires over a half-typed form, the page asks for a new one, and loses nothing', async () => {
  const server = await startServer({ ...EXPOSED, ...PROVIDER });
  await server.addPlayers({ name: 'Ana' });
  const page = await openPage(server.url, { width: 375 });
  await field(page, 'Token').waitFor();
  await signIn(page, await jwtUntil(Date.now() + 8_000));
  await typeNewPlayer(page, 'Bo');
  const reason = await page.getByRole('dialog').getByText('Sign in to go on').innerText();
  await expectToResume(page, server, await jwtUntil(Date.now() + 600_000));
  expect(reason).toContain('Your sign-in has expired.');
});

test('when the server restarts with another token, the page asks for that, and loses nothing', async () => {
  const variables = { ...EXPOSED, PORT: String(await freePort()) };
  const before = await startServer(variables);
  await before.addPlayers({ name: 'Ana' });
  const page = await openPage(before.url);
  await signIn(page, EXPOSED.EDITOR_TOKEN);
  await typeNewPlayer(page, 'Bo');

  await before.close();
  const server = await startServer({ ...variables, DATABASE_URL: before.databaseUrl, EDITOR_TOKEN: 'new-secret' });
  await page.getByRole('dialog').getByText('The token is not valid').waitFor();
  await expectToResume(page, server, 'new-secret');
});

test.each([
  ['each tab has a token of its own', false],
  ['the device stays signed in', true],
])('signing out in one tab signs out both, where %s', async (_how, staysSignedIn) => {
  const server = await startServer(EXPOSED);
  await server.addPlayers({ name: 'Ana' });
  const first = await openPage(server.url);
  await field(first, 'Stay signed in on this device').setChecked(staysSignedIn);
  await signIn(first, EXPOSED.EDITOR_TOKEN);
  await eventually(namesOn(first)).toEqual(['Ana']);
  const second = await first.context().newPage();
  await second.goto(server.url);
  if (!staysSignedIn) await signIn(second, EXPOSED.ADMIN_TOKEN);
  await typeNewPlayer(second, 'Bo');
  await eventually(() => server.metric('teamsheet_subscriptions')).toBe(4);

  await tap(button(first, 'Sign out'));
  for (const page of [first, second]) {
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
    expect(await namesOn(page)()).toEqual([]);
    expect(await page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]))).not.toMatch(
      /secret|Bo/,
    );
  }
  await eventually(() => server.metric('teamsheet_subscriptions')).toBe(0);
});
