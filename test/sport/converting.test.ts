import { expect, test } from 'vitest';
import { startServer } from '../support/server.js';

const CONVERT = `mutation ($input: UpdateSportInput!, $moves: [PositionMoveInput!], $rescale: Boolean) {
  convertSport(input: $input, moves: $moves, rescale: $rescale) { name }
}`;
const PLAYERS = '{ players { nodes { name position otherPositions overall skills { skill value } } } }';

async function start() {
  const server = await startServer();
  await server.setSport('football');
  await server.addPlayers(
    { name: 'Ana', position: 'defender', otherPositions: ['midfielder'], speed: 80, stamina: 60 },
    { name: 'Bo', position: 'goalkeeper', goalkeeping: 70, stamina: 41 },
    { name: 'Cy', position: 'defender', speed: 5 },
  );
  await server.data(`mutation {
    createTeam(input: { name: "A", kind: LINEUP, lineup: [{ player: 1, position: FORWARD, skill: ATTACK }, { player: 3, position: DEFENDER }] }) { id }
    deletePlayer(id: 3)
  }`);
  return server;
}

test('a preview names who is in the way of a change, and changes nothing', async () => {
  const { data, everything } = await start();
  const before = await everything();
  const { previewSport } = await data(
    '{ previewSport(input: { preset: "classic" }) { obstacles { kind word players names deletedNames } } }',
  );
  const obstacle = (kind, word, name) => ({ kind, word, players: 1, names: [name], deletedNames: [] });
  expect(previewSport.obstacles).toEqual([
    obstacle('OTHER_POSITIONS', null, 'Ana'),
    obstacle('POSITION', 'goalkeeper', 'Bo'),
    obstacle('SKILL', 'goalkeeping', 'Bo'),
  ]);
  expect(
    await data('{ previewSport(input: { scale: { min: 10 } }) { obstacles { kind names deletedNames } } }'),
  ).toEqual({ previewSport: { obstacles: [{ kind: 'SCALE', names: [], deletedNames: ['Cy'] }] } });
  expect(await everything()).toEqual(before);
});

test('a conversion moves positions and drops skills, of deleted players and on teams too', async () => {
  const { data, graphql, admin, everything } = await start();
  const input = { preset: 'basketball' };
  const moves = Object.entries({ defender: 'c', midfielder: 'c', forward: 'pg', goalkeeper: 'any' }).map(
    ([from, to]) => ({ from, to }),
  );
  const before = await everything();
  for (const [wrong, code] of [
    [moves.slice(1), 'CONFLICT'],
    [[...moves, moves[0]], 'BAD_USER_INPUT'],
    [[...moves, { from: 'any', to: 'c' }], 'BAD_USER_INPUT'],
    [[{ from: 'defender', to: 'forward' }], 'BAD_USER_INPUT'],
  ])
    expect((await graphql(CONVERT, { input, moves: wrong }, admin)).body.errors[0].extensions.code).toBe(code);
  expect(await everything()).toEqual(before);

  await data(CONVERT, { input, moves });
  await data('mutation { restorePlayer(id: 3) { id } }');
  const player = (name, position, skill, value) => ({
    name,
    position,
    otherPositions: [],
    overall: value,
    skills: [{ skill, value }],
  });
  expect((await data(PLAYERS)).players.nodes).toEqual([
    player('Ana', 'C', 'SPEED', 80),
    player('Bo', 'ANY', 'OVERALL', 56),
    player('Cy', 'C', 'SPEED', 5),
  ]);
  expect((await data('{ team(id: 1) { memberships { position skill } } }')).team.memberships).toEqual([
    { position: 'PG', skill: null },
    { position: 'C', skill: null },
  ]);
  const { selectTeam } = await data(
    '{ selectTeam(input: { requirements: [{ position: C, numberOfPlayers: 1 }] }) { score } }',
  );
  expect(selectTeam.score).toBe(80);
});

test.each([
  [true, [8.2, 6.4]],
  [false, [10, 10]],
])('ratings are brought onto a new scale (rescale: %s)', async (rescale, values) => {
  const { data } = await start();
  await data(CONVERT, { input: { scale: { min: 1, max: 10, decimals: 1 } }, rescale });
  expect((await data(PLAYERS)).players.nodes[0].skills.map(({ value }) => value)).toEqual(values);
});

test('the tags in use are listed once each', async () => {
  const { data, addPlayers } = await startServer();
  await addPlayers({ tags: ['guest', 'Été'] }, { tags: ['Guest'] }, { tags: ['guest', 'F'] }, {});
  expect(await data('{ playerTags }')).toEqual({ playerTags: ['Été', 'F', 'guest'] });
});
