// Teamsheet beside its peers, on the same PostgreSQL data. docs/performance.md explains the method.

import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Scratch } from './databases.js';
import { type Call, type Load, load, median } from './load.js';
import { type Server, startPeer, startTeamsheet, stopAll } from './processes.js';
import { describeMachine, figure, printTable, verdict } from './report.js';
import { assertSameData } from './same-data.js';
import * as work from './workloads.js';

const { values: options } = parseArgs({
  options: {
    json: { type: 'string' },
    seconds: { type: 'string', default: '3' },
    rounds: { type: 'string', default: '3' },
  },
});
const [SECONDS, ROUNDS] = [Number(options.seconds), Number(options.rounds)];
const GOALS = { graphql: { a: 1.1, b: 1.5, c: 1.5 }, jsonapi: { a: 2, b: 6, c: 6 } };

interface Trial {
  readonly server: Server;
  readonly calls: readonly Call[];
  readonly connections: number;
  readonly runs: Load[];
}

const scratch = new Scratch();

function trial(server: Server, calls: readonly Call[], connections: number): Trial {
  return { server, calls, connections, runs: [] };
}

/** A warm-up of each, and then rounds in which each takes its turn. */
async function interleave(trials: readonly Trial[]): Promise<void> {
  for (let round = 0; round <= ROUNDS; round++) {
    console.error(round === 0 ? 'Warming up…' : `Round ${round} of ${ROUNDS}…`);
    for (const { server, calls, connections, runs } of trials) {
      const seconds = connections === 1 ? Math.ceil(SECONDS / 3) : round === 0 ? 2 * SECONDS : SECONDS;
      const run = await load(server, calls, connections, seconds, scratch.folder);
      if (run.failed > 0) throw new Error(`${run.failed} requests such as ${calls[0]?.path} failed`);
      if (round > 0) runs.push(run);
    }
  }
}

function speed(each: Trial | undefined): number {
  return median(each?.runs.map(({ perSecond }) => perSecond) ?? []);
}

function cell(each: Trial): string {
  return `${figure(speed(each))} (${figure(median(each.runs.map(({ p99 }) => p99)), 1)})`;
}

try {
  const [postgres, sqlite] = [
    await scratch.seeded('PostgreSQL', work.PLAYERS),
    await scratch.seeded('SQLite', work.PLAYERS),
  ];
  const [onPostgres, onSqlite] = [await startTeamsheet(postgres), await startTeamsheet(sqlite)];
  const contenders = [
    { name: 'Teamsheet, GraphQL', server: onPostgres, dialect: work.TEAMSHEET_GRAPHQL },
    { name: 'PostGraphile 4', server: await startPeer('postgraphile4', postgres), dialect: work.POSTGRAPHILE },
    { name: 'PostGraphile 5', server: await startPeer('postgraphile5', postgres), dialect: work.POSTGRAPHILE },
    { name: 'Stock Yoga, Prisma and DataLoader', server: await startPeer('stock', postgres), dialect: work.STOCK },
    { name: 'Teamsheet, JSON:API', server: onPostgres, dialect: work.TEAMSHEET_JSONAPI },
    { name: 'ZenStack, JSON:API', server: await startPeer('zenstack', postgres), dialect: work.ZENSTACK },
    { name: 'Floor: one prepared statement', server: await startPeer('floor', postgres), dialect: work.FLOOR },
    { name: 'Teamsheet, GraphQL, on SQLite', server: onSqlite, dialect: work.TEAMSHEET_GRAPHQL },
    { name: 'Teamsheet, JSON:API, on SQLite', server: onSqlite, dialect: work.TEAMSHEET_JSONAPI },
  ];
  await assertSameData(contenders);
  console.log(`${describeMachine()}. All servers give the same data. Medians of ${ROUNDS} rounds of ${SECONDS} s.`);

  const titles = Object.values(work.TITLES);
  for (const connections of [16, 1]) {
    const grid = work.WORKLOADS.map((workload) =>
      contenders.map(({ server, dialect }) => trial(server, work.INPUTS[workload].map(dialect[workload]), connections)),
    );
    await interleave(grid.flat());
    printTable(
      `Requests a second (p99 in ms), ${connections === 1 ? 'one connection' : `${connections} connections`}`,
      ['Server', ...titles, 'Memory, MB'],
      contenders.map(({ name, server }, index) => [
        name,
        ...grid.map((trials) => cell(trials[index] as Trial)),
        figure(server.memory()),
      ]),
    );

    const ratios = { graphql: { a: 0, b: 0, c: 0 }, jsonapi: { a: 0, b: 0, c: 0 } };
    work.WORKLOADS.forEach((workload, index) => {
      const [graphql, version4, version5, , jsonapi, zenstack] = grid[index] ?? [];
      ratios.graphql[workload] = speed(graphql) / Math.max(speed(version4), speed(version5));
      ratios.jsonapi[workload] = speed(jsonapi) / speed(zenstack);
    });
    const hasGoals = connections > 1;
    const row = (name: string, surface: keyof typeof GOALS): string[] => [
      name,
      ...work.WORKLOADS.map((each) => {
        const [ratio, goal] = [ratios[surface][each], GOALS[surface][each]];
        return `${figure(ratio, 2)}×${hasGoals ? ` (goal ${goal}×, ${verdict(ratio >= goal)})` : ''}`;
      }),
    ];
    printTable(
      'Ratios',
      ['', ...titles],
      [row('GraphQL ÷ the faster PostGraphile', 'graphql'), row('JSON:API ÷ ZenStack', 'jsonapi')],
    );
    if (hasGoals && options.json) writeFileSync(options.json, `${JSON.stringify({ ratios }, null, 2)}\n`);
  }

  const others = Object.entries({
    'Pick 11, in order': [work.selection('IN_ORDER')],
    'Pick 11, optimal': [work.selection('OPTIMAL')],
    'Replace a player': work.numbers(20_000).map(work.replacement),
    'Create a player': work.numbers(1_000).map(work.creation),
  }).map(([name, calls]) => ({
    name,
    trials: [onPostgres, onSqlite].flatMap((server) => [trial(server, calls, 16), trial(server, calls, 1)]),
  }));
  await interleave(others.flatMap(({ trials }) => trials));
  printTable(
    'Selection and writes: requests a second (p99 in ms)',
    ['', 'PostgreSQL, 16 connections', 'PostgreSQL, one', 'SQLite, 16 connections', 'SQLite, one'],
    others.map(({ name, trials }) => [name, ...trials.map(cell)]),
  );
} finally {
  await stopAll();
  await scratch.remove();
}
