// Steps on the page's roster, for tests whose subject is something else.

import { button, field, tap } from './browser.js';

export const namesOn = (page) => () => page.getByRole('rowheader').locator('bdi').allInnerTexts();

/** Fills in the form for a new player, and leaves it unsaved. */
export async function typeNewPlayer(page, name) {
  await tap(button(page, 'Add player'));
  await field(page, 'Name').fill(name);
  await field(page, 'Speed').fill('70');
}

export async function storedNames({ data }) {
  return (await data('{ players { nodes { name } } }')).players.nodes.map(({ name }) => name);
}
