// From 10,000 to 1,000,000 players, on both databases. docs/performance.md explains the method.
// `--absences SIZE` runs only the roster whose best players are not available, with that many as the larger size.

import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { seedMostlyAbsent } from './absences.js';
import { KINDS, type Kind, Scratch, settle } from './databases.js';
import { timeImport } from './import.js';
import { answerTo, type Call, get, graphql, median, send } from './load.js';
import { type Server, startTeamsheet, stopAll } from './processes.js';
import { describeMachine, figure, printTable } from './report.js';
import { numbers, selection, TEAMSHEET_GRAPHQL } from './workloads.js';

const { values: options } = parseArgs({
  options: { only: { type: 'string' }, beside: { type: 'string' }, absences: { type: 'string' } },
});
const [SMALL, MIDDLE, LARGE] = [10_000, 100_000, 1_000_000];
const SAMPLES = 80;
const DEPTHS = [0, 0.3, 0.55, 0.9];
const SORTS = ['ID_ASC', 'NAME_ASC', 'NAME_DESC', 'RATINGS_SPEED_ASC', 'RATINGS_SPEED_DESC', 'OVERALL_DESC'];

interface Roster {
  readonly server: Server;
  readonly size: number;
}
interface PageAnswer {
  readonly data: {
    readonly players: { readonly totalCount: number; readonly pageInfo: { readonly endCursor: string } };
  };
}

/** The median time of each list of calls, taken in turns so that both meet the same machine. */
async function timeBoth(
  rosters: readonly Roster[],
  callsFor: (roster: Roster) => Promise<Call[]> | Call[],
): Promise<number[]> {
  const sides = [];
  for (const roster of rosters) sides.push({ ...roster, calls: await callsFor(roster), times: [] as number[] });
  for (let turn = -20; turn < SAMPLES; turn++) {
    for (const { server, calls, times } of sides) {
      const startedAt = performance.now();
      await answerTo(server, calls.at(turn % calls.length) as Call);
      if (turn >= 0) times.push(performance.now() - startedAt);
    }
  }
  return sides.map(({ times }) => median(times));
}

async function pageAt({ server }: Roster, list: string, depth: number): Promise<Call[]> {
  const ask = async (more: string, fields: string) =>
    (await answerTo<PageAnswer>(server, graphql(`{ players(${list}, ${more}) { ${fields} } }`))).data.players;
  const offset = Math.floor((await ask('first: 0', 'totalCount')).totalCount * depth);
  const after = (await ask(`first: 1, offset: ${offset}`, 'pageInfo { endCursor }')).pageInfo.endCursor;
  const fields = 'nodes { id name position skills { skill value } } pageInfo { hasNextPage endCursor }';
  return [graphql(`query ($after: String) { players(${list}, first: 50, after: $after) { ${fields} } }`, { after })];
}

function growthRow(name: string, [small = 0, large = 0]: readonly number[]): string[] {
  return [name, figure(small, 2), figure(large, 2), `${figure(large / small, 2)}×`];
}

function selectionByOverall(): Call {
  const requirements = ['DEFENDER', 'MIDFIELDER', 'FORWARD', 'ANY'].map(
    (position) => `{ position: ${position}, numberOfPlayers: 3 }`,
  );
  return graphql(`{ selectTeam(input: { requirements: [${requirements}], strategy: OPTIMAL }) { score } }`);
}

async function flatness(kind: Kind, rosters: readonly Roster[]): Promise<void> {
  const rows: string[][] = [];
  const add = (name: string, times: readonly number[]): number => rows.push(growthRow(name, times));
  add(
    'A player by id',
    await timeBoth(rosters, ({ size }) =>
      numbers(SAMPLES + 20).map((n) => TEAMSHEET_GRAPHQL.a(1 + ((n * 7919 * 101) % size))),
    ),
  );
  add('Pick 11, in order', await timeBoth(rosters, () => [selection('IN_ORDER')]));
  add('Pick 11, optimal', await timeBoth(rosters, () => [selection('OPTIMAL')]));
  for (const sort of SORTS) {
    for (const filter of ['', ', filter: { position: { eq: FORWARD } }']) {
      const results: number[][] = [];
      for (const depth of DEPTHS)
        results.push(await timeBoth(rosters, (roster) => pageAt(roster, `sort: [${sort}]${filter}`, depth)));
      const growth = ([small = 1, large = 1]: readonly number[]): number => large / small;
      add(`Cursor page, ${sort}${filter && ', one position'}`, results.sort((a, b) => growth(b) - growth(a))[0] ?? []);
    }
  }
  for (const { server } of rosters)
    await answerTo(server, graphql('mutation { updateSport(input: { preset: "football" }) { id } }'));
  add('Pick 12 by overall, in football', await timeBoth(rosters, () => [selectionByOverall()]));
  printTable(`${kind}: median ms (each page at its worst depth)`, ['', '10,000', '1,000,000', 'Growth'], rows);
}

async function absences(kind: Kind, scratch: Scratch, large: number): Promise<void> {
  const rosters: Roster[] = [];
  for (const size of [SMALL, large]) {
    const url = await scratch.empty(kind);
    await seedMostlyAbsent(url, size);
    const server = await startTeamsheet(url);
    const members = numbers(200).map((n) => Math.floor((n * size) / 200));
    await answerTo(server, graphql(`mutation { createTeam(input: { name: "Squad", players: [${members}] }) { id } }`));
    await settle(url);
    rosters.push({ size, server });
  }
  const five = 'requirements: [{ position: ANY, mainSkill: SPEED, numberOfPlayers: 5 }]';
  const page = (list: string): Call => graphql(`{ players(${list}) { nodes { id name } } }`);
  const calls = {
    'Pick 11, in order': selection('IN_ORDER'),
    'Pick 11, optimal': selection('OPTIMAL'),
    'Pick 12 by overall': selectionByOverall(),
    'Pick 5 from a team of 200': graphql(`{ selectTeam(input: { ${five}, among: { teams: { eq: 1 } } }) { score } }`),
    'The 50 fastest': page('sort: [RATINGS_SPEED_DESC]'),
    'The 50 best who are available': page('sort: [OVERALL_DESC], filter: { available: { eq: true } }'),
  };
  const rows: string[][] = [];
  for (const [name, call] of Object.entries(calls)) rows.push(growthRow(name, await timeBoth(rosters, () => [call])));
  printTable(
    `${kind}: median ms, when the best nine tenths are not available`,
    ['', figure(SMALL), figure(large), 'Growth'],
    rows,
  );
  await stopAll();
}

/** Reads a whole stream, while another client asks for one player after another. */
async function streaming({ server, size }: Roster, path: string): Promise<string[]> {
  const startedAt = performance.now();
  const waits: number[] = [];
  let [bytes, peak, isDone] = [0, 0, false];
  const watching = setInterval(() => {
    peak = Math.max(peak, server.memory());
  }, 500);
  const others = (async () => {
    while (!isDone) {
      const askedAt = performance.now();
      await answerTo(server, get('/api/player/1'));
      waits.push(performance.now() - askedAt);
    }
  })();
  for await (const chunk of (await send(server, get(path))).body as unknown as AsyncIterable<Uint8Array>)
    bytes += chunk.length;
  isDone = true;
  clearInterval(watching);
  await others;
  const cells = [
    bytes / 1e6,
    (performance.now() - startedAt) / 1000,
    Math.max(peak, server.memory()),
    median(waits),
    waits.reduce((a, b) => Math.max(a, b)),
  ];
  return [path, figure(size), ...cells.map((each) => figure(each, 1))];
}

console.log(describeMachine());
for (const kind of KINDS.filter((each) => each.toLowerCase() === (options.only ?? each).toLowerCase())) {
  const scratch = new Scratch();
  try {
    await absences(kind, scratch, Number(options.absences ?? LARGE));
    if (options.absences) continue;

    const imports = [];
    for (const size of [SMALL, MIDDLE, LARGE]) {
      const url = await scratch.empty(kind);
      imports.push({ size, url, ...(await timeImport(size, url, scratch.folder)) });
      await settle(url);
    }
    const [, middle, large] = imports;
    if (!middle || !large) break;
    const otherMain = options.beside && resolve(options.beside, 'dist/cli/main.js');
    const other = otherMain && (await timeImport(LARGE, await scratch.empty(kind), scratch.folder, otherMain));
    await settle(large.url);
    const [time, memory] = [large.seconds / middle.seconds, large.memory / middle.memory];
    printTable(
      `${kind}: import`,
      ['Rows', 'Seconds', 'Peak memory, MB'],
      [
        ...[middle, large].map((each) => [figure(each.size), figure(each.seconds, 1), figure(each.memory)]),
        ...(other ? [[`${figure(LARGE)}, in ${options.beside}`, figure(other.seconds, 1), figure(other.memory)]] : []),
        ['Growth', `${figure(time, 1)}×`, `${figure(memory, 2)}×`],
      ],
    );

    const rosters: Roster[] = [];
    for (const { size, url } of imports) rosters.push({ size, server: await startTeamsheet(url) });
    await flatness(
      kind,
      rosters.filter(({ size }) => size !== MIDDLE),
    );
    const streams = [];
    for (const path of ['/api/player', '/export/players.csv'])
      for (const roster of rosters.slice(1)) streams.push(await streaming(roster, path));
    printTable(
      `${kind}: streams`,
      ['Route', 'Players', 'MB sent', 'Seconds', 'Peak memory, MB', 'Other requests: median ms', 'Longest ms'],
      streams,
    );
  } finally {
    await stopAll();
    await scratch.remove();
  }
}
