// Writes the gateway's workloads as files for wrk, to profile a gateway that you start yourself:
//
//   npx tsx bench/gateway-calls.ts FOLDER
//   PORT=4100 npx tsx bench/canned-upstream.ts
//   NODE_ENV=production PORT=4000 node --cpu-prof dist/cli/main.js gateway \
//     --upstream http://127.0.0.1:4100 --schema bench/articles.graphql > /dev/null
//   wrk -t1 -c16 -d10s -s bench/load.lua http://127.0.0.1:4000 -- FOLDER/one.calls

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { callsOf, JOINED, WORKLOADS } from './article-workloads.js';
import { LARGE_SIZES } from './articles.js';
import { type Call, writeCalls } from './load.js';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Give the folder to write the files in.');

const files: readonly (readonly [string, Call[]])[] = [
  ...WORKLOADS.map((workload): [string, Call[]] => [workload.name, callsOf(workload, JOINED)]),
  ...LARGE_SIZES.map((size): [string, Call[]] => [String(size), [JOINED.page(0, size)]]),
];
mkdirSync(folder, { recursive: true });
for (const [name, calls] of files) {
  const file = join(folder, `${name}.calls`);
  writeCalls(file, calls);
  console.log(file);
}
