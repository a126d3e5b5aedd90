import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { lines, startImporting } from '../support/sheets.js';

const kindsIn = ({ questions }) => questions.map(({ kind }) => kind).filter((kind) => kind !== 'scale');
const overallIn = ({ columns }) =>
  columns.flatMap(({ column, readAs }) => ({ overall: column, '-overall': `-${column}` })[readAs] ?? []).join();
const sheetOf = (header, cellsOf, rows = 24) =>
  lines(header, ...range(rows, 0).map((n) => `Player ${n},${cellsOf(n)}`));
const turn = (cells) => (n) => cells.split('|')[n % cells.split('|').length];

test.each([
  ['Name,G,A,PPG,TP', (n) => [n, 2 * n, n % 2, 3 * n], 'TP', ['doubtful-overall']],
  ['Name,PPG,RPG', turn('21.5,3.2|4.1,7.7|9.9,1.5'), 'PPG', []],
  ['Name,LeagueRating', turn('2410|880|1500'), 'LeagueRating', []],
  ['Name,Wins,Reliability,clubrating', turn('3,40,1410|0,90,880|9,70,1500'), 'clubrating', []],
  ['Name,What is your tier,Top,Support', turn('Iron 2,1,5|Gold IV,4,2|Master,3,3'), 'What is your tier', []],
  [
    'Name,K,HB,M,T,FF,FA,HO,CL,Impact',
    (n) => range(9).map((k) => (n * k) % (7 * k + 4)),
    'Impact',
    ['doubtful-overall'],
  ],
  ['Name,Wickets,Economy,Average', turn('31,5.2,14.5|4,8.1,44|12,6.6,25.1'), 'Wickets', ['doubtful-overall']],
  ['Name,Team,Titles', turn('Ash,14|Elm,3|Oak,76'), '', []],
  ['Name,Buts A,Buts B,Tirs', (n) => [n % 5 ? 0 : 30 - n, 2 * n, 9 * n + 3], 'Buts B', ['doubtful-overall']],
  ['Name,Skating,Shooting,Coach rating', turn('2,4,3|5,4,5|1,2,2'), 'Coach rating', ['doubtful-overall']],
  ['Name,Points,Skill rating 2024', turn('200,4|51,7|90,2'), 'Points', ['doubtful-overall']],
  ['Name,Hole 1,Hole 2,Hole 3', turn('2,4,3|5,4,5|3,2,2'), '', ['mean-of-unlike']],
  ['Name,Rating 1,Rating 2', turn('2,4|5,4|1,2'), '', []],
  ['Name,Kesä,Talvi,Syksy', turn('2,4,3|5,4,5|1,2,2'), '', []],
  ['Name,Rank', (n) => (n % 12) + 1, '-Rank', ['rank-direction']],
  ['Name,Level (1 = best)', turn('1|3|2'), '-Level (1 = best)', []],
  ['Name,Avg Score,Handicap', turn('78.5,4.2|99.1,24|85,11.3'), '-Handicap', ['rank-direction']],
  ['Name,Level', (n) => ({ 3: 56, 9: 87 })[n] ?? 4 + (n % 6), 'Level', ['outlier']],
])('the overall rating of %s', async (header, cellsOf, overall, kinds) => {
  const { adopt } = await startImporting();
  const report = await adopt(sheetOf(header, cellsOf));
  expect([overallIn(report), kindsIn(report)]).toEqual([overall, kinds]);
});

test('reaches are not skills', async () => {
  const { adopt, roster } = await startImporting();
  await adopt(lines('Name,Position,Spike,Block', 'Uta,Setter,305,290', 'Veit,Opposite,341,322'));
  expect((await roster()).join()).not.toMatch(/\d/);
});

test.each([
  ['Nom,Poste', 'Gardien|Def. Cen.|Mil. Def.|Aillier', 'football', 'goalkeeper,defender,midfielder,forward', []],
  ['Name,Position', 'GK|Midfeilder|Flügelstürmer', 'football', 'goalkeeper,midfielder,forward', []],
  [
    'Name,Position',
    'GK|CB|CM|Def Att',
    'football',
    'goalkeeper,defender,midfielder,defender,forward',
    ['position-word'],
  ],
  ['Name,Paikka', 'O|D|O|G', 'ice-hockey', 'forward,defenseman,goalie', []],
  ['Name,Flight', 'A|B|C', 'football', '', []],
  ['Nome,Ruolo', 'P|S|C|O', 'volleyball', 'setter,outside_hitter,middle_blocker,opposite', []],
  ['Name,Position', 'S|OH|MB|L', 'volleyball', 'setter,outside_hitter,middle_blocker,libero', []],
  ['Name,Position', 'Goalkeeper|Wing|Wing|Back|Back|Line Player', 'custom', 'goalkeeper,wing,back,line_player', []],
  ['Name,Position', 'GK|DEF|MID|FLNK', 'football', 'goalkeeper,defender,midfielder,flnk', ['position-word']],
  ['Игрок,Амплуа', 'Вратарь|Защитник|Полузащитник', 'football', 'goalkeeper,defender,midfielder', []],
  ['姓名,位置', '门将|后卫|中场', 'football', 'goalkeeper,defender,midfielder', []],
])('under %s, %s are read in %s', async (header, cells, name, positions, kinds) => {
  const { adopt, sport } = await startImporting();
  const report = await adopt(sheetOf(header, turn(cells)));
  const read = report.positions.map(({ readAs }) => readAs).sort();
  expect([(await sport()).name, read.join(), kindsIn(report)]).toEqual([
    name,
    positions.split(',').sort().join(),
    kinds,
  ]);
});

test('a level may be explained or lie between two, and each unknown word is asked about by itself', async () => {
  const { adopt, roster } = await startImporting();
  const cells = ['Beginner - never played', 'Intermediate/Advanced', 'World class', 'Wizard', 'Muggle'];
  const report = await adopt(sheetOf('Name,Level', turn(cells.join('|')), 5));
  expect((await roster()).map((player) => player.split('overall ')[1])).toEqual([
    '1',
    '3.5',
    '6',
    undefined,
    undefined,
  ]);
  expect(report.questions.map(({ answers }) => answers[0].option)).toEqual(['--value Wizard=4', '--value Muggle=4']);
});

test.each([
  ['Index', 2],
  ['', 2],
  ['Player ID', 3],
])('two rows that differ only under "%s" make %i players with a third', async (heading, created) => {
  const { adopt } = await startImporting();
  const report = await adopt(lines(`${heading},Name,Rating`, '1,Uta,70', '2,Veit,60', '3,Uta,70'));
  expect(report.created).toBe(created);
});

test.each([
  [['yes|no||yes', 'yes|yes||yes'], 0, ['unclear-attendance']],
  [['yes|||yes', 'yes|no||yes'], 2, []],
  [['x|||x', 'x|||yes'], 2, []],
  [['x|||yes'], 2, ['unclear-attendance']],
])('empty cells and crosses keep their meaning through the weeks %j', async (weeks, out, kinds) => {
  const { adopt, data } = await startImporting();
  const reports: Parameters<typeof kindsIn>[0][] = [];
  for (const week of weeks) reports.push(await adopt(sheetOf('Name,Playing', turn(week), 4)));
  const { players } = await data('{ players { nodes { available } } }');
  const absent = players.nodes.flatMap(({ available }, row) => (available ? [] : row));
  expect([absent, reports.map(kindsIn).at(-1)]).toEqual([out ? [1, 2] : [], kinds]);
});

test('a reversed rank that falls off the scale says what it counts as', async () => {
  const { adopt, importCsv } = await startImporting();
  await adopt(sheetOf('Name,Rank', (n) => n + 1, 4));
  const { body } = await importCsv(sheetOf('Name,Rank', (n) => n + 1, 6));
  expect(JSON.stringify(body)).toContain('The column is reversed, so that counts as -1.');
});

test("a column that divides the rows into a league's squads is asked about under any heading", async () => {
  const { adopt } = await startImporting();
  const report = await adopt(sheetOf('Nom,Ville', turn('Albi|Blois|Cassis|Dax|Evian|Foix|Gap|Hem'), 40));
  expect(report.questions.map(({ answers }) => answers[0].option)).toEqual(['--map Ville=team']);
});

test.each([
  ['Name,Points,QPX', (n) => [n % 3 ? 0 : n, 60 + ((7 * n) % 33)], 'QPX', ['doubtful-overall']],
  ['Name,Points,QPX', (n) => [3 * n + 1, 60 + ((7 * n) % 33)], 'Points', []],
  ['Name,r1_score,r2_score,r3_score', turn('51,0,118|7,64,90|80,33,0'), '', ['mean-of-unlike']],
  ['Name,W1 pts,W2 pts,W3 pts,Total', turn('5,0,11,16|7,6,9,22|8,3,0,11'), 'Total', []],
  ['Name,fis,vel,pot,tec', turn('5,7,8,6|6,6,4,9|9,4,7,3'), '', ['mean-of-unlike']],
  ['Name,Pot', turn('1|2|3'), '-Pot', ['rank-direction']],
  ['Name,Owned', turn('94 %|12 %|55 %'), '', []],
  ['Name,Experience', turn('1|5|3'), 'Experience', ['doubtful-overall']],
  ['Name,Experience', turn('0|12|3'), '', []],
  ['Name,Level', turn('Novice|Guru'), 'Level', []],
])('the values under %s decide what rates the players', async (header, cellsOf, overall, kinds) => {
  const { adopt } = await startImporting();
  const report = await adopt(sheetOf(header, cellsOf));
  expect([overallIn(report), kindsIn(report)]).toEqual([overall, kinds]);
});

test.each([
  ['activo', 'available', []],
  ['Aktiv', 'available', []],
  ['is_going', 'available', []],
  ['Are you in?', 'available', []],
  ['isOut', '-available', []],
  ['Tonight', null, ['attendance-column']],
  ['Overseas', null, []],
  ['Paid', null, []],
  ['Played round 1', null, []],
  ['Goalkeeper', null, ['position-column']],
])('a yes or no under %s is read as %s', async (heading, readAs, kinds) => {
  const { adopt } = await startImporting();
  const report = await adopt(sheetOf(`Name,${heading}`, turn('True|False|True')));
  expect([report.columns[1].readAs, kindsIn(report)]).toEqual([readAs, kinds]);
});

test.each([
  ['Position', 'DEF|MID|RUC|DEF MID|Tall Utility', 'def,mid,ruc,tall_utility'],
  ['Estilo', 'Lanzador / Bowler|Bateador / Batter', 'bateador,batter,bowler,lanzador'],
  ['Lane', 'TOP|JNG|MID|ADC/SUP', 'adc,jng,mid,sup,top'],
  ['Side', 'Port|Starboard|Cox', 'cox,port,starboard'],
])('under %s, %s are the positions of a new sport', async (heading, cells, positions) => {
  const { adopt } = await startImporting();
  const sheet = sheetOf(`Name,${heading}`, turn(cells));
  const report = await adopt(sheet);
  expect([...new Set(report.positions.map(({ readAs }) => readAs))].sort().join()).toBe(positions);
  expect(await adopt(sheet)).toMatchObject({ created: 0, updated: 0, questions: [] });
});

test.each([
  [
    ['player,full_name', 'Uta_Alt_Red Star,Uta Alt', 'Veit_Bach_Red Star,Veit Bach'],
    [null, 'name'],
  ],
  [
    ['player,full_name', 'uta-alt,Uta Alt', 'veit-bach,Veit Bach'],
    [null, 'name'],
  ],
  [
    ['battletag,notes', 'Uta#1234,Plays in goal', 'Veit#5678,Left early'],
    ['name', null],
  ],
  [
    [
      'What is your name?,Discord,Position description,Organisation,Tim',
      'Uta Alt,ua,Goalkeeper,Acme,4',
      'Veit Bach,vb,Forward,Zeta,2',
    ],
    ['name', null, 'position', null, 'overall'],
  ],
  [
    [',0,1', '0,Uta,500', '1,Veit,520'],
    [null, 'name', 'overall'],
  ],
  [
    ['Uta Alt,Female,Novice', 'Veit Bach,Male,Novice'],
    ['name', 'tags', null],
  ],
  [
    ['Name,Number,Position', 'Uta,1,GK', 'Veit,4,', 'Wim,DT,'],
    ['name', null, 'position'],
  ],
])('%j has two players', async (rows, readings) => {
  const { adopt } = await startImporting();
  const { created, columns } = await adopt(lines(...rows));
  expect([created, columns.map(({ readAs }) => readAs)]).toEqual([2, readings]);
});

test('points towards a ranking are no rank', async () => {
  const { adopt } = await startImporting();
  expect(overallIn(await adopt(sheetOf('Name,ranking_pts', (n) => 7 * n)))).toBe('ranking_pts');
});

test("short codes of another sport show that the rest are not football's, also where they come second", async () => {
  const { adopt, sport } = await startImporting();
  await adopt(sheetOf('Name,Position', turn('"P,1B"|"C,OF"|SS|"SS,2B"'), 12));
  expect((await sport()).name).toBe('custom');
});

test.each([
  ['Injury indicator', '||O|GTD'],
  ['Status', 'a|a|i|d'],
])('the column %s, which is not yes or no, is asked about', async (heading, cells) => {
  const { adopt } = await startImporting();
  expect(kindsIn(await adopt(sheetOf(`Name,Rating,${heading}`, (n) => `${40 + 2 * n},${turn(cells)(n)}`)))).toEqual([
    'attendance-column',
  ]);
});

test('a translation of the header is no player, and somebody who did not play is one', async () => {
  const { adopt } = await startImporting();
  const rows = range(6).map((n) => `Player ${n},${n * n},${2 * n},${3 * n + 1},${9 - n}`);
  const { createdPlayers } = await adopt(
    lines('Name,Goals,Assists,Shots,Saves', 'Nimi,Väravad,Söödud,Löögid,Tõrjed', ...rows, 'Uta,DNP,DNP,DNP,DNP'),
  );
  expect(createdPlayers.map(({ line }) => line)).toEqual(range(7, 3));
});

test.each(['Bats', 'Throws', 'Shoots', 'Handedness'])('the letters under %s are not positions', async (heading) => {
  const { adopt } = await startImporting();
  const { columns, questions } = await adopt(sheetOf(`Name,${heading}`, turn('L|R|R|S')));
  expect([columns[1].readAs, questions]).toEqual([null, []]);
});

test('numbers under R are runs, and letters are roles', async () => {
  const readingOf = async (cells) => (await (await startImporting()).adopt(sheetOf('Name,R', turn(cells)))).columns[1];
  expect((await readingOf('4|3|0|9')).readAs).not.toBe('position');
  expect((await readingOf('P|D|C|A')).readAs).toBe('position');
});

test.each(['D1|D2|D3', 'A1|B1|C2|D2', 'M1|F1|M2|F2', 'F1|F2|G1|D1'])(
  'the groups %s are not positions with lines',
  async (cells) => {
    const { adopt } = await startImporting();
    const { columns, questions } = await adopt(sheetOf('Name,Flight', turn(cells)));
    expect([columns[1].readAs, questions]).toEqual([null, []]);
  },
);

test('a row that rewords the header is skipped, but not a player who has most of its words', async () => {
  const { adopt, roster } = await startImporting();
  const rows = ['Player Name,Role,Base Price,Your team', 'Uta,Bowler,20,Otters'];
  expect((await adopt(lines('Name,Role,BasePrice,Team', ...rows))).positions.map(({ word }) => word)).toEqual([
    'Bowler',
  ]);
  await adopt(
    lines(
      'Name,Team,Paid,Captain,Available',
      'Veit,First team,Paid,Captain,Available',
      'Wim,First team,Unpaid,,Available',
    ),
  );
  expect((await roster()).map((player) => player.split(';')[0])).toEqual(['Uta', 'Veit', 'Wim']);
});

test('a dash in the accounting format is a price of nothing', async () => {
  const { adopt, data } = await startImporting();
  await adopt(lines('Name,Salary', 'Uta," $ 1,200.00 "', 'Veit, $ -   ', 'Wim,- €'));
  const { players } = await data('{ players { nodes { cost } } }');
  expect(players.nodes.map(({ cost }) => cost)).toEqual([1200, 0, 0]);
});

test('without a header, two columns of names are joined although the second has repeats', async () => {
  const { adopt, roster } = await startImporting();
  const names = ['Ash,Uta', 'Beech,Uta', 'Cork,Wim', 'Dale,Wim', 'Elm,Xan', 'Fir,Yva'];
  await adopt(lines(...names.map((name, row) => `${name},${60 + row}`)));
  expect((await roster()).map((player) => player.split(';')[0])).toEqual(names.map((name) => name.replace(',', ' ')));
});
