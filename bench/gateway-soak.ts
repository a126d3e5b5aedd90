// Mixed load on the gateway, to see where its memory settles.

import { JOINED, namedQueries, SDL } from './article-workloads.js';
import { ARTICLES, PAGE_SIZE, PAGES } from './articles.js';
import type { Call } from './load.js';
import { memoryUnderLoad } from './memory.js';
import { AUTHORIZATION, LOGGING, startCannedUpstream, startGateway } from './processes.js';
import { figure, printTable } from './report.js';
import { numbers } from './workloads.js';

const CALLERS = 10_000;
/** The canned upstream fails in a different way for each of these ids. */
const FAILING_IDS = ['broken', 'busy', 'malformed', 'dropped'];

/** Each caller has a token and two query texts of its own, and also sends the two texts that all callers share. */
function callsBy(caller: number): { readonly sound: Call[]; readonly failing: Call[] } {
  const signed = (call: Call): Call => ({ ...call, authorization: `${AUTHORIZATION}-${caller}` });
  const sound = [JOINED, namedQueries(`Caller${caller}`)].flatMap(({ one, page }) => [
    one(1 + (caller % ARTICLES)),
    page(caller % PAGES, PAGE_SIZE),
  ]);
  // One caller in five also asks for an article that fails.
  const failing = FAILING_IDS.filter((_id, index) => caller % (5 * FAILING_IDS.length) === index).map(JOINED.one);
  return { sound: sound.map(signed), failing: failing.map(signed) };
}

export async function soakGateway(minutes: number, folder: string): Promise<void> {
  const callers = numbers(CALLERS).map(callsBy);
  const failing = callers.flatMap((each) => each.failing);
  const calls = [...callers.flatMap((each) => each.sound), ...failing];
  const gateway = await startGateway((await startCannedUpstream()).url, SDL, LOGGING);
  const { requests, failed, graphqlErrors, peaks } = await memoryUnderLoad(gateway, calls, minutes, folder);
  const percent = (share: number): string => `${figure(100 * share, 1)}%`;
  printTable(
    `${minutes} minutes of mixed load on the gateway, 16 connections`,
    ['Requests', 'Meant to fail upstream', 'Answers with errors', 'HTTP failures', 'Peak memory in each minute, MB'],
    [
      [
        figure(requests),
        percent(failing.length / calls.length),
        percent(graphqlErrors / requests),
        figure(failed - graphqlErrors),
        peaks.map((peak) => figure(peak)).join(', '),
      ],
    ],
  );
}
