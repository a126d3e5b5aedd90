// The three workloads on Teamsheet and its peers, all reading the same PostgreSQL data.

import type { Scratch } from './databases.js';
import { startPeer, startTeamsheet } from './processes.js';
import { figure, printTable } from './report.js';
import { assertSameData } from './same-data.js';
import { cell, describeRatio, interleave, type Ratio, ratioOf, type Timing, type Trial, trial } from './trials.js';
import * as work from './workloads.js';

/** By workload. */
type Ratios<Value> = Record<'graphql' | 'jsonapi', Record<string, Value>>;

/** Returns the median ratios on 16 connections. */
export async function compareReads(scratch: Scratch, timing: Timing): Promise<Ratios<number>> {
  const postgres = await scratch.seeded('PostgreSQL', work.PLAYERS);
  const onPostgres = await startTeamsheet(postgres);
  const onSqlite = await startTeamsheet(await scratch.seeded('SQLite', work.PLAYERS));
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
  const titles = Object.values(work.TITLES);

  async function measure(connections: number): Promise<Ratios<Ratio>> {
    const grid = work.WORKLOADS.map((workload) =>
      contenders.map(({ server, dialect }) => trial(server, work.INPUTS[workload].map(dialect[workload]), connections)),
    );
    await interleave(grid.flat(), timing);
    printTable(
      `Requests a second (p99 in ms), ${connections === 1 ? 'one connection' : `${connections} connections`}`,
      ['Server', ...titles, 'Memory, MB'],
      contenders.map(({ name, server }, index) => [
        name,
        ...grid.map((trials) => cell(trials[index] as Trial)),
        figure(server.memory()),
      ]),
    );

    const ratios: Ratios<Ratio> = { graphql: {}, jsonapi: {} };
    work.WORKLOADS.forEach((workload, index) => {
      const [graphql, version4, version5, , jsonapi, zenstack] = grid[index] ?? [];
      ratios.graphql[workload] = ratioOf(graphql, version4, version5);
      ratios.jsonapi[workload] = ratioOf(jsonapi, zenstack);
    });
    const row = (name: string, surface: keyof typeof ratios): string[] => [
      name,
      ...Object.values(ratios[surface]).map(describeRatio),
    ];
    printTable(
      'Ratios: the median of the rounds (their range)',
      ['', ...titles],
      [row('GraphQL ÷ the faster PostGraphile', 'graphql'), row('JSON:API ÷ ZenStack', 'jsonapi')],
    );
    return ratios;
  }

  const { graphql, jsonapi } = await measure(16);
  await measure(1);
  return { graphql: mediansOf(graphql), jsonapi: mediansOf(jsonapi) };
}

function mediansOf(ratios: Record<string, Ratio>): Record<string, number> {
  return Object.fromEntries(Object.entries(ratios).map(([workload, { median }]) => [workload, median]));
}
