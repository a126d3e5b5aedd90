// The largest picks and sides that are within the limits, on a 512 MB heap.

import { expect, test } from 'vitest';
import {
  FILTERED_SIDES,
  filteredPick,
  pickByEverySkill,
  ratingOf,
  STARS,
  WIDE_SPORT,
  wideSheet,
} from '../../bench/heavy-requests.js';
import { range } from '../support/api.js';
import { freshDatabase } from '../support/database.js';
import { besideReads, CAPPED, LONG } from '../support/large-inputs.js';
import { spawnServer } from '../support/process.js';

const idsIn = (list) => list.map(({ id }) => Number(id)).sort((a, b) => a - b);

test('from 30,000 players of 100 skills, picks and sides are right, and hold up no read', LONG, async () => {
  const DATABASE_URL = freshDatabase();
  const server = await spawnServer({
    DATABASE_URL,
    REQUEST_TIMEOUT_MS: '120000',
    DATABASE_TIMEOUT_MS: '50000',
    ...CAPPED,
  });
  await server.setSport(WIDE_SPORT);
  expect((await server.importCsv(wideSheet(30_000))).body.created).toBe(30_000);
  const ask = (text) => besideReads(server, server.data(text));
  const picked = async (text) => (await ask(text)).selectTeam.picks.map(({ player }) => player);

  const inOrder = new Set();
  for (const skill of range(100)) {
    const free = range(30_000).filter((id) => !inOrder.has(id) && ratingOf(id, skill) >= 99);
    for (const id of free.sort((a, b) => ratingOf(b, skill) - ratingOf(a, skill)).slice(0, 2)) inOrder.add(id);
  }
  expect(new Set(idsIn(await picked(pickByEverySkill('IN_ORDER'))))).toEqual(inOrder);
  const optimal = await picked(pickByEverySkill('OPTIMAL'));
  const total = optimal.reduce((sum, { id }, index) => sum + ratingOf(Number(id), (index >> 1) + 1), 0);
  expect([new Set(idsIn(optimal)).size, total]).toEqual([200, 200 * 99 + STARS]);
  for (const rules of ['', 'budget: 100']) {
    const ids = idsIn(await picked(filteredPick(rules)));
    expect([new Set(ids).size, ids.at(-1) <= STARS]).toEqual([20, true]);
  }
  const { splitSides } = await ask(FILTERED_SIDES);
  expect(idsIn(splitSides.sides.flatMap(({ players }) => players))).toEqual(range(STARS));

  // The deadline reaches a statement that is running, so more such picks than there are connections leave room for a search.
  const hasty = await spawnServer({ DATABASE_URL, REQUEST_TIMEOUT_MS: '300', LOG_LEVEL: 'silent' });
  const answers = await Promise.all(range(12).map((n) => hasty.graphql(filteredPick(`exclude: [${100 + n}]`))));
  expect(new Set(answers.map(({ body }) => body.errors?.[0].message))).toEqual(
    new Set(['The request took too long: the limit is 300 ms']),
  );
  const search = () => hasty.graphql('{ teams(filter: { q: "nobody" }) { totalCount } }');
  await expect.poll(async () => (await search()).status, { timeout: 10_000 }).toBe(200);
});
