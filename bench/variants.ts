// The three workloads on Teamsheet as it is, with plugins, and as another checkout has it.

import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Scratch } from './databases.js';
import { MAIN, type Server, startCommand } from './processes.js';
import { figure, printTable } from './report.js';
import { assertSameData } from './same-data.js';
import { interleave, speed, type Timing, trial } from './trials.js';
import * as work from './workloads.js';

const SURFACES = Object.entries({ GraphQL: work.TEAMSHEET_GRAPHQL, 'JSON:API': work.TEAMSHEET_JSONAPI });

type Variant = readonly [name: string, args: readonly string[]];

const PLAIN: Variant = ['no plugin', [MAIN, 'serve']];

function withConfig(name: string, file: string): Variant {
  return [name, [MAIN, 'serve', '--config', fileURLToPath(new URL(`configs/${file}`, import.meta.url))]];
}

export function comparePlugins(scratch: Scratch, timing: Timing): Promise<void> {
  const plugins = [
    withConfig('a plugin that does nothing', 'idle-plugin.js'),
    withConfig('a plugin round every resolver', 'wrapped-resolvers.js'),
  ];
  return compare([PLAIN, ...plugins], scratch, timing);
}

/** `folder` holds a built checkout that stores the same format. */
export function compareCheckout(folder: string, scratch: Scratch, timing: Timing): Promise<void> {
  const other: Variant = [folder, [join(resolve(folder), 'dist/cli/main.js'), 'serve']];
  return compare([other, ['this checkout', PLAIN[1]]], scratch, timing);
}

async function compare(variants: readonly Variant[], scratch: Scratch, timing: Timing): Promise<void> {
  const database = await scratch.seeded('PostgreSQL', work.PLAYERS);
  const servers: [string, Server][] = [];
  for (const [name, args] of variants) servers.push([name, await startCommand(args, database)]);
  const contenders = SURFACES.flatMap(([surface, dialect]) =>
    servers.map(([name, server]) => ({ name: `${surface}, ${name}`, server, dialect })),
  );
  await assertSameData(contenders);

  for (const connections of [16, 1]) {
    const grid = work.WORKLOADS.map((workload) =>
      contenders.map(({ server, dialect }) => trial(server, work.INPUTS[workload].map(dialect[workload]), connections)),
    );
    await interleave(grid.flat(), timing);
    printTable(
      `Requests a second, and their share of the first variant's, on ${connections === 1 ? 'one connection' : `${connections} connections`}`,
      ['', ...Object.values(work.TITLES)],
      contenders.map(({ name }, index) => [
        name,
        ...grid.map((trials) => {
          const [own, first] = [speed(trials[index]), speed(trials[index - (index % variants.length)])];
          return `${figure(own)} (${figure((100 * own) / first)}%)`;
        }),
      ]),
    );
  }
}
