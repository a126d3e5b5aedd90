import { expect, test } from 'vitest';
import { startServer } from '../support/server.js';

const SKILLS = 'skills { skill value }';

test('a player is created from skills or from ratings', async () => {
  const { data } = await startServer();
  const created = await data(`mutation {
    a: createPlayer(input: { name: "Ana", position: FORWARD, skills: [{ skill: STAMINA, value: 0 }, { skill: ATTACK, value: 100 }] }) { id version ${SKILLS} }
    b: createPlayer(input: { name: "Bo", position: DEFENDER, ratings: { speed: 80, attack: null } }) { id createdAt ${SKILLS} }
  }`);
  expect(created).toEqual({
    a: {
      id: '1',
      version: 1,
      skills: [
        { skill: 'STAMINA', value: 0 },
        { skill: 'ATTACK', value: 100 },
      ],
    },
    b: {
      id: '2',
      createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/),
      skills: [{ skill: 'SPEED', value: 80 }],
    },
  });
});

test('an update keeps what it leaves out; ratings sets and removes, and skills replaces', async () => {
  const { data, addPlayers } = await startServer();
  await addPlayers({ name: 'Ana', speed: 80, attack: 60 });
  const update = async (input) =>
    (await data(`mutation { updatePlayer(id: 1, input: ${input}) { name version ${SKILLS} } }`)).updatePlayer;
  expect(await update('{ ratings: { defense: 5, attack: null } }')).toEqual({
    name: 'Ana',
    version: 2,
    skills: [
      { skill: 'SPEED', value: 80 },
      { skill: 'DEFENSE', value: 5 },
    ],
  });
  expect(await update('{ name: "Bea", skills: [{ skill: STAMINA, value: 1 }] }')).toEqual({
    name: 'Bea',
    version: 3,
    skills: [{ skill: 'STAMINA', value: 1 }],
  });
  expect(await update('{ name: " Bea ", ratings: { stamina: 1 } }')).toMatchObject({ version: 3 });
});

test('skills are written one by one, and the player follows', async () => {
  const { data, addPlayers } = await startServer();
  await addPlayers({ speed: 80 });
  await data('mutation { createSkill(input: { player: 1, skill: ATTACK, value: 10 }) { id } }');
  expect(await data('mutation { updateSkill(id: 2, input: { skill: DEFENSE, value: 99 }) { id skill } }')).toEqual({
    updateSkill: { id: '2', skill: 'DEFENSE' },
  });
  expect(await data('mutation { deleteSkill(id: 1) }')).toEqual({ deleteSkill: '1' });
  expect(
    await data(
      `{ players(filter: { ratings: { defense: { eq: 99 }, speed: { isNull: true } } }) { nodes { version ${SKILLS} } } }`,
    ),
  ).toEqual({
    players: { nodes: [{ version: 4, skills: [{ skill: 'DEFENSE', value: 99 }] }] },
  });
});

test("a team's version rises with its memberships, and a player's does not", async () => {
  const { data, addPlayers, addTeam } = await startServer();
  await addPlayers({}, {}, {});
  await addTeam('Reds', [1]);
  const steps = [
    'createMembership(input: { team: 1, player: 2, skill: SPEED, number: 7 }) { id }',
    'updateMembership(id: 2, input: { number: 0 }) { id }',
    'updateTeam(id: 1, input: { name: "Blues", players: [2, 3] }) { id }',
    'updatePlayer(id: 1, input: { teams: [1] }) { id }',
    'deleteMembership(id: 3)',
    'deletePlayer(id: 1)',
  ];
  for (const [index, step] of steps.entries()) {
    await data(`mutation { ${step} }`);
    expect((await data('{ team(id: 1) { version } }')).team.version, step).toBe(index + 2);
  }
  expect((await data('{ team(id: 1) { name memberships { id skill number player { version } } } }')).team).toEqual({
    name: 'Blues',
    memberships: [{ id: '2', skill: 'SPEED', number: 0, player: { version: 1 } }],
  });
  await data('mutation { deleteTeam(id: 1) }');
  expect(await data('{ memberships { totalCount } players { totalCount } }')).toEqual({
    memberships: { totalCount: 0 },
    players: { totalCount: 2 },
  });
});

test('each mutation of a document sees the one before it', async () => {
  const { data, addPlayers, addTeam } = await startServer();
  await addPlayers({ speed: 10 });
  await addTeam('Reds', [1]);
  const set = (speed) =>
    `updatePlayer(id: 1, input: { ratings: { speed: ${speed} } }) { skills { value } teams { players { skills { value } } } }`;
  const shown = (value) => ({ skills: [{ value }], teams: [{ players: [{ skills: [{ value }] }] }] });
  expect(await data(`mutation { a: ${set(60)} b: ${set(90)} }`)).toEqual({ a: shown(60), b: shown(90) });
});

test('a player may be without skills in the middle of a document, but not at its end', async () => {
  const { data, graphql, addPlayers } = await startServer();
  await addPlayers({ speed: 10 }, { speed: 20 });
  await data('mutation { deleteSkill(id: 1) createSkill(input: { player: 1, skill: ATTACK, value: 1 }) { id } }');
  expect(
    (await graphql('mutation { last: deleteSkill(id: 3) createTeam(input: { name: "A" }) { id } }')).body,
  ).toMatchObject({
    data: null,
    errors: [{ path: ['last'], extensions: { code: 'CONFLICT' } }],
  });
  await data('mutation { deleteSkill(id: 2) deletePlayer(id: 2) }');
  expect(await data(`mutation { restorePlayer(id: 2) { ${SKILLS} } }`)).toEqual({
    restorePlayer: { skills: [{ skill: 'SPEED', value: 20 }] },
  });
});

test('a fault names its field and value, gives null data, and undoes the whole document', async () => {
  const { graphql, admin, addPlayers, addTeam, everything } = await startServer();
  await addPlayers({ speed: 10, attack: 10 });
  await addTeam('Reds', [1]);
  const before = await everything();
  const create = (rest) => `createPlayer(input: { name: "A", position: FORWARD, ${rest} }) { id }`;
  for (const [mutation, code, field, value] of [
    [create('ratings: { speed: 101 }'), 'BAD_USER_INPUT', 'speed', 101],
    [create('skills: []'), 'BAD_USER_INPUT', 'skills', []],
    [create(''), 'BAD_USER_INPUT', 'ratings'],
    [create('skills: [{ skill: SPEED, value: 1 }, { skill: SPEED, value: 2 }]'), 'BAD_USER_INPUT', 'skill', 'speed'],
    [create('skills: [{ skill: SPEED, value: 1 }], ratings: { speed: 1 }'), 'BAD_USER_INPUT', 'ratings', { speed: 1 }],
    ['updatePlayer(id: 1, input: { name: null }) { id }', 'BAD_USER_INPUT', 'name', null],
    ['updatePlayer(id: 1, input: { ratings: { speed: null, attack: null } }) { id }', 'CONFLICT', 'ratings'],
    ['updatePlayer(id: "abc", input: {}) { id }', 'NOT_FOUND', 'id', 'abc'],
    ['updatePlayer(id: 1, input: {}, expectedVersion: 7) { id }', 'VERSION_MISMATCH', 'expectedVersion', 7],
    ['deletePlayer(id: 1, expectedVersion: 7)', 'VERSION_MISMATCH', 'expectedVersion', 7],
    ['updateTeam(id: 1, input: { name: "B" }, expectedVersion: 7) { id }', 'VERSION_MISMATCH', 'expectedVersion', 7],
    ['deleteTeam(id: 1, expectedVersion: 7)', 'VERSION_MISMATCH', 'expectedVersion', 7],
    ['createSkill(input: { player: 1, skill: SPEED, value: 1 }) { id }', 'CONFLICT', 'skill', 'speed'],
    ['updateSkill(id: 2, input: { skill: SPEED }) { id }', 'CONFLICT', 'skill', 'speed'],
    ['createTeam(input: { name: "" }) { id }', 'BAD_USER_INPUT', 'name', ''],
    ['createTeam(input: { name: "A", players: [1, 9] }) { id }', 'NOT_FOUND', 'players', '9'],
    ['createMembership(input: { team: 1, player: 1 }) { id }', 'CONFLICT', 'player', '1'],
    ['createMembership(input: { team: 9, player: 1 }) { id }', 'NOT_FOUND', 'team', '9'],
    ['updateMembership(id: 1, input: { number: 1000 }) { id }', 'BAD_USER_INPUT', 'number', 1000],
  ]) {
    const { body } = await graphql(
      `mutation { first: createTeam(input: { name: "Lost" }) { id } ${mutation} }`,
      {},
      admin,
    );
    expect(body.data, mutation).toBeNull();
    const { extensions } = body.errors[0];
    expect([extensions.code, extensions.field, extensions.value], mutation).toEqual([code, field, value]);
  }
  expect(await everything()).toEqual(before);
});

test('a value of the wrong type is named too, as a literal or in a variable', async () => {
  const { graphql } = await startServer();
  const literal = await graphql(
    'mutation { createPlayer(input: { name: "A", position: GOALIE, ratings: { speed: 2265000000 } }) { id } }',
  );
  expect(literal.body.errors.map(({ extensions }) => extensions)).toEqual([
    { code: 'GRAPHQL_VALIDATION_FAILED', field: 'position', value: 'GOALIE' },
    { code: 'GRAPHQL_VALIDATION_FAILED', field: 'speed', value: 2265000000 },
  ]);
  const variable = await graphql('mutation ($input: CreatePlayerInput!) { createPlayer(input: $input) { id } }', {
    input: { name: 'A', position: 'FORWARD', skills: [{ skill: 'LUCK', value: 1 }] },
  });
  expect(variable.body.errors.map(({ extensions }) => extensions)).toEqual([
    { code: 'BAD_USER_INPUT', field: 'skill', value: 'LUCK' },
  ]);
});
