// The largest sheets that are within the limits, on a 512 MB heap.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { leagueSheet, WIDE_SPORT, wideSheet } from '../../bench/heavy-requests.js';
import { freshDatabase, query, scratchFolder } from '../support/database.js';
import { besideReads, CAPPED, LONG } from '../support/large-inputs.js';
import { spawnServer, teamsheet } from '../support/process.js';

const countOf = async (url, table) => Number((await query(url, `SELECT count(*) AS n FROM ${table}`))[0].n);

test('400,000 rows are adopted, although their survey outlasts an idle transaction', LONG, async () => {
  const server = await spawnServer({ DATABASE_URL: freshDatabase(), DATABASE_TIMEOUT_MS: '1500', ...CAPPED });
  const { body } = await besideReads(server, server.importCsv(leagueSheet(400_000), '?adopt'));
  expect(body).toMatchObject({ stored: true, created: 400_000, teamsCreated: 16_000, membershipsAdded: 400_000 });
});

test('500 players of 100 skills and 48 other positions are imported, backed up and restored', LONG, async () => {
  const [DATABASE_URL, restored, file] = [freshDatabase(), freshDatabase(), join(scratchFolder(), 'backup')];
  const server = await spawnServer({ DATABASE_URL, ...CAPPED });
  await server.setSport(WIDE_SPORT);
  expect((await besideReads(server, server.importCsv(wideSheet(500, true)))).body.created).toBe(500);
  expect(await teamsheet(['backup', file], { DATABASE_URL, ...CAPPED })).toMatchObject({ code: 0 });
  expect(await teamsheet(['restore', file], { DATABASE_URL: restored, ...CAPPED })).toMatchObject({ code: 0 });
  for (const url of [DATABASE_URL, restored]) expect(await countOf(url, 'other_rankings')).toBe(500 * 48 * 102);
});
