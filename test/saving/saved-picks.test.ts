// A saved pick or split is what it would have been with nobody else writing.

import { describe, expect, test } from 'vitest';
import { range } from '../support/api.js';
import { startServer } from '../support/server.js';
import { holdSolves } from '../support/solver.js';

const FREE = 'among: { teams: { isNull: true } }';
const pick = (count, more) =>
  `createTeam(input: { name: "Cup", selection: { requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: ${count} }] ${more} } }) { players { name } }`;
const create = (name, speed) =>
  `createPlayer(input: { name: "${name}", position: DEFENDER, cost: 1, ratings: { speed: ${speed} } }) { name }`;
const namesOn = (teams) => [teams].flat().flatMap(({ players }) => players.map(({ name }) => name));

async function club(variables) {
  const server = await startServer(variables);
  const names = ['Ana', 'Bo', 'Cy', 'Di', 'Ed', 'Flo'];
  await server.addPlayers(...names.map((name, index) => ({ name, speed: 90 - index, cost: 5 })));
  return server;
}

describe.each(['', 'budget: 100'])('two picks of free players, with the rules {%s}', (rule) => {
  const field = pick(2, `${FREE} ${rule}`);

  test('differ in one mutation', async () => {
    const { a, b } = await (await club()).data(`mutation { a: ${field} b: ${field} }`);
    expect([namesOn(a), namesOn(b)]).toEqual([
      ['Ana', 'Bo'],
      ['Cy', 'Di'],
    ]);
  });

  test('differ between callers', async () => {
    const { data } = await club();
    const answers = await Promise.all(range(3).map(() => data(`mutation { a: ${field} }`)));
    expect(answers.map(({ a }) => namesOn(a).join()).sort()).toEqual(['Ana,Bo', 'Cy,Di', 'Ed,Flo']);
  });
});

describe('of two splits of the free players, the second finds none', () => {
  const sides = `createSides(input: { names: ["Bibs", "Shirts"], split: { ${FREE} } }) { players { name } }`;
  const teamCount = async ({ data }) => (await data('{ teams { totalCount } }')).teams.totalCount;

  test('in one mutation', async () => {
    const server = await club();
    const { body } = await server.graphql(`mutation { a: ${sides} b: ${sides} }`);
    expect([body.errors.map(({ path }) => path), await teamCount(server)]).toEqual([[['b']], 0]);
  });

  test('between callers', async () => {
    const server = await club();
    const answers = await Promise.all(range(2).map(() => server.graphql(`mutation { a: ${sides} }`)));
    expect(answers.map(({ body }) => namesOn(body.data?.a ?? []).length).sort()).toEqual([0, 6]);
    expect(await teamCount(server)).toBe(2);
  });
});

test('a mutation with no rival picks the player that it has just created', async () => {
  const { a } = await (await club()).data(`mutation { ${create('Mine', 99)} a: ${pick(1, 'budget: 1')} }`);
  expect(namesOn(a)).toEqual(['Mine']);
});

test("a player that another caller creates during the solve does not take the place of one's own", async () => {
  const { data } = await club();
  const { arrival, release } = holdSolves();
  const saving = data(`mutation { ${create('Mine', 99)} a: ${pick(1, 'budget: 1 among: { name: { eq: "Mine" } }')} }`);
  await arrival();
  await data(`mutation { ${create('Theirs', 99)} }`);
  release();
  expect(namesOn((await saving).a)).toEqual(['Mine']);
  expect(await data('{ players { totalCount } }')).toEqual({ players: { totalCount: 8 } });
});

test('maxPerTeam counts a team that the same mutation has just saved', async () => {
  const { b } = await (await club()).data(`mutation { a: ${pick(2, '')} b: ${pick(2, 'maxPerTeam: 1')} }`);
  expect(namesOn(b)).toEqual(['Ana', 'Cy']);
});

test('a mutation may need every solve that a request is allowed, each on the writes before it', async () => {
  const { data } = await club();
  const steps = range(10).map((n) => `p${n}: ${create(`New ${n}`, n)} t${n}: ${pick(1, `${FREE} budget: 1`)}`);
  const answer = await data(`mutation { ${steps.join(' ')} }`);
  expect(range(10).flatMap((n) => namesOn(answer[`t${n}`]))).toEqual(range(10).map((n) => `New ${n}`));
});

test.each([
  ['a cost', 'updatePlayer(id: 1, input: { cost: 11 }) { id }', 'Bo'],
  ['a rating', 'updatePlayer(id: 3, input: { ratings: { speed: 95 } }) { id }', 'Cy'],
  ['a membership', 'createTeam(input: { name: "Firsts", players: [1, 2] }) { id }', 'Cy'],
  ['a new player', create('Gus', 99), 'Gus'],
  ['an absence', 'updatePlayer(id: 1, input: { available: false }) { id }', 'Bo'],
  ['a deletion', 'deletePlayer(id: 1)', 'Bo'],
])('others read and write during a solve, and what is saved takes account of %s', async (_what, rival, name) => {
  const { data } = await club();
  const { arrival, release } = holdSolves();
  const saving = data(`mutation { a: ${pick(1, `${FREE} budget: 10`)} }`);
  await arrival();
  await data(`mutation { ${rival} }`);
  expect(await data('{ player(id: 6) { name } }')).toEqual({ player: { name: 'Flo' } });
  release();
  expect(namesOn((await saving).a)).toEqual([name]);
});

test('saved sides take account of who left and who returned during the solve', async () => {
  const { data } = await club();
  const setAvailable = (id, available) => `p${id}: updatePlayer(id: ${id}, input: { available: ${available} }) { id }`;
  await data(`mutation { ${setAvailable(1, false)} }`);
  const { arrival, release } = holdSolves();
  const saving = data('mutation { a: createSides(input: { names: ["Bibs", "Shirts"] }) { players { name } } }');
  await arrival();
  await data(`mutation { ${setAvailable(1, true)} ${setAvailable(2, false)} }`);
  release();
  expect(namesOn((await saving).a).sort()).toEqual(['Ana', 'Cy', 'Di', 'Ed', 'Flo']);
});

test('a quota counts the tags that players have when the pick is saved', async () => {
  const { data } = await club();
  const tag = (id) => data(`mutation { updatePlayer(id: ${id}, input: { tags: ["F"] }) { id } }`);
  await tag(4);
  const { arrival, release } = holdSolves();
  const saving = data(`mutation { a: ${pick(1, 'quotas: [{ among: { tags: { eq: "f" } }, min: 1 }]')} }`);
  await arrival();
  await tag(2);
  release();
  expect(namesOn((await saving).a)).toEqual(['Bo']);
});

test.each([
  ['to a player outside the pool', 'id: 6, input: { cost: 1 }'],
  ['that renames a candidate', 'id: 2, input: { name: "Bodil" }'],
])('a write %s costs no second solve', async (_what, edit) => {
  const { data } = await club();
  const { arrival, held, threads } = holdSolves();
  const saving = data(`mutation { a: ${pick(1, 'budget: 10 among: { id: { in: [1, 2] } }')} }`);
  await arrival();
  await data(`mutation { updatePlayer(${edit}) { id } }`);
  held.pop()();
  expect([namesOn((await saving).a), threads.length]).toEqual([['Ana'], 1]);
});

test('a quick pick is saved although a rival never stops changing its players', async () => {
  const { data } = await club();
  let isSaved = false;
  const saving = data(`mutation { a: ${pick(1, 'budget: 100000')} }`).finally(() => {
    isSaved = true;
  });
  for (let cost = 1; !isSaved; cost++) await data(`mutation { updatePlayer(id: 1, input: { cost: ${cost} }) { id } }`);
  expect(namesOn((await saving).a)).toEqual(['Ana']);
});

test('if a rival spoils every solve, the caller gets CONFLICT and nothing is saved', async () => {
  const { data, graphql } = await club();
  const { arrival, held } = holdSolves();
  const saving = graphql(`mutation { ${pick(1, 'budget: 100')} }`);
  for (const cost of range(10, 10)) {
    await arrival();
    await data(`mutation { updatePlayer(id: 1, input: { cost: ${cost} }) { id } }`);
    held.pop()();
  }
  expect((await saving).body.errors).toMatchObject([
    { message: expect.stringContaining('kept changing'), extensions: { code: 'CONFLICT' } },
  ]);
  expect(await data('{ teams { totalCount } }')).toEqual({ teams: { totalCount: 0 } });
});
