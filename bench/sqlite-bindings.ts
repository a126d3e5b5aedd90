// The same server on better-sqlite3 and on `node:sqlite`, under one Node.

import { loadBetterSqlite3 } from '../src/store/database/sqlite/better-sqlite3.js';
import { loadNodeSqlite } from '../src/store/database/sqlite/node-sqlite.js';
import type { Scratch } from './databases.js';
import { startTeamsheet } from './processes.js';
import { printTable } from './report.js';
import { assertSameData } from './same-data.js';
import { cell, describeRatio, interleave, ratioOf, type Timing, trial } from './trials.js';
import * as work from './workloads.js';

/** Without native add-ons, a server falls back on Node's own SQLite. */
const NODE_FLAGS = { 'better-sqlite3': [], 'node:sqlite': ['--no-addons'] };

export async function compareSqliteBindings(scratch: Scratch, timing: Timing): Promise<void> {
  try {
    loadBetterSqlite3();
    loadNodeSqlite();
  } catch {
    return console.log(
      '\nThe SQLite bindings are not compared: that needs Node 22.16 and better-sqlite3 built for it.',
    );
  }
  const dialect = work.TEAMSHEET_GRAPHQL;
  const contenders = [];
  for (const [name, flags] of Object.entries(NODE_FLAGS))
    contenders.push({
      name,
      dialect,
      server: await startTeamsheet(await scratch.seeded('SQLite', work.PLAYERS), flags),
    });
  await assertSameData(contenders);

  const workloads = [
    ...work.WORKLOADS.map((each) => ({ title: work.TITLES[each], calls: work.INPUTS[each].map(dialect[each]) })),
    { title: 'Pick 11, optimal', calls: [work.selection('OPTIMAL')] },
    { title: 'Create a player', calls: work.numbers(1000).map(work.creation) },
  ];
  const grid = [];
  for (const { calls } of workloads) grid.push(contenders.map(({ server }) => trial(server, calls, 16)));
  await interleave(grid.flat(), timing);
  printTable(
    'SQLite bindings: requests a second (p99 in ms), 16 connections',
    ['', ...Object.keys(NODE_FLAGS), 'node:sqlite ÷ better-sqlite3'],
    grid.map((trials, index) => [
      workloads[index]?.title ?? '',
      ...trials.map(cell),
      describeRatio(ratioOf(trials[1], trials[0])),
    ]),
  );
}
