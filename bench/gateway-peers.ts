// The gateway beside its peers, all in front of the same canned upstream.

import { deepStrictEqual, rejects } from 'node:assert';
import { callsOf, type Dialect, FLOOR, JOINED, MESH, SDL, WORKLOADS } from './article-workloads.js';
import type { Scratch } from './databases.js';
import { timeLargeAnswers } from './gateway-sizes.js';
import { answerTo } from './load.js';
import { LOGGING, type Server, startCannedUpstream, startGateway, startPeer } from './processes.js';
import { printTable } from './report.js';
import { cell, describeRatio, interleave, ratioOf, type Timing, type Trial, trial } from './trials.js';

/** V8 optimises the code of a request only after some thousands of them. */
const WARM_UP_SECONDS = 15;

interface Contender {
  readonly name: string;
  readonly server: Server;
  readonly dialect: Dialect;
}

async function assertRightAnswers({ name, server, dialect }: Contender): Promise<void> {
  for (const { title, inputs, call, expected } of WORKLOADS)
    for (const input of [0, 1, -1].map((index) => inputs.at(index) ?? 0)) {
      const found = dialect.articlesIn(await answerTo(server, call(dialect, input)));
      deepStrictEqual(found, expected(input), `${name} gave other data for "${title}"`);
    }
  const stranger = { ...dialect.one(1), authorization: 'Bearer unknown' };
  await rejects(answerTo(server, stranger), /401/, `${name} did not pass on the caller's Authorization`);
}

export async function compareGatewayPeers(_scratch: Scratch, timing: Timing): Promise<void> {
  const { url } = await startCannedUpstream();
  const peer = (name: string): Promise<Server> => startPeer(name, '', { ...LOGGING, UPSTREAM_URL: url });
  const gateway = await startGateway(url, SDL, LOGGING);
  const contenders: readonly Contender[] = [
    { name: 'Teamsheet gateway', server: gateway, dialect: JOINED },
    { name: 'GraphQL Mesh, without the join', server: await peer('gateway-mesh'), dialect: MESH },
    { name: 'By hand: Yoga, graphql-jit and undici', server: await peer('gateway-yoga'), dialect: JOINED },
    { name: 'Floor: a proxy with no GraphQL', server: await peer('gateway-floor'), dialect: FLOOR },
  ];
  for (const contender of contenders) await assertRightAnswers(contender);

  const grid = WORKLOADS.map((workload) =>
    contenders.map(({ server, dialect }) => trial(server, callsOf(workload, dialect), 16)),
  );
  await interleave(grid.flat(), { ...timing, warmUp: timing.warmUp ?? WARM_UP_SECONDS });
  const titles = WORKLOADS.map(({ title }) => title);
  printTable(
    'The gateway and its peers: requests a second (p99 in ms), 16 connections',
    ['Server', ...titles],
    contenders.map(({ name }, index) => [name, ...grid.map((trials) => cell(trials[index] as Trial))]),
  );
  printTable(
    'Ratios: the median of the rounds (their range)',
    ['', ...titles],
    [
      ['Gateway ÷ Mesh', ...grid.map(([ours, mesh]) => describeRatio(ratioOf(ours, mesh)))],
      ['Gateway ÷ by hand', ...grid.map(([ours, , byHand]) => describeRatio(ratioOf(ours, byHand)))],
    ],
  );
  await timeLargeAnswers(gateway);
}
