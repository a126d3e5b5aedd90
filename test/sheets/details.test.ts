import { expect, test } from 'vitest';
import { lines, startImporting } from '../support/sheets.js';

const NAMES = ['Uta', 'Veit', 'Wim', 'Xan'];
/** A sheet of names and one more column, whose cells are given with bars between them. */
const sheetOf = (heading, cells) =>
  lines(`Name,${heading}`, ...cells.split('|').map((cell, row) => `${NAMES[row]},${cell}`));

async function start() {
  const server = await startImporting();
  const every = async (field) =>
    (await server.data(`{ players { nodes { ${field} } } }`)).players.nodes.map((player) => player[field]);
  return { ...server, every };
}

test.each([
  ['Playing', 'Yes|no|Y', '', [true, false, true]],
  ['Injured', 'yes|no|', '', [false, true, true]],
  ['Out', 'x||', '', [false, true, true]],
  ['Not available', 'TRUE|FALSE', '', [false, true]],
  ['Present', 'x||X', '', [true, false, true]],
  ['Here', '✓|x|✔️', '', [true, false, true]],
  ['Playing tonight?', '1|0', '', [true, false]],
  ['RSVP', 'yes|maybe|no|', '', [true, true, false, true]],
  ['RSVP', 'yes|maybe|no|', '&value=maybe=no&value=(empty)=no', [true, false, false, false]],
  ['Status', 'Active|Injured|Suspended', '', [true, false, false]],
  ['Verletzt', 'ja|nein', '', [false, true]],
  ['Présent', 'oui|non', '', [true, false]],
  ['Lesionado', 'sí|no', '', [false, true]],
  ['Presença', 'sim|não', '', [true, false]],
  ['Assente', 'sì|no', '', [false, true]],
  ['Captain', 'yes|no', '', [true, true]],
  ['Playing', '|', '', [true, true]],
  ['Bus', 'yes|no', '&map=Bus=available', [true, false]],
  ['Away', 'yes|no', '&map=Away=-available', [false, true]],
])('the column %s with %s%s says who is available', async (heading, cells, more, available) => {
  const { adopt, every } = await start();
  await adopt(sheetOf(heading, cells), more);
  expect(await every('available')).toEqual(available);
});

test('a player must be both present and fit, and is back when the injury is rubbed out', async () => {
  const { adopt, importCsv, every } = await start();
  await adopt(lines('Name,Present,Injured', 'Uta,yes,x', 'Veit,no,', 'Wim,yes,'));
  expect(await every('available')).toEqual([false, false, true]);
  await importCsv(lines('Name,Present,Injured', 'Uta,yes,', 'Veit,#REF!,', 'Wim,yes,'));
  expect(await every('available')).toEqual([true, false, true]);
});

test('a new day of attendance is asked about, and replaces the old one', async () => {
  const { importCsv, every } = await start();
  await importCsv(lines('Name,3/5,10/5', 'Uta,x,', 'Veit,x,x'), '?adopt&map=10/5=available');
  const next = lines('Name,3/5,10/5,17/5', 'Uta,x,,x', 'Veit,x,x,');
  // The question stays until it is answered.
  await importCsv(next);
  expect((await importCsv(next)).body.questions[0].answers[0].option).toBe('--adopt --map 17/5=available');
  await importCsv(next, '?map=17/5=available');
  expect([(await importCsv(next)).body.questions, await every('available')]).toEqual([[], [true, false]]);
});

test.each([
  ['Geschlecht', 'w|m|', '', [['w'], ['m'], []]],
  ['Tags', '"new, left-footed"|guest; Guest', '', [['new', 'left-footed'], ['Guest']]],
  ['House', 'Red|Blue', '&map=House=tags', [['Red'], ['Blue']]],
  ['Guest', 'yes|no', '&map=Guest=tags', [['Guest'], []]],
])('the column %s with %s%s gives tags', async (heading, cells, more, tags) => {
  const { adopt, every } = await start();
  await adopt(sheetOf(heading, cells), more);
  expect(await every('tags')).toEqual(tags);
});

test.each([
  ['Skill', 'Beginner|intermediate|Advanced', '', [1, 3, 4]],
  ['Niveau', 'Débutant|Confirmé', '', [1, 4]],
  ['Experience', 'low|High', '', [2, 4]],
  ['Grade', 'A+|B-|C|F', '', [5.3, 3.7, 3, 0]],
  ['Rating', 'A|B|C|D', '', [5, 4, 3, 2]],
  ['Stars', '★★★☆☆|⭐⭐|★½', '', [3, 2, 1.5]],
  ['Rating', '7/10|9/10', '', [7, 9]],
  ['Rating', '7½|8|6 1/2', '', [7.5, 8, 6.5]],
  ['Level', 'Advanced|Beginner', '&value=advanced=9', [9, 1]],
  ['Group', 'A|B', '', [null, null]],
])('the column %s with %s%s gives ratings', async (heading, cells, more, ratings) => {
  const { adopt, every } = await start();
  await adopt(sheetOf(heading, cells), more);
  expect(await every('overall')).toEqual(ratings);
});

test('a mean keeps a decimal, and a column Pos among ratings is one of them', async () => {
  const { adopt, every } = await start();
  await adopt(lines('Name,Tec,Pos,Vis,Agi', 'Uta,12,8,10,12', 'Veit,14,13,9,8', 'Wim,9,8,12,12', 'Xan,7,13,14,10'));
  expect([await every('overall'), await every('position')]).toEqual([[10.5, 11, 10.3, 11], Array(4).fill('ANY')]);
});

test('positions of a sport that is not shipped are found under any heading, and staff are skipped', async () => {
  const { adopt, roster } = await start();
  await adopt(sheetOf('Type', 'Bowler|Batter|All-rounder'));
  expect((await adopt(sheetOf('Position', 'Bowler|Batter|All-rounder|Coach'))).notices).toEqual([
    'Skipped, as staff, not a player: line 5 ("Xan").',
  ]);
  expect(await roster()).toEqual(['Uta; bowler', 'Veit; batter', 'Wim; all_rounder']);
});

test.each([
  ['Shirt', '0|#10|', 'number', [0, 10, null]],
  ['Jersey', '1|2|3', 'number', [1, 2, 3]],
  ['No.', '7|4|23', 'number', [7, 4, 23]],
  ['Dorsal', '7|4|soon', 'number', [7, 4, null]],
  ['#', '1|2|3', null, [null, null, null]],
  ['Number of goals', '7|4|23', null, [null, null, null]],
])('beside a team, the column %s with %s is read as %s', async (heading, cells, readAs, numbers) => {
  const { adopt, data } = await start();
  const report = await adopt(sheetOf(`Team,${heading}`, cells.replace(/(^|\|)/g, '$1Otters,')));
  const { team } = await data('{ team(id: 1) { memberships { number } } }');
  expect([report.columns[2].readAs, team.memberships.map(({ number }) => number)]).toEqual([readAs, numbers]);
  expect(report.notices.length).toBe(Number(cells.includes('soon')));
});

test('rows that differ only in the team and its shirt number are one player', async () => {
  const { adopt, roster } = await start();
  await adopt(lines('Name,Team,Shirt', 'Uta,Otters,4', 'Uta,Hares,9'));
  expect(await roster()).toEqual(['Uta; any; on Otters + Hares']);
});

test.each(['', '?adopt'])("an export's availability and tags come back with %j", async (flags) => {
  const source = await start();
  await source.adopt(lines('Name,Speed', 'Uta,70', 'Veit,60', 'Wim,50'), '&map=Speed=speed');
  const tags = [['a, b', 'c;d', '=1'], ['NA'], []];
  for (const [row, each] of tags.entries()) {
    const input = `{ available: ${row !== 1}, tags: ${JSON.stringify(each)} }`;
    await source.data(`mutation { updatePlayer(id: ${row + 1}, input: ${input}) { id } }`);
  }
  const { text } = await source.http('GET', '/export/players.csv');
  expect((await source.importCsv(text, flags)).body).toMatchObject({ unchanged: 3, sport: null });
  const target = await start();
  await target.setSport('football');
  await target.importCsv(text, `${flags || '?'}&ignore-ids`);
  expect([await target.every('available'), await target.every('tags')]).toEqual([[true, false, true], tags]);
});

test('without --adopt, a column that only shares the heading available or tags is ignored', async () => {
  const { importCsv, every } = await start();
  const sheet = lines('name,position,speed,available,tags,Injured', `Uta,CB,70,Tuesdays,${'long '.repeat(20)},yes`);
  const { status, body } = await importCsv(sheet);
  expect([status, body.ignoredColumns, await every('available')]).toEqual([
    200,
    ['available', 'tags', 'Injured'],
    [true],
  ]);
});

test('without --adopt, --map and --value say what a column holds', async () => {
  const { importCsv, roster, every } = await start();
  const sheet = lines('name,position,speed,Slowness,Hurt,Sex', 'Uta,CB,quick,30,x,F', 'Veit,ST,40,90,,M');
  await importCsv(sheet, '?value=quick=90&map=Slowness=-stamina&map=Hurt=-available&map=Sex=tags');
  expect(await roster()).toEqual(['Uta; defender; speed 90, stamina 70', 'Veit; forward; speed 40, stamina 10']);
  expect([await every('available'), await every('tags')]).toEqual([
    [false, true],
    [['F'], ['M']],
  ]);
});

test.each(['', '?adopt'])('a skill named available or tags keeps its column with %j', async (flags) => {
  const { importCsv, setSport, roster, data, http, every } = await start();
  await setSport({ skills: [{ name: 'available' }, { name: 'tags' }], formations: [] });
  await importCsv(lines('name,position,available,tags', 'Uta,defender,0,1'), flags);
  expect([await roster(), await every('available')]).toEqual([['Uta; defender; available 0, tags 1'], [true]]);
  await data('mutation { updatePlayer(id: 1, input: { available: false, tags: ["F"] }) { id } }');
  const { text } = await http('GET', '/export/players.csv');
  await data('mutation { updatePlayer(id: 1, input: { available: true, tags: [] }) { id } }');
  await importCsv(text, flags);
  expect([await roster(), await every('available'), await every('tags')]).toEqual([
    ['Uta; defender; available 0, tags 1'],
    [false],
    [['F']],
  ]);
});

test('a gender column replaces only the tags that it has given, and a column of tags replaces all', async () => {
  const { adopt, data, every } = await start();
  await adopt(lines('Name,Gender', 'Uta,F', 'Veit,M'));
  await data('mutation { updatePlayer(id: 2, input: { tags: ["guest", "M"] }) { id } }');
  expect((await adopt(lines('Name,Gender', 'Uta,F', 'Veit,M'))).updated).toBe(0);
  await adopt(lines('Name,Gender', 'Uta,F', 'Veit,X'));
  expect(await every('tags')).toEqual([['F'], ['guest', 'X']]);
  await adopt(lines('Name,Tags', 'Uta,', 'Veit,new'));
  expect(await every('tags')).toEqual([[], ['new']]);
});
