import { expect, test } from 'vitest';
import { bearer, range } from '../support/api.js';
import { freshDatabase, query } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { TOKENS } from '../support/server.js';
import { lines, SQUAD, startImporting } from '../support/sheets.js';

/** Each is a sheet, the sport that it starts from, and its players. */
const SHEETS = {
  'a weekly game with one mark': [
    lines('Spieler;Form;anwesend', 'Uta;2,5;1', 'Veit;4;0'),
    'football',
    ['Uta; any; overall 2.5', 'Veit; any; overall 4'],
  ],
  "a video game's table": [
    lines(
      'sofifa_id,short_name,club_position,player_positions,overall,value_eur,wage_eur,age,height_cm,club_jersey_number,club_name,pace,vision,st,flair',
      '9001,U. Ash,SUB,"CDM, CB",81,€1.5M,€30K,22,176,6,South,68,70,66+2,',
      '9002,V. Beech,GK,GK,84,"€900,000",€40K,31,190,1,North,NA,41,20+1,',
    ),
    'football',
    [
      'U. Ash; midfielder/defender; overall 81, speed 68, vision 70, st 66; costs 1500000; on South',
      'V. Beech; goalkeeper; overall 84, vision 41, st 20; costs 900000; on North',
    ],
  ],
  'a daily fantasy list': [
    lines(
      'Id,Position,First Name,Last Name,FPPG,Played,Salary,,',
      '7-1,SF/SG,Uta,Ash,51.338,21,12800,,',
      '7-2,PG,Veit,Beech,-0.5,1,3500,,',
      '7-3,C,Wim,Cork,,0,3500,,',
    ),
    'basketball',
    [
      'Uta Ash; sf/sg; overall 51.34; costs 12800',
      'Veit Beech; pg; overall -0.5; costs 3500',
      'Wim Cork; c; costs 3500',
    ],
  ],
  'a fantasy league with coded positions': [
    lines(
      'first_name,second_name,assists,total_points,minutes,now_cost,element_type',
      'Uta,Ash,12,187,2840,84,3',
      'Uta,Beech,3,-1,12,39,1',
    ),
    'football',
    [
      'Uta Ash; midfielder; assists 12, overall 187; costs 84',
      'Uta Beech; goalkeeper; assists 3, overall -1; costs 39',
    ],
  ],
  'another sport, whose RB is no right back': [
    lines('Pos,Name,Yds,Yds', 'QB,Uta,250,12', 'RB,Veit,3,90', 'WR,Wim,7,2'),
    'custom',
    ['Uta; qb; overall 250, yds_2 12', 'Veit; rb; overall 3, yds_2 90', 'Wim; wr; overall 7, yds_2 2'],
  ],
  'ice hockey, whose codes football mostly has too': [
    lines('Player,Pos', 'Uta,C', 'Veit,LW', 'Wim,D', 'Xan,G'),
    'ice-hockey',
    ['Uta; center', 'Veit; left_wing', 'Wim; defenseman', 'Xan; goalie'],
  ],
  "a manager game's codes": [
    lines('Name,Best Pos,Tck,Pas', 'Uta,"M/AM (C), ST (C)",8,15', 'Veit,D (RC),17,9'),
    'football',
    ['Uta; midfielder/forward; tck 8, pas 15', 'Veit; defender; tck 17, pas 9'],
  ],
  Spanish: [
    lines(
      'Dorsal;Nombre;Apellidos;Posición;Velocidad;Valor de mercado',
      '9;Uta;Ash Roble;DC;80;1.250.000',
      '1;Veit;Haya;POR;40;900.000',
      '3;Wim;Pino;Lateral izquierdo;70;',
    ),
    'football',
    [
      'Uta Ash Roble; forward; speed 80; costs 1250000',
      'Veit Haya; goalkeeper; speed 40; costs 900000',
      'Wim Pino; defender; speed 70',
    ],
  ],
  French: [
    lines(
      'Nom,Prénom,Âge,Poste',
      'Ash,Uta,35,DC',
      'Beech,Veit,24,Milieu offensif',
      'Cork,Wim,30,Gardien de but',
      'Dale,Xan,19,A',
    ),
    'football',
    ['Uta Ash; defender', 'Veit Beech; midfielder', 'Wim Cork; goalkeeper', 'Xan Dale; forward'],
  ],
  German: [
    lines('Vorname,Name,Position', 'Uta,Ash,TW', 'Veit,Beech,A', 'Wim,Cork,Linksaußen'),
    'football',
    ['Uta Ash; goalkeeper', 'Veit Beech; defender', 'Wim Cork; forward'],
  ],
  Italian: [
    lines('R,Nome,Squadra,Qt.A', 'P,Ash,Nord,12', 'C,Beech,Sud,30', 'A,Cork,Sud,41'),
    'football',
    ['Ash; goalkeeper; costs 12; on Nord', 'Beech; midfielder; costs 30; on Sud', 'Cork; forward; costs 41; on Sud'],
  ],
  Portuguese: [
    lines('Jogador,Posição,Nota', 'Uta,Zagueiro,4', 'Veit,Meia-atacante,5', 'Wim,Linha,3'),
    'football',
    ['Uta; defender; overall 4', 'Veit; midfielder; overall 5', 'Wim; any; overall 3'],
  ],
  'headings in no known language': [
    lines('Имя,Ритм,Удар', 'Ута,5,7', 'Вим,6,2'),
    'football',
    ['Ута; any; ritm 5, udar 7', 'Вим; any; ritm 6, udar 2'],
  ],
  'no header': [
    lines('Uta,Defender,7', 'Veit,Forward,9'),
    'football',
    ['Uta; defender; overall 7', 'Veit; forward; overall 9'],
  ],
  'only names': [lines('Uta Ash', 'Veit Beech'), 'football', ['Uta Ash; any', 'Veit Beech; any']],
  'a title, sections, a repeated header and a total': [
    lines(
      'Squad 2026,,',
      '',
      'Player,Pos,Goals',
      'Defenders,,',
      'Uta,CB,2',
      'Player,Pos,Goals',
      'Veit,ST,9',
      'Total,,1100',
      ',,updated in May',
    ),
    'football',
    ['Uta; defender; overall 2', 'Veit; forward; overall 9'],
  ],
  'a player known by one name': [
    lines('first_name,last_name,common_name', 'Uta,Ash,', ',,Veitinho'),
    'football',
    ['Uta Ash; any', 'Veitinho; any'],
  ],
};

test.each(Object.entries(SHEETS))(
  '%s is taken as it is, and a second time changes nothing',
  async (_kind, [sheet, name, players]) => {
    const { adopt, roster, sport } = await startImporting();
    await adopt(sheet);
    expect([(await sport()).name, await roster()]).toEqual([name, players]);
  },
);

test('contact details are stored nowhere, not even in a kept answer', async () => {
  const { importCsv, roster, databaseUrl } = await startImporting();
  const sheet = lines(
    'ParentName,Kid,Tel,Emergency,Zip,E-Mail,BirthDate',
    'Pat Secret,Uta,555,5550100,55501,secret@example.com,2017-03-02',
  );
  await importCsv(sheet, '?adopt', { 'idempotency-key': 'k' });
  expect(await roster()).toEqual(['Uta; any']);
  const kept = [
    ...(await query(databaseUrl, 'SELECT definition FROM sports')),
    ...(await query(databaseUrl, 'SELECT answer FROM idempotency_keys')),
  ];
  expect(JSON.stringify(kept)).not.toMatch(/secret|555|2017/i);
});

const MIXED = lines(
  'Name,Role,Flair,Grit,Age,Club',
  'Ida Brandt,Sweeper keeper,4.567,DNP,31,Firsts',
  'Uta,GK,120,3,20,',
  'Veit,Water carrier,1,2,22,',
);

test('a roster that has players only gains words, and the report says how everything was read', async () => {
  const { importCsv, sport, roster } = await startImporting(TOKENS);
  await importCsv(SQUAD);
  const before = [await sport(), await roster()];
  const editor = bearer(TOKENS.EDITOR_TOKEN);
  const { body: dry } = await importCsv(MIXED, '?adopt&dry-run&position=Sweeper keeper=defender', editor);
  expect([await sport(), await roster()]).toEqual(before);

  const { body } = await importCsv(MIXED, '?adopt&position=Sweeper keeper=defender', editor);
  expect(body).toEqual({ ...dry, stored: true });
  expect(body).toMatchObject({
    columns: [
      { column: 'Name', readAs: 'name', guessed: false },
      { column: 'Role', readAs: 'position', guessed: false },
      { column: 'Flair', readAs: 'flair', guessed: true },
      { column: 'Grit', readAs: 'grit', guessed: true },
      { column: 'Age', readAs: null, reason: 'an age' },
      { column: 'Club', readAs: 'team' },
    ],
    positions: [
      { word: 'Sweeper keeper', readAs: 'defender', rows: 1, guessed: false },
      { word: 'GK', readAs: 'goalkeeper', rows: 1, guessed: false },
      { word: 'Water carrier', readAs: 'water_carrier', rows: 1, guessed: true },
    ],
    sport: {
      name: 'classic',
      chosen: false,
      positionsAdded: ['goalkeeper', 'water_carrier'],
      skillsAdded: ['flair', 'grit'],
      scale: { min: 0, max: 120, decimals: 2 },
      flagsTurnedOn: ['allowUnrated', 'allowOtherPositions'],
    },
    createdPlayers: [
      { line: 3, name: 'Uta' },
      { line: 4, name: 'Veit' },
    ],
    updatedPlayers: [{ line: 2, id: 1, name: 'Ida Brandt', changes: [{ field: 'flair', from: null, to: 4.57 }] }],
    notices: [
      'In the column "Flair", "." was taken to be the decimal mark.',
      'Rounded to 2 decimals in the column "Flair": line 2 ("4.567").',
      'Left out of the column "Grit", as not a number: line 2 ("DNP").',
    ],
  });
});

test('the command shows the reading, and --map corrects it', async () => {
  const args = [
    'import',
    '-',
    '--adopt',
    '--map',
    'Age=Experience',
    '--map',
    'Grit=ignore',
    '--map',
    'Flair=overall',
    '--position',
    'Water carrier=midfielder/defender',
  ];
  expect((await teamsheet(args, { DATABASE_URL: freshDatabase() }, { input: MIXED })).stdout.split('\n')).toEqual([
    'Column  Read as',
    'Name    name',
    'Role    position',
    'Flair   overall',
    'Grit    ignored     by --map',
    'Age     experience',
    'Club    team',
    '',
    'Position        Read as     Rows',
    'Sweeper keeper  defender    1',
    'Sweeper keeper  goalkeeper  1',
    'GK              goalkeeper  1',
    'Water carrier   midfielder  1',
    'Water carrier   defender    1',
    '',
    'The sport is football.',
    'New skills: experience.',
    'A value is now a number from 0 to 120, with 2 decimals at most.',
    'To correct a reading, use --map COLUMN=FIELD or --position WORD=POSITION.',
    'New: Ida Brandt, Uta, Veit.',
    'In the column "Flair", "." was taken to be the decimal mark.',
    'Rounded to 2 decimals in the column "Flair": line 2 ("4.567").',
    'Imported: 3 players created, 1 team created, 1 membership added.',
    '',
  ]);
});

test('a sport that was set is never replaced, and a bad row leaves the sport as it was', async () => {
  const { importCsv, setSport, adopt, sport } = await startImporting();
  const before = await setSport('classic');
  expect((await importCsv(lines('name,position', 'Uta,PG', ',CB'), '?adopt')).body.errors).toMatchObject([
    { line: 3, column: 'name' },
  ]);
  expect(await sport()).toEqual(before);
  expect((await adopt(lines('name,position', 'Uta,PG'))).sport).toMatchObject({
    name: 'classic',
    positionsAdded: ['pg'],
  });
});

test('a team past its limit is reported once, and its rows are still imported', async () => {
  const { adopt } = await startImporting();
  expect(await adopt(lines('name,team', ...range(203).map((n) => `Player ${n},Free agents`)))).toMatchObject({
    created: 203,
    membershipsAdded: 200,
    notices: [
      'Too many players on the team Free agents: the limit is 200. Imported without that team: 3 rows, on lines 202, 203, 204.',
    ],
  });
});

test('ratings past the limit of a sport are listed as ignored', async () => {
  const { adopt } = await startImporting();
  const { columns } = await adopt(lines(`name,${range(96).map((n) => `x${n}`)}`, `Uta,${Array(96).fill(5)}`));
  expect(columns.filter(({ readAs }) => !readAs)).toEqual(
    ['x94', 'x95', 'x96'].map((column) => ({
      column,
      readAs: null,
      guessed: false,
      reason: 'a sport has 100 skills at most',
    })),
  );
});

test.each([
  ['playerid,playername\n13,Ana\n63,Bo', [null, 'name']],
  ['Nombre,Posicion_1,Posicion_2\nAna,MED,DEL\nBo,DEF,MED', ['name', 'position', 'other_positions']],
  ['Nom,Montant,Diff.\nAna,12,-1\nBo,9,3', ['name', 'cost', null]],
  ['ID,Skill Level\nP1,85\nP2,70', ['name', 'overall']],
  ['Ana,Ruiz,40\nBo,La Lund,20', ['first_name', 'last_name', 'overall']],
  ['Ana Ruiz,KC\nBo Lund,STL', ['name', null]],
])('both players are found, and no column is misread, in %j', async (file, readings) => {
  const { importCsv } = await startImporting();
  const { body } = await importCsv(file, '?adopt');
  expect([body.created, body.columns.map(({ readAs }) => readAs)]).toEqual([2, readings]);
});
