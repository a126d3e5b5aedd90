// Teamsheet beside its peers. docs/performance.md explains the method.

import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Scratch } from './databases.js';
import { compareGateway } from './gateway.js';
import { compareGatewayPeers } from './gateway-peers.js';
import { stopAll } from './processes.js';
import { compareReads } from './reads.js';
import { describeMachine } from './report.js';
import { compareSqliteBindings } from './sqlite-bindings.js';
import type { Timing } from './trials.js';
import { compareCheckout, comparePlugins } from './variants.js';
import { compareWrites } from './writes.js';

const { values: options } = parseArgs({
  options: {
    beside: { type: 'string' },
    json: { type: 'string' },
    only: { type: 'string' },
    seconds: { type: 'string', default: '3' },
    rounds: { type: 'string', default: '5' },
    'warm-up': { type: 'string' },
  },
});
const { beside } = options;
const PARTS = Object.entries<(scratch: Scratch, timing: Timing) => Promise<unknown>>(
  beside
    ? { beside: (scratch, timing) => compareCheckout(beside, scratch, timing) }
    : {
        reads: compareReads,
        writes: compareWrites,
        gateway: compareGateway,
        'gateway-peers': compareGatewayPeers,
        plugins: comparePlugins,
        sqlite: compareSqliteBindings,
      },
);
const parts = PARTS.filter(([name]) => name === (options.only ?? name));
if (parts.length === 0) throw new Error(`--only takes one of: ${PARTS.map(([name]) => name).join(', ')}`);

console.log(`${describeMachine()}. Medians of ${options.rounds} rounds of ${options.seconds} s.`);
for (const [, compare] of parts) {
  const scratch = new Scratch();
  try {
    const warmUp = options['warm-up'] ? Number(options['warm-up']) : undefined;
    const timing = { seconds: Number(options.seconds), rounds: Number(options.rounds), warmUp, folder: scratch.folder };
    const ratios = await compare(scratch, timing);
    if (ratios && options.json) writeFileSync(options.json, `${JSON.stringify({ ratios }, null, 2)}\n`);
  } finally {
    await stopAll();
    await scratch.remove();
  }
}
