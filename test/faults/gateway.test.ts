// Kills and stalls one of a gateway's two upstreams under load.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { range } from '../support/api.js';
import { scratchFolder } from '../support/database.js';
import { configFile } from '../support/gateway.js';
import { spawnServer } from '../support/process.js';

const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 4);

/** It puts each write in its journal before it answers. It is slow enough to be stopped in between, and is sometimes busy. */
const UPSTREAM = `
  import { appendFileSync } from 'node:fs';
  import { createServer } from 'node:http';
  const { JOURNAL, PORT, TYPE } = process.env;
  let count = 0;
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray().catch(() => [])).toString();
    const text = body ? JSON.parse(body).data.attributes.text : 'Read';
    if (body) appendFileSync(JOURNAL, text + '\\n');
    response.statusCode = TYPE === 'notes' && ++count % 20 === 0 ? 503 : 200;
    setTimeout(() => response.end(JSON.stringify({ data: { type: TYPE, id: '1', attributes: { text } } })), 5);
  });
  server.listen(Number(PORT), '127.0.0.1', () => console.log(JSON.stringify({ url: 'http://127.0.0.1:' + server.address().port })));`;

const typeDefs = `
  type Note @resource(type: "notes", upstream: "shaky") { id: ID!, text: String }
  type Tag @resource(type: "tags", upstream: "sound") { id: ID!, text: String }`;
const EXPECTED = ['UPSTREAM_UNAVAILABLE', 'UPSTREAM_TIMEOUT', 'SERVICE_UNAVAILABLE'];

test('no write is repeated, the other upstream is served throughout, and both are once it is back', async () => {
  const JOURNAL = join(scratchFolder(), 'journal');
  const startUpstream = (TYPE, PORT = '0') =>
    spawnServer(
      { JOURNAL, TYPE, PORT },
      { args: [], command: [process.execPath, '--input-type=module', '-e', UPSTREAM] },
    );
  let shaky = await startUpstream('notes');
  const upstreams = { shaky: { url: shaky.url }, sound: { url: (await startUpstream('tags')).url } };
  const config = configFile(`export default ${JSON.stringify({ typeDefs, upstreams })};`);
  const gateway = await spawnServer({ UPSTREAM_TIMEOUT_MS: '1000' }, { args: ['gateway', '--config', config] });

  const writes = new Map();
  const failures = [];
  const unexpected = [];
  let [isRunning, goodReads] = [true, 0];
  async function ask(query, variables) {
    const { body } = await gateway.graphql(query, variables);
    for (const error of body.errors ?? []) {
      const { code, upstream } = error.extensions;
      (EXPECTED.includes(code) && upstream === 'shaky' ? failures : unexpected).push(error);
    }
    return body;
  }
  async function read() {
    const { data } = await ask('{ note(id: 1) { text } tag(id: 1) { text } }');
    if (data?.tag?.text !== 'Read') unexpected.push(data);
    if (data?.note) goodReads++;
  }
  async function write() {
    const text = `Write ${writes.size}`;
    writes.set(text, undefined);
    writes.set(text, await ask('mutation ($text: String) { createNote(input: { text: $text }) { text } }', { text }));
  }
  const callers = range(16).map(async (n) => {
    while (isRunning) await (n % 2 ? read() : write());
  });
  const recovery = () => {
    const before = goodReads;
    return vi.waitFor(() => expect(goodReads).toBeGreaterThan(before + 100), 30_000);
  };

  for (const _round of range(ROUNDS)) {
    await recovery();
    process.kill(shaky.pid, 'SIGSTOP');
    await sleep(1_500);
    process.kill(shaky.pid, 'SIGCONT');
    await recovery();
    await shaky.stop('SIGKILL');
    await sleep(300);
    shaky = await startUpstream('notes', new URL(shaky.url).port);
  }
  await recovery();
  isRunning = false;
  await Promise.all(callers);

  expect(unexpected).toEqual([]);
  expect(new Set(failures.map(({ extensions }) => extensions.code))).toEqual(new Set(EXPECTED));
  const journal = readFileSync(JOURNAL, 'utf8').trim().split('\n');
  const received = new Set(journal);
  expect(journal.length).toBe(received.size);
  // What was acknowledged has arrived, and what arrived unanswered was not reported as if it could not have.
  const isMisreported = ([text, { errors }]) =>
    errors ? received.has(text) && !/may have happened|503/.test(errors[0].message) : !received.has(text);
  expect([...writes].filter(isMisreported)).toEqual([]);
  expect(
    [...writes].some(([text, { errors }]) => received.has(text) && errors?.[0].message.includes('may have happened')),
  ).toBe(true);
});
