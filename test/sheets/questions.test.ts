import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { lines, startImporting } from '../support/sheets.js';

const queryOf = ({ parameters }) => `&${new URLSearchParams(parameters)}`;
const kindsIn = ({ questions }) => questions.map(({ kind }) => kind).filter((kind) => kind !== 'repeated-name');

const STATISTICS = lines('Name,Goals,Red cards,Goals against', 'Uta,11,0,3', 'Veit,1,6,28', 'Wim,4,1,5');
const OUT_OF_TEN = lines('Name,Rating', 'Uta,7½', 'Veit,4', 'Wim,9');
const PUCK = lines('Name,Position', 'Uta,Goalie', 'Veit,Defense', 'Wim,Forward');

/** Each is a kind of question, a sheet that raises only that, and the option of its first answer. */
const DOUBTS = [
  [
    'name-column',
    lines('Klubi,Mängija,Rating', 'Kuzey Spor,Uta Ash,70', 'Güney Spor,Veit Beech,60'),
    '--map Mängija=name',
  ],
  [
    'name-column',
    lines('Name,Who,Rating', ...['Uta Ash', 'Veit Beech', 'Wim Cork', 'Xan Dale'].map((name) => `Otters,${name},70`)),
    '--map Who=name',
  ],
  [
    'name-column',
    lines('Eesnimi,Perenimi,Rating', 'Uta,Ash,70', 'Veit,Beech,60'),
    '--map Eesnimi=first_name --map Perenimi=last_name',
  ],
  [
    'position-column',
    lines('Name,Plek', 'Uta,Keeper', 'Veit,Voor', 'Wim,Voor', 'Xan,Achter', 'Yva,Achter'),
    '--map Plek=position',
  ],
  [
    'position-word',
    lines('Name,Position', 'Uta,GK', 'Veit,CB', 'Wim,CM', 'Xan,ST', 'Yva,Forager'),
    '--position Forager=forward',
  ],
  [
    'position-column',
    lines('Name,Goleiro', 'Uta,sim', 'Veit,não'),
    '--map Goleiro=position --position sim=goalkeeper --position não=any',
  ],
  [
    'position-column',
    lines('Name,Make', ...range(12).map((n) => `Player ${n},${['SG', 'SS', 'SS', 'Zeta'][n % 4]}`)),
    '--map Make=ignore',
  ],
  [
    'team-column',
    lines('Name,Team/Bye', ...range(16).map((n) => `Player ${n},${'ABCDEFGH'[n % 8]}FC/7`)),
    '--map Team/Bye=team',
  ],
  ['no-rating', lines('Name,Weight', 'Uta,2', 'Veit,5', 'Wim,2'), '--map Weight=overall'],
  ['no-rating', lines('Name,Priority', 'Uta,2', 'Veit,1', 'Wim,2'), '--map Priority=-overall'],
  ['rank-direction', lines('Name,Rank', 'Uta,2', 'Veit,1', 'Wim,3'), '--map Rank=overall'],
  ['rank-direction', lines('Name,Rank', 'Uta,95', 'Veit,40', 'Wim,90'), '--map Rank=-overall'],
  [
    'no-rating',
    lines('Name,Level', 'Uta,Otter', 'Veit,Shark', 'Wim,Otter'),
    '--map Level=overall --value Otter=1 --value Shark=2',
  ],
  ['rank-direction', lines('Name,Tier', 'Uta,1', 'Veit,3', 'Wim,3'), '--map Tier=overall'],
  ['no-rating', lines('Name,Vanus', 'Uta,31', 'Veit,19', 'Wim,24'), '--map Vanus=overall'],
  ['doubtful-overall', lines('Name,Pips', 'Uta,1.1', 'Veit,3', 'Wim,4'), '--map Pips=-overall'],
  ['doubtful-overall', lines('Name,G,Fouls,Assists,Goals', 'Uta,20,3,1,11', 'Veit,18,9,7,0'), '--map Assists=overall'],
  ['no-rating', lines('Name,Grade', 'Uta,11', 'Veit,9', 'Wim,12'), '--map Grade=overall'],
  ['doubtful-overall', lines('Name,Grade', 'Uta,3', 'Veit,5', 'Wim,4'), '--map Grade=-overall'],
  [
    'doubtful-overall',
    lines('Name,Tank rank,Open rank', 'Uta,Gold 2,Master 1', 'Veit,Silver 1,Gold 3', 'Wim,Diamond 4,Bronze 2'),
    '--map "Open rank=overall"',
  ],
  ['mean-of-unlike', lines('Name,Red cards,Laps', 'Uta,0,40', 'Veit,6,22'), '--map Laps=overall'],
  ['mean-of-unlike', lines('Name,Kesä,Talvi', 'Uta,3,4', 'Veit,5,2'), '--map Kesä=overall'],
  [
    'team-column',
    lines('Name,Country', ...range(6).map((n) => `Player ${n},${n % 2 ? 'Fiji' : 'Peru'}`)),
    '--map Country=team',
  ],
  [
    'team-column',
    lines('Name,teamid', ...range(6).map((n) => `Player ${n},${n % 2 ? 91 : 14}`)),
    '--map teamid=ignore',
  ],
  ['unknown-level', lines('Name,Level', 'Uta,Expert', 'Veit,Beginner', 'Wim,Rusty', 'Xan,Beginner'), '--value Rusty=3'],
  ['scale', OUT_OF_TEN, '--scale 1-10'],
  ['outlier', lines('Name,Rating', 'Uta,4', 'Veit,35', 'Wim,2.5', 'Xan,5'), '--value 35=3.5'],
  ['team-column', lines('Name,Dream club', 'Uta,Otters', 'Veit,Hares'), '--map "Dream club=ignore"'],
  ['attendance-column', lines('Name,3 May,10 May', 'Uta,x,', 'Veit,x,x'), '--map "10 May=available"'],
  ['attendance-column', lines('Name,Injury', 'Uta,knee', 'Veit,'), '--map Injury=-available'],
  ['staff-column', lines('Name,is_coach', 'Uta,1', 'Veit,', 'Wim,'), '--map is_coach=-available'],
  ['staff-column', lines('Name,Trainer', 'Uta,nein', 'Veit,ja', 'Wim,nein'), '--map Trainer=-available'],
  ['unclear-attendance', lines('Name,Playing', 'Uta,yes', 'Veit,maybe', 'Wim,no'), '--value maybe=no'],
];

test.each(DOUBTS)('%s is asked until it is answered, and every answer settles it: %j', async (kind, sheet, first) => {
  const { importCsv } = await startImporting();
  const { status, body } = await importCsv(sheet, '?adopt&dry-run');
  expect([status, kindsIn(body), body.questions[0].answers[0].option]).toEqual([200, [kind], first]);
  const { answers } = body.questions[0];
  for (const answer of answers) {
    const answered = await importCsv(sheet, `?adopt&dry-run${queryOf(answer)}`);
    expect([answer.option, answered.status, kindsIn(answered.body).includes(kind)]).toEqual([
      answer.option,
      200,
      false,
    ]);
  }
  // One answer confirms the reading, and so leaves the columns and the positions as they were.
  const readingIn = ({ columns, positions }) => JSON.stringify([...columns, ...positions].map(({ readAs }) => readAs));
  const readings: string[] = [];
  for (const answer of answers)
    readings.push(readingIn((await importCsv(sheet, `?adopt&dry-run${queryOf(answer)}`)).body));
  expect(readings).toContain(readingIn(body));
});

test.each(DOUBTS)('%s survives an import, and is not asked again once answered: %j', async (kind, sheet) => {
  for (const at of [0, -1]) {
    const { importCsv } = await startImporting();
    await importCsv(sheet, '?adopt&repeats=namesakes');
    const { questions } = (await importCsv(sheet, '?dry-run')).body;
    const answer = questions.find((question) => question.kind === kind).answers.at(at);
    expect((await importCsv(sheet, `?${queryOf(answer)}`)).status).toBe(200);
    for (const query of ['?dry-run', '?adopt&dry-run'])
      expect(kindsIn((await importCsv(sheet, query)).body)).not.toContain(kind);
  }
});

test.each([
  readFileSync('examples/club.csv', 'utf8'),
  readFileSync('examples/tuesday.csv', 'utf8'),
  lines('Name,Sex,Rating,Present', 'Uta,F,5,yes', 'Veit,M,2,no'),
  lines('Name,Level', 'Uta,Advanced', 'Veit,Beginner'),
  lines('Timestamp,What is your name?,Are you coming on Sunday?', '1/2/2026 10:00,Uta,Yes', '1/2/2026 10:05,Veit,No'),
  lines('Name,Position,Age,Height,Foot,Team abbreviation', 'Uta,CB,31,170,L,OTT', 'Veit,CM,19,181,R,HAR'),
  lines('Name,Agi,Vis,Pos,Tec', 'Uta,12,17,8,5', 'Veit,15,6,13,16', 'Wim,9,9,13,11', 'Xan,7,14,8,12'),
  lines('Name,Season rating,Goals', 'Uta,70,9', 'Veit,60,0'),
  lines('Name,Team captain,Team shirt,Coach approved', 'Uta,yes,S,yes', 'Veit,no,M,no', 'Wim,no,M,no', 'Xan,no,S,no'),
  lines('Name,Attack,Goalkeeping', 'Uta,80,4', 'Veit,75,5', 'Wim,20,66', 'Xan,60,3'),
  lines('Name,Rank', ...range(24).map((n) => `Player ${n},${40 + 5 * (n % 9)}`)),
])('a clean sheet raises no question, and nor does its export: %j', async (sheet) => {
  const { importCsv, adopt, http } = await startImporting();
  expect((await adopt(sheet)).questions).toEqual([]);
  const { text } = await http('GET', '/export/players.csv?teams');
  for (const query of ['', '?adopt'])
    expect((await importCsv(text, query)).body).toMatchObject({ questions: [], updated: 0 });
});

test('answering one question leaves the others open', async () => {
  const { importCsv } = await startImporting();
  const rows = ['Uta,Ash,GK,Otters', 'Veit,Beech,CB,Otters', 'Wim,Cork,CM,Hares', 'Xan,Dale,ST,Hares'];
  const sheet = lines('Eesnimi,Perenimi,Position,Meeskond', ...rows);
  const { body } = await importCsv(sheet, '?adopt&dry-run');
  expect(kindsIn(body)).toEqual(['name-column', 'team-column']);
  const answered = await importCsv(sheet, `?adopt&dry-run${queryOf(body.questions[0].answers[0])}`);
  expect(kindsIn(answered.body)).toEqual(['team-column']);
});

test('a sport that fits as well is asked about, and --sport chooses it', async () => {
  const { importCsv, adopt, roster } = await startImporting();
  const [{ kind, answers }] = (await importCsv(PUCK, '?adopt&dry-run')).body.questions;
  expect([kind, answers.map(({ option }) => option)]).toEqual(['sport', ['--sport ice-hockey', '--sport football']]);
  expect((await importCsv(PUCK, '?adopt&dry-run&sport=football')).body.questions).toEqual([]);
  expect((await adopt(PUCK, '&sport=ice-hockey')).questions).toEqual([]);
  expect(await roster()).toEqual(['Uta; goalie', 'Veit; defenseman', 'Wim; forward']);
});

test('many rows of forwards and defence are ice hockey, without a question', async () => {
  const { adopt } = await startImporting();
  const sheet = lines('Player,P', ...range(20).map((n) => `Player ${n},${n % 3 ? 'F' : 'D'}`));
  expect(await adopt(sheet)).toMatchObject({ sport: { name: 'ice-hockey' }, questions: [] });
});

test('--sport after the first import says what to do, and changes nothing', async () => {
  const { importCsv, sport } = await startImporting();
  await importCsv(PUCK, '?adopt');
  const { status, body } = await importCsv(PUCK, '?adopt&sport=ice-hockey');
  expect([status, (await sport()).name]).toEqual([400, 'football']);
  expect(body.message).toMatch(/already football.*empty database.*teamsheet sport ice-hockey/);
});

test('an answer after the import takes back what the guess stored', async () => {
  const { importCsv, roster } = await startImporting();
  await importCsv(STATISTICS, '?adopt');
  await importCsv(STATISTICS, '?map=Goals=overall&map=Red cards=ignore&map=Goals against=ignore');
  expect(await roster()).toEqual(['Uta; any; overall 11', 'Veit; any; overall 1', 'Wim; any; overall 4']);
});

test('after --scale, a value off it is an error with and without --adopt, until the scale is changed', async () => {
  const { importCsv, adopt, roster, sport } = await startImporting();
  await adopt(OUT_OF_TEN, '&scale=1-10');
  expect((await roster())[0]).toBe('Uta; any; overall 7.5');
  const slip = lines('Name,Rating', 'Uta,65', 'Veit,4');
  for (const query of ['', '?adopt']) {
    const { status, body } = await importCsv(slip, query);
    expect([status, body.errors]).toMatchObject([422, [{ line: 2, message: expect.stringContaining('--scale') }]]);
  }
  expect((await sport()).scale).toEqual({ min: 1, max: 10, decimals: 1 });
  const { columns } = await adopt(lines('Name,Rating,Laps', 'Uta,7.5,40', 'Veit,4,22'));
  expect(columns[2]).toMatchObject({ readAs: null, reason: 'off the scale' });
  expect((await importCsv(slip, '?adopt&scale=0-100')).body.updated).toBe(1);
});

test('a scale that stored players do not fit is not offered, and is refused by a dry run too', async () => {
  const { importCsv, adopt } = await startImporting();
  await adopt(lines('Name,Rating', 'Zed,80'));
  expect(kindsIn((await importCsv(OUT_OF_TEN, '?adopt&dry-run')).body)).not.toContain('scale');
  for (const query of ['&dry-run', ''])
    expect((await importCsv(OUT_OF_TEN, `?adopt&scale=1-10${query}`)).status).toBe(409);
});

test.each([
  ['adopt&scale=10-1', 'Invalid value for scale: 10-1.'],
  ['scale=1-10', '--scale changes the sport, so it needs --adopt.'],
  ['adopt&sport=quidditch', 'Invalid value for sport: quidditch.'],
  ['adopt&confirm=everything', 'Invalid value for confirm: everything.'],
  ['adopt&value=Good', 'Invalid value for value: Good.'],
  ['adopt&map=Name=-name', 'Only a skill or available can be reversed.'],
  ['adopt&map=Rating=number', 'a shirt number, which needs a team.'],
])('?%s is refused', async (query, message) => {
  const { importCsv } = await startImporting();
  const { status, body } = await importCsv(OUT_OF_TEN, `?${query}`);
  expect([status, body.message]).toEqual([400, expect.stringContaining(message)]);
});

test('a column of names that is empty is given as the cause', async () => {
  const { importCsv } = await startImporting();
  const { body } = await importCsv(lines('Player,Pos,Rating', ',CB,3', ',ST,4'), '?adopt');
  expect(body.message).toMatch(/^The column "Player" is empty in every row/);
});
