// Callers write at the same time. Some order of their mutations, run one after another on a second server, must give the
// same answers and leave the same data. Ids depend on the order, so players and teams are compared by name.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { freshDatabase, onPostgres, sqliteDatabase } from '../support/database.js';
import { startServer } from '../support/server.js';

const PLAYERS = 6;
const PLAYER = '{ name cost version ratings { speed } }';
const TEAM = '{ name version players { name cost } }';
const FREE = 'among: { teams: { isNull: true } }';
const formationOf = (count) => `formations: [{ name: "cup", requirements: "defender:speed:${count}" }]`;

const player = fc.nat(PLAYERS - 1);
const cost = fc.integer({ min: 1, max: 9 });
const pool = fc.constantFrom('', FREE, FREE, 'among: { cost: { lte: 5 } }');
const wanted = fc.constantFrom(
  'formation: "cup"',
  ...[1, 2].map((count) => `requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: ${count} }]`),
);
const rule = fc.constantFrom('', 'budget: 9', 'budget: 100', 'maxPerTeam: 1');
const kind = (name, fields, weight = 1) => ({ weight, arbitrary: fc.record({ kind: fc.constant(name), ...fields }) });
const STEP = fc.oneof(
  kind('create', { cost }, 3),
  kind('price', { player, cost }, 2),
  kind('rate', { player }),
  kind('delete', { player }),
  kind('join', { player }),
  kind('disband', {}),
  kind('sport', { count: fc.integer({ min: 1, max: 3 }) }),
  kind('pick', { pool, wanted, rule }, 7),
  kind('sides', { pool }, 2),
);
const some = (items, minLength, maxLength) => fc.array(items, { minLength, maxLength });
const CALLERS = some(some(some(STEP, 1, 2), 1, 2), 3, 3);

/** Step `n` rates a player at a power of two of its own, so that no two teams tie. */
function fieldOf({ n, ...step }, { players, team }) {
  const [id, ratings] = [players[step.player], `ratings: { speed: ${2 ** (PLAYERS + n)} }`];
  return {
    create: `createPlayer(input: { name: "New ${n}", position: DEFENDER, cost: ${step.cost}, ${ratings} }) ${PLAYER}`,
    price: `updatePlayer(id: ${id}, input: { cost: ${step.cost} }) ${PLAYER}`,
    rate: `updatePlayer(id: ${id}, input: { ${ratings} }) ${PLAYER}`,
    delete: `deletePlayer(id: ${id})`,
    join: `createMembership(input: { team: ${team}, player: ${id} }) { team ${TEAM} }`,
    disband: `deleteTeam(id: ${team})`,
    sport: `updateSport(input: { ${formationOf(step.count)} }) { formations { requirements } }`,
    pick: `createTeam(input: { name: "Pick ${n}", selection: { ${step.wanted} ${step.pool} ${step.rule} } }) ${TEAM}`,
    sides: `createSides(input: { names: ["Side ${n}", "Side ${n}"], split: { ${step.pool} } }) ${TEAM}`,
  }[step.kind];
}

/** Text that is the same whatever the order of its lists, and whatever id a deletion gave back. */
function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical).sort()}]`;
  if (typeof value === 'string' && /^\d+$/.test(value)) return 'id';
  if (value === null || typeof value !== 'object') return String(value);
  return `{${Object.entries(value).map(([key, each]) => `${key}: ${canonical(each)}`)}}`;
}

async function answerOf(server, steps, ids) {
  const fields = steps.map((step) => `s${step.n}: ${fieldOf(step, ids)}`);
  const { body } = await server.graphql(`mutation { ${fields.join(' ')} }`, undefined, server.admin);
  return body.errors ? `${body.errors[0].path} ${body.errors[0].extensions.code}` : canonical(body.data);
}

async function storedOn({ data }) {
  return canonical(
    await data(`{ players { nodes ${PLAYER} } teams { nodes ${TEAM} } sport { formations { requirements } }
      deletedPlayers { nodes { name cost } } deletedTeams { nodes { name } } }`),
  );
}

/** Leaves six players, of whom the best two are on a team. */
async function reset({ data, addPlayers, addTeam }) {
  const lists = ['teams', 'players', 'deletedTeams', 'deletedPlayers'];
  const stored = await data(`{ ${lists.map((list) => `${list} { nodes { id } }`).join(' ')} }`);
  const removals = lists.flatMap((list) => {
    const type = /teams/i.test(list) ? 'Team' : 'Player';
    const verbs = list.startsWith('deleted') ? ['erase'] : ['delete', 'erase'];
    return stored[list].nodes.flatMap(({ id }) =>
      verbs.map((verb) => `${verb}${type}${id}: ${verb}${type}(id: ${id})`),
    );
  });
  const sport = `updateSport(input: { scale: { min: 0, max: 1000000, decimals: 0 }, ${formationOf(2)} }) { name }`;
  await data(`mutation { ${removals.join(' ')} ${sport} }`);
  const players = await addPlayers(...range(PLAYERS, 0).map((n) => ({ name: `Old ${n}`, speed: 2 ** n, cost: n + 2 })));
  return { players, team: await addTeam('Firsts', players.slice(-2)) };
}

/** Every order that keeps each caller's own, starting with that in which the answers came. */
function* ordersOf(mutations) {
  if (mutations.length === 0) yield [];
  for (const next of mutations.filter((each) => each === mutations.find(({ caller }) => caller === each.caller)))
    for (const rest of ordersOf(mutations.filter((each) => each !== next))) yield [next, ...rest];
}

async function hasSerialOrder(server, mutations, stored) {
  let deadEnd;
  for (const order of ordersOf(mutations)) {
    if (deadEnd?.every((each, index) => order[index] === each)) continue;
    const ids = await reset(server);
    deadEnd = undefined;
    for (const [index, { steps, answer }] of order.entries()) {
      if ((await answerOf(server, steps, ids)) === answer) continue;
      deadEnd = order.slice(0, index + 1);
      break;
    }
    if (!deadEnd && (await storedOn(server)) === stored) return true;
  }
  return false;
}

test('mutations from several callers at once give the answers and the data of some serial order', {
  timeout: 600_000,
}, async () => {
  const DATABASE_URL = freshDatabase();
  const first = await startServer({ DATABASE_URL });
  const instances = [first, onPostgres ? await startServer({ DATABASE_URL }) : first];
  const serial = await startServer({ DATABASE_URL: sqliteDatabase() });
  const saved = { pick: 0, sides: 0 };

  const property = fc.asyncProperty(CALLERS, async (callers) => {
    const ids = await reset(first);
    const mutations = [];
    let n = 0;
    const numbered = callers.map((own) => own.map((steps) => steps.map((step) => ({ ...step, n: n++ }))));
    await Promise.all(
      numbered.map(async (own, caller) => {
        for (const steps of own) {
          const answer = await answerOf(instances[caller % 2], steps, ids);
          mutations.push({ caller, steps, answer });
          for (const step of steps) if (step.kind in saved && answer.startsWith('{')) saved[step.kind]++;
        }
      }),
    );
    const stored = await storedOn(first);
    expect(await hasSerialOrder(serial, mutations, stored), JSON.stringify({ mutations, stored }, null, 1)).toBe(true);
  });
  await fc.assert(property, { seed: 21, numRuns: Number(process.env.SERIAL_ROUNDS ?? 60), endOnFailure: true });
  expect(saved.pick).toBeGreaterThan(60);
  expect(saved.sides).toBeGreaterThan(15);
});
