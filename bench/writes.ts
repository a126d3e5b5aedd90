// Creates beside stock Yoga and Prisma and beside one statement, and Teamsheet's other writes and its selections.

import { deepStrictEqual } from 'node:assert';
import { administer, type Scratch } from './databases.js';
import { answerTo, type Call } from './load.js';
import { type Server, startPeer, startTeamsheet } from './processes.js';
import { printTable } from './report.js';
import { cell, describeRatio, interleave, ratioOf, type Timing, type Trial, trial } from './trials.js';
import * as work from './workloads.js';

const LAST_PLAYER = `SELECT p.name, p.position, p.best, p.overall, s.skill, s.value, s.place
  FROM players p JOIN skills s ON s.player_id = p.id WHERE p.id = (SELECT max(id) FROM players) ORDER BY s.place`;

export async function compareWrites(scratch: Scratch, timing: Timing): Promise<void> {
  // Each writes to a database of its own, so that none pays for another's rows.
  const contenders = [];
  for (const [name, start, create] of [
    ['Teamsheet, GraphQL', startTeamsheet, work.graphqlCreation],
    ['Stock Yoga and Prisma', (url: string) => startPeer('stock', url), work.stockCreation],
    ['Floor: one prepared statement', (url: string) => startPeer('floor', url), work.creation],
  ] as const) {
    const url = await scratch.seeded('PostgreSQL', work.PLAYERS);
    const server = await start(url);
    await answerTo(server, create(7));
    const trials = [16, 1].map((connections) => trial(server, work.numbers(1_000).map(create), connections));
    contenders.push({ name, server, trials, stored: await administer(url, LAST_PLAYER) });
  }
  for (const { name, stored } of contenders)
    deepStrictEqual(stored, contenders[0]?.stored, `${name} stored other rows`);

  await interleave(
    contenders.flatMap(({ trials }) => trials),
    timing,
  );
  const [own, stock, floor] = contenders.map(({ trials }) => trials);
  const ratio = (name: string, above: Trial[] = [], below: Trial[] = []): string[] => [
    name,
    ...above.map((each, at) => describeRatio(ratioOf(each, below[at]))),
  ];
  printTable(
    'Creates a second on PostgreSQL (p99 in ms)',
    ['Server', '16 connections', 'One connection'],
    [
      ...contenders.map(({ name, trials }) => [name, ...trials.map(cell)]),
      ratio('Teamsheet ÷ stock', own, stock),
      ratio('Floor ÷ Teamsheet', floor, own),
    ],
  );

  const onSqlite = await startTeamsheet(await scratch.seeded('SQLite', work.PLAYERS));
  await measureOthers([contenders[0]?.server as Server, onSqlite], timing);
}

async function measureOthers(servers: readonly Server[], timing: Timing): Promise<void> {
  const others = Object.entries<Call[]>({
    'Pick 11, in order': [work.selection('IN_ORDER')],
    'Pick 11, optimal': [work.selection('OPTIMAL')],
    'Replace a player': work.numbers(20_000).map(work.replacement),
    'Create a player': work.numbers(1_000).map(work.creation),
  }).map(([name, calls]) => ({
    name,
    trials: servers.flatMap((server) => [trial(server, calls, 16), trial(server, calls, 1)]),
  }));
  await interleave(
    others.flatMap(({ trials }) => trials),
    timing,
  );
  printTable(
    'Selection, and writes on /api: requests a second (p99 in ms)',
    ['', 'PostgreSQL, 16 connections', 'PostgreSQL, one', 'SQLite, 16 connections', 'SQLite, one'],
    others.map(({ name, trials }) => [name, ...trials.map(cell)]),
  );
}
