// What a solve does to the server around it.

import { expect, test } from 'vitest';
import { withScaling } from '../../src/domain/rules/scaling.js';
import { range } from '../support/api.js';
import { freshDatabase } from '../support/database.js';
import { execute, ROOT } from '../support/process.js';
import { startServer } from '../support/server.js';
import { holdSolves, solvesReach } from '../support/solver.js';

const SELECTION = '{ requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: 1 }], budget: 10 }';
const PICK = `{ selectTeam(input: ${SELECTION}) { picks { player { name } } } }`;
const ANA = { selectTeam: { picks: [{ player: { name: 'Ana' } }] } };

async function club(variables) {
  const server = await startServer(variables);
  await server.addPlayers({ name: 'Ana', speed: 90, cost: 10 }, { name: 'Bo', speed: 80, cost: 5 });
  return { ...server, solves: (count) => solvesReach(server, count) };
}

test('eight solves wait, and the next gets 503', async () => {
  const { data, graphql, solves } = await club();
  const { release } = holdSolves();
  const waiting = range(9).map(() => data(PICK));
  await solves(9);
  expect(await graphql(PICK)).toMatchObject({
    status: 503,
    headers: { 'retry-after': expect.any(String) },
    body: { errors: [{ message: 'Too many solves are waiting: the limit is 8. Try again shortly.' }] },
  });
  release();
  expect(await Promise.all(waiting)).toEqual(Array(9).fill(ANA));
});

test('a solve stops when its caller leaves, and the next has a new worker', async () => {
  const { url, data, solves } = await club();
  const { arrival, threads, release } = holdSolves();
  const leaving = new AbortController();
  const asking = fetch(`${url}/graphql?query=${PICK}`, { signal: leaving.signal }).catch(() => 'left');
  await arrival();
  leaving.abort();
  await solves(0);
  expect(threads[0].hasEnded).toBe(true);
  release();
  expect([await asking, await data(PICK)]).toEqual(['left', ANA]);
});

test('a crashed worker costs one request a 503', async () => {
  const { data, graphql, solves } = await club();
  const { arrival, threads, release } = holdSolves();
  const first = graphql(PICK);
  await arrival();
  const second = data(PICK);
  await solves(2);
  await threads[0].worker.terminate();
  release();
  expect(await first).toMatchObject({
    status: 503,
    body: { errors: [{ message: 'The solver stopped without an answer. Try again.' }] },
  });
  expect(await second).toEqual(ANA);
});

test('out of time, sides are still legal, and are not called proven', async () => {
  const { addPlayers, setSport, data } = await startServer({ SOLVE_TIMEOUT_MS: '1' });
  await setSport({ scale: { min: 0, max: 100_000, decimals: 2 } });
  await addPlayers(...range(48).map((n) => ({ speed: ((n ** 3 * 7_919) % 9_999_991) / 100 })));
  const { splitSides } = await data('{ splitSides(input: { sides: 12 }) { proven sides { players { id } } } }');
  expect([splitSides.proven, splitSides.sides.map(({ players }) => players.length)]).toEqual([
    false,
    Array(12).fill(4),
  ]);
});

test('a request without rules starts no solver, and one with rules does', async () => {
  const script = `import { createTeamsheet } from 'teamsheet';
    let workers = 0;
    const teamsheet = await createTeamsheet({ env: { DATABASE_URL: process.argv[1], LOG_LEVEL: 'error' } });
    await new Promise(setImmediate);
    const isSqlites = ({ resourceLimits }) => resourceLimits.maxYoungGenerationSizeMb === 4;
    process.on('worker', (worker) => isSqlites(worker) || workers++);
    for (const rule of ['', '&filter[budget]=10']) {
      const { status } = await teamsheet.fetch('http://localhost/jsonapi/picks?filter[requirements]=defender:speed:1' + rule);
      console.log(status, workers);
    }
    await teamsheet.close();`;
  const { databaseUrl } = await club({ DATABASE_URL: freshDatabase() });
  expect(await execute(process.execPath, ['--input-type=module', '-e', script, databaseUrl], { cwd: ROOT })).toEqual({
    code: 0,
    stdout: '200 0\n200 1\n',
    stderr: '',
  });
});

test('with large ratings, the team found so far is kept if time runs out before it is proven', () => {
  const program = {
    upperBounds: [1, 1],
    rows: [
      {
        terms: [
          [0, 1],
          [1, 1],
        ],
        min: 1,
        max: 1,
      },
    ],
    continuous: new Set(),
  };
  const answers = [
    { values: [0, 1], proven: true },
    { values: [0, 0], proven: false },
  ];
  const solver = withScaling({ duals: () => undefined, maximise: () => answers.shift() });
  expect(solver.maximise(program, [0, -900_000_000])).toEqual({ values: [0, 1], proven: false });
});
