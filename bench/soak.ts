// Twenty minutes of mixed load on each database, or ten on the gateway, to see where memory settles.

import { parseArgs } from 'node:util';
import { KINDS, Scratch } from './databases.js';
import { soakGateway } from './gateway-soak.js';
import { type Call, get, graphql } from './load.js';
import { memoryUnderLoad } from './memory.js';
import { startTeamsheet, stopAll } from './processes.js';
import { describeMachine, figure, printTable } from './report.js';
import * as work from './workloads.js';

const { values: options } = parseArgs({
  options: {
    minutes: { type: 'string' },
    players: { type: 'string', default: '10000' },
    only: { type: 'string' },
  },
});
const IS_GATEWAY = options.only === 'gateway';
const MINUTES = Number(options.minutes ?? (IS_GATEWAY ? 10 : 20));

/** Every workload on both surfaces, selections, writes, and queries that are never the same twice in a row. */
const CALLS: readonly Call[] = work
  .numbers(1_000)
  .flatMap((n) => [
    ...[work.TEAMSHEET_GRAPHQL, work.TEAMSHEET_JSONAPI].flatMap((dialect) =>
      work.WORKLOADS.map((workload) =>
        dialect[workload](work.INPUTS[workload][(n * 7) % work.INPUTS[workload].length] ?? 1),
      ),
    ),
    work.selection(n % 2 ? 'OPTIMAL' : 'IN_ORDER'),
    n % 4 ? work.replacement(n * 3) : work.creation(n),
    graphql(`{ p${n}: player(id: ${n}) { name teams { name } } }`),
    get(
      `/jsonapi/players?sort=-ratings.speed&page[after]=&page[size]=${1 + (n % 40)}&filter[ratings.speed][lt]=${30 + (n % 70)}`,
    ),
  ]);

async function soakDatabases(scratch: Scratch): Promise<void> {
  const rows = [];
  for (const kind of KINDS.filter((each) => each.toLowerCase() === (options.only ?? each).toLowerCase())) {
    const server = await startTeamsheet(await scratch.seeded(kind, Number(options.players)));
    const { requests, failed, peaks } = await memoryUnderLoad(server, CALLS, MINUTES, scratch.folder);
    await server.stop();
    rows.push([kind, figure(requests), figure(failed), peaks.map((peak) => figure(peak)).join(', ')]);
  }
  printTable(
    `${MINUTES} minutes of mixed load, 16 connections`,
    ['Database', 'Requests', 'Errors', 'Peak memory in each minute, MB'],
    rows,
  );
}

console.log(describeMachine());
const scratch = new Scratch();
try {
  await (IS_GATEWAY ? soakGateway(MINUTES, scratch.folder) : soakDatabases(scratch));
} finally {
  await stopAll();
  await scratch.remove();
}
