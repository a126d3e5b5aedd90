// How the gateway's time for one query grows with the size of the answer.

import { deepStrictEqual } from 'node:assert';
import { JOINED } from './article-workloads.js';
import { articles, LARGE_SIZES } from './articles.js';
import { median, send } from './load.js';
import type { Server } from './processes.js';
import { figure, printTable } from './report.js';

const WARM_UPS = 3;
const RUNS = 9;

/** The time ends at the answer's last byte, before it is parsed and checked. */
async function milliseconds(gateway: Server, size: number): Promise<number> {
  const startedAt = performance.now();
  const bytes = await (await send(gateway, JOINED.page(0, size))).arrayBuffer();
  const elapsed = performance.now() - startedAt;
  const found = JOINED.articlesIn(JSON.parse(Buffer.from(bytes).toString()));
  deepStrictEqual(found, articles(0, size), `The gateway gave other data for ${size} articles`);
  return elapsed;
}

export async function timeLargeAnswers(gateway: Server): Promise<void> {
  const sizes = LARGE_SIZES.map((size) => ({ size, times: [] as number[] }));
  for (let run = 0; run < WARM_UPS + RUNS; run++)
    for (const { size, times } of sizes) times.push(await milliseconds(gateway, size));
  const [small = 0, large = 0] = sizes.map(({ times }) => median(times.slice(WARM_UPS)));
  printTable(
    `One query through the gateway, with authors and tags: milliseconds, the median of ${RUNS}`,
    [...LARGE_SIZES.map((size) => `${figure(size)} articles`), 'Ratio'],
    [[figure(small, 1), figure(large, 1), `${figure(large / small, 1)}×`]],
  );
}
