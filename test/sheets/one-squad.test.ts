import { expect, test } from 'vitest';
import { teamsheet } from '../support/process.js';
import { answerTo, lines, startImporting } from '../support/sheets.js';

const sheet = (...rows) => lines('Name,Number,Rating', ...rows);
const FIRST = sheet('Ida Brandt,7,70', 'Joao Reis,12,60', 'Kit Moss,4,80');
const NEXT = sheet('Ida Brandt,9,70', 'Joao Reis,12,60', 'Uta Berg,5,50');

async function importing() {
  const server = await startImporting();
  async function send(csv, options = '') {
    const { status, body } = await server.importCsv(csv, `?${options}`);
    return { status, ...body };
  }
  async function shirts() {
    const { players } = await server.data('{ players { nodes { name memberships { number team { name } } } } }');
    return players.nodes.flatMap(({ name, memberships }) =>
      memberships.map(({ number, team }) => `${name}, ${team.name} ${number}`),
    );
  }
  return { ...server, send, shirts };
}

test('--team puts every row on a squad with its number, and the squad is followed as a column’s would be', async () => {
  const { send, shirts, databaseUrl } = await importing();
  await teamsheet(['import', '-', '--adopt', '--team', 'Hawks'], { DATABASE_URL: databaseUrl }, { input: FIRST });
  expect(await shirts()).toEqual(['Ida Brandt, Hawks 7', 'Joao Reis, Hawks 12', 'Kit Moss, Hawks 4']);
  await send(lines('Player,Rating', 'Veit Orr,40'), 'adopt');

  expect(await send(NEXT, 'team=hawks&sync-teams')).toMatchObject({
    teamsCreated: 0,
    missing: [{ name: 'Kit Moss' }],
    left: [{ name: 'Kit Moss', team: 'Hawks' }],
    renumbered: [{ name: 'Ida Brandt', from: 7, to: 9 }],
  });
  expect(await shirts()).toEqual(['Ida Brandt, Hawks 9', 'Joao Reis, Hawks 12', 'Uta Berg, Hawks 5']);
});

test('numbers that an earlier import left out for want of a team are read, but not those that --map left out', async () => {
  const { send, shirts } = await importing();
  expect(await send(FIRST, 'adopt')).toMatchObject({ ignoredColumns: ['Number'], questions: [] });
  await send(FIRST, 'team=Hawks');
  expect(await shirts()).toEqual(['Ida Brandt, Hawks 7', 'Joao Reis, Hawks 12', 'Kit Moss, Hawks 4']);
  await send(FIRST, 'map=Number=ignore');
  expect(await send(NEXT, 'team=Hawks')).toMatchObject({ ignoredColumns: ['Number'], numbersChanged: 0 });
});

test('a column that counts the rows replaces no shirt numbers, unless it is mapped', async () => {
  const { send, shirts } = await importing();
  await send(FIRST, 'adopt&team=Hawks');
  const counted = lines('#,Name,Rating', '1,Kit Moss,80', '2,Ida Brandt,70', '3,Joao Reis,60');
  expect(await send(counted, 'team=Hawks')).toMatchObject({ ignoredColumns: ['#'], numbersChanged: 0 });
  await send(counted, 'team=Hawks&map=%23=number');
  expect(await shirts()).toEqual(['Ida Brandt, Hawks 2', 'Joao Reis, Hawks 3', 'Kit Moss, Hawks 1']);
});

test('--team names one squad, even if the parts of its name are squads', async () => {
  const { send, shirts, addTeam } = await importing();
  for (const name of ['U9', 'U10']) await addTeam(name);
  await send(FIRST, 'adopt&team=U9/U10');
  expect(await shirts()).toEqual(['Ida Brandt, U9/U10 7', 'Joao Reis, U9/U10 12', 'Kit Moss, U9/U10 4']);
});

test('a later sheet without --team is asked about the earlier squads, until it is said to have none', async () => {
  const { send, shirts } = await importing();
  await send(FIRST, 'adopt&team=Hawks');
  await send(sheet('Veit Orr,3,40'), 'team=Under 10s');
  const { questions, membershipsAdded } = await send(NEXT);
  expect(membershipsAdded).toBe(0);
  expect(questions).toMatchObject([
    {
      kind: 'squad',
      answers: [
        { option: '--adopt --team "Under 10s"' },
        { option: '--adopt --team Hawks' },
        { option: '--confirm squad' },
      ],
    },
  ]);
  expect((await send(lines('Name,Rating,Team', 'Ida Brandt,70,Reds'), 'dry-run')).questions).toEqual([]);
  expect((await send(NEXT, answerTo(questions[0], 1))).questions).toEqual([]);
  expect(await shirts()).toContain('Uta Berg, Hawks 5');

  expect((await send(NEXT, answerTo(questions[0], 2))).questions).toEqual([]);
  expect((await send(NEXT)).questions).toEqual([]);
  await send(NEXT, 'team=Hawks');
  expect((await send(NEXT)).questions).toMatchObject([{ kind: 'squad' }]);
});

test('the squad is part of the plan', async () => {
  const { send } = await importing();
  const { plan } = await send(FIRST, 'adopt&team=Hawks&dry-run');
  for (const other of ['', '&team=Owls'])
    expect(await send(FIRST, `adopt&expect=${plan}${other}`)).toMatchObject({ status: 409, stored: false });
  expect(await send(FIRST, `adopt&team=Hawks&expect=${plan}`)).toMatchObject({ status: 200, stored: true });
});

test('without --adopt, the squad is joined besides a row’s own team, and its name is checked', async () => {
  const { send, shirts } = await importing();
  const csv = lines('name,position,speed,bib,team', 'Ida Brandt,CB,90,7,Firsts', 'Kit Moss,ST,80,4,');
  for (const name of ['', '%20', 'x'.repeat(201)])
    expect(await send(csv, `team=${name}`)).toMatchObject({ status: 400, message: expect.stringContaining('team') });
  await send(csv, 'team=Club&map=bib=number');
  expect(await shirts()).toEqual(['Ida Brandt, Firsts 7', 'Ida Brandt, Club 7', 'Kit Moss, Club 4']);
});
