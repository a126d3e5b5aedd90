// `/health` and a read by id beside each of the heaviest requests, on a 512 MB heap. docs/performance.md explains the method.

import { setTimeout as sleep } from 'node:timers/promises';
import { KINDS, type Kind, Scratch, settle } from './databases.js';
import {
  FILTERED_SIDES,
  filteredPick,
  leagueSheet,
  pickByEverySkill,
  sheetOfColumns,
  WIDE_SPORT,
  wideSheet,
} from './heavy-requests.js';
import { median } from './load.js';
import { AUTHORIZATION, type Server, startTeamsheet, stopAll } from './processes.js';
import { describeMachine, figure, printTable } from './report.js';

const PROBE_EVERY_MS = 10;
/** A request that leaves the roster as it was is repeated for this long, and three times at least. */
const REPEAT_MS = 3_000;

type Send = (server: Server) => Promise<unknown>;

interface Heavy {
  readonly name: string;
  /** Makes the request for a tenth of the full size, or for all of it. */
  request(share: number): Send;
  readonly isOnce?: boolean;
}

/** Only the start of the answer is decoded, so that this process stays free to time the others. */
function post(path: string, body: string | Buffer<ArrayBuffer>, status = 200): Send {
  const headers = { authorization: AUTHORIZATION, 'content-type': 'application/json' };
  return async ({ url }) => {
    const response = await fetch(url + path, body === '' ? { headers } : { method: 'POST', headers, body });
    let start = '';
    for await (const chunk of response.body ?? []) start ||= Buffer.from(chunk).toString('utf8', 0, 300);
    if (response.status !== status || start.startsWith('{"errors"')) throw new Error(`${response.status} ${start}`);
  };
}
const graphql = (query: string, variables?: object): Send => post('/graphql', JSON.stringify({ query, variables }));
const importing = (sheet: string, query = '', status = 200): Send =>
  post(`/import/players${query}`, Buffer.from(sheet), status);
const fixed = (name: string, send: Send): Heavy => ({ name, request: () => send });

const PROBES = [post('/health', ''), graphql('{ player(id: 1) { id name } }')];
const setWideSport = graphql('mutation ($input: UpdateSportInput!) { updateSport(input: $input) { name } }', {
  input: WIDE_SPORT,
});
const sixSplits = Array.from(
  { length: 6 },
  (_each, seed) =>
    `s${seed}: createSides(input: { names: ["A", "B"], split: { among: { id: { lte: 200 } }, seed: ${seed} } }) { id }`,
);

/** Each runs in order on a roster of its own. */
const SERIES: readonly { readonly prepare?: Send; readonly requests: readonly Heavy[] }[] = [
  {
    requests: [
      fixed('Refuse 8,000 columns', importing(sheetOfColumns(8_000), '?adopt', 400)),
      fixed('Adopt 2,000 columns, as a dry run', importing(sheetOfColumns(2_000), '?adopt&dry-run')),
      {
        name: 'Adopt 400,000 rows',
        request: (share) => importing(leagueSheet(400_000 * share), '?adopt'),
        isOnce: true,
      },
      { name: 'Adopt them again', request: (share) => importing(leagueSheet(400_000 * share), '?adopt'), isOnce: true },
      { ...fixed('Export them', post('/export/players.csv?teams', '')), isOnce: true },
      fixed(
        '38,000 objects in GraphQL',
        graphql('{ teams(first: 250) { nodes { players { name skills { id skill value } } } } }'),
      ),
      fixed(
        '44,000 resources in JSON:API',
        post('/jsonapi/teams?page[size]=250&include=players.skills,memberships', ''),
      ),
    ],
  },
  {
    prepare: setWideSport,
    requests: [
      {
        name: 'Import 500 rows of 100 skills and 48 other positions',
        request: (share) => importing(wideSheet(500 * share, true)),
        isOnce: true,
      },
    ],
  },
  {
    prepare: setWideSport,
    requests: [
      {
        name: 'Import 30,000 rows of 100 skills',
        request: (share) => importing(wideSheet(30_000 * share)),
        isOnce: true,
      },
      fixed('Pick 2 by each skill, in order', graphql(pickByEverySkill('IN_ORDER'))),
      fixed('Pick 2 by each skill, optimally', graphql(pickByEverySkill('OPTIMAL'))),
      fixed('Pick 20 under 98 conditions', graphql(filteredPick())),
      fixed('The same with a budget', graphql(filteredPick('budget: 100'))),
      fixed('Sides under 98 conditions', graphql(FILTERED_SIDES)),
      {
        ...fixed('Save six splits of 200 players in one mutation', graphql(`mutation { ${sixSplits.join(' ')} }`)),
        isOnce: true,
      },
    ],
  },
];

interface Measured {
  readonly ms: number;
  /** For each probe. */
  readonly waits: readonly number[][];
}

async function measure(server: Server, send: Send, isOnce = false): Promise<Measured> {
  const [times, waits]: [number[], number[][]] = [[], PROBES.map(() => [])];
  const timed = async (request: Send, into: number[] = []): Promise<void> => {
    const startedAt = performance.now();
    await request(server);
    into.push(performance.now() - startedAt);
  };
  // A probe does not wait for the one before it, or a stall would count once however long it lasted.
  const probes: Promise<void>[] = [];
  const probe = (): void => void probes.push(...PROBES.map((each, index) => timed(each, waits[index])));
  const timer = setInterval(probe, PROBE_EVERY_MS);
  const endsAt = performance.now() + REPEAT_MS;
  try {
    do await timed(send, times);
    while (!isOnce && (times.length < 3 || performance.now() < endsAt));
  } finally {
    clearInterval(timer);
  }
  await Promise.all(probes);
  return { ms: median(times), waits };
}

async function run(scratch: Scratch, kind: Kind, share: number): Promise<Measured[]> {
  const results: Measured[] = [];
  for (const { prepare, requests } of SERIES) {
    const url = await scratch.empty(kind);
    const server = await startTeamsheet(url, ['--max-old-space-size=512']);
    await prepare?.(server);
    for (const { name, request, isOnce } of requests) {
      const send = request(share);
      await settle(url);
      for (let round = 0; round < 20; round++) await Promise.all([...PROBES.map((probe) => probe(server)), sleep(5)]);
      results.push(await measure(server, send, isOnce));
      console.error(`${kind}, ${figure(100 * share)}%: ${name}`);
    }
    await server.stop();
  }
  return results;
}

function p99(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(0.99 * values.length) - 1] ?? 0;
}

console.log(describeMachine());
const scratch = new Scratch();
try {
  for (const kind of KINDS.filter((each) => (process.argv[2] ?? each).toLowerCase() === each.toLowerCase())) {
    const [small, full] = [await run(scratch, kind, 0.1), await run(scratch, kind, 1)];
    const rows = SERIES.flatMap(({ requests }) => requests).map(({ name }, index) => {
      const { ms, waits } = full[index] as Measured;
      const growth = ms / (small[index] as Measured).ms;
      const longest = Math.max(...waits.flat());
      return [name, figure(ms), figure(growth, 1), ...[...waits.map(p99), longest].map((wait) => figure(wait))];
    });
    const header = ['', 'Its time', 'Against a tenth of the players', '`/health`: p99', 'By id: p99', 'Longest wait'];
    printTable(`${kind}, in milliseconds`, header, rows);
  }
} finally {
  await stopAll();
  await scratch.remove();
}
