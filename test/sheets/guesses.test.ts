import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { lines, startImporting } from '../support/sheets.js';

const kindsIn = ({ questions }) => questions.map(({ kind }) => kind);
const readAs = ({ columns }, ...fields) =>
  columns.filter((each) => fields.includes(each.readAs)).map(({ column }) => column);
const squadOf = (header, cells, rows = 24) =>
  lines(header, ...range(rows).map((n) => `Player ${n},${cells[n % cells.length]}`));

test.each([
  ['PS/G', 'Name,G,FG,AST,PS/G', '70,3.1,0.4,8.2', '12,0.5,6.1,21.9'],
  ['OPS', 'Name,G,AB,HR,AVG,OPS', '9,30,0,.25,.7', '7,22,4,.31,.95'],
  ['G', 'Name,GP,G,A,PIM', '70,0,12,40', '64,31,25,6'],
  ['Runs', 'Name,Matches,Highest Score,Wickets,Runs', '9,88,0,310', '7,12,14,40'],
  ['Total goals', 'Name,Goals conceded,Away goals,Total goals', '30,0,1', '2,4,11'],
  ['Tore', 'Name,Strafen,Siebenmeter Tore,Tore', '3,0,41', '0,9,12'],
  ['Season points', 'Name,Goals,Season points', '0,61', '9,140'],
  ['Best role score', 'Name,Pace,Vision,Best role score', '12,15,14.5', '16,11,13'],
  ['Average', 'Name,Serving,Blocking,Average', '2,4,3', '5,4,4.5'],
])('%s is the headline statistic of %s, and is asked about', async (heading, header, first, second) => {
  const { adopt } = await startImporting();
  const report = await adopt(lines(header, `Uta,${first}`, `Veit,${second}`));
  expect([readAs(report, 'overall'), kindsIn(report)]).toEqual([[heading], ['doubtful-overall']]);
});

test.each([
  ['Name,Batting score,Bowling score', 'Uta,4,2', 'Veit,3,5'],
  ['Name,Running distance 1,Running distance 2', 'Uta,10.4,9.8', 'Veit,8.1,11'],
  ['Name,Speed,Kick 40-20', 'Uta,70,1', 'Veit,60,0'],
])('%s has no overall rating, and raises no question', async (...rows) => {
  const { adopt } = await startImporting();
  const report = await adopt(lines(...rows));
  expect([readAs(report, 'overall'), report.questions]).toEqual([[], []]);
});

test('a ranking is reversed, but neither it nor a statistic replaces the ratings of a roster', async () => {
  const ranking = lines('Rank,Name,Bye', '1,Uta,9', '2,Veit,6', '3,Wim,9');
  const fresh = await startImporting();
  await fresh.adopt(ranking);
  expect(await fresh.roster()).toEqual(['Uta; any; overall 3', 'Veit; any; overall 2', 'Wim; any; overall 1']);

  const { adopt, roster } = await startImporting();
  await adopt(lines('Name,Rating', 'Uta,80', 'Veit,60', 'Wim,70'));
  await adopt(ranking);
  await adopt(lines('Name,Goals,Assists', 'Uta,0,3', 'Veit,9,1'));
  expect((await roster())[0]).toMatch(/^Uta; any; overall 80, /);
});

test.each([
  ['Nombre,Posición', 'B,A,P', 'basketball', 'c,pg,sf'],
  ['Name,Position', 'B,E,A,AP,P', 'basketball', 'c,pf,pg,sf,sg'],
  ['Nome,Ruolo', 'P,D,D,C,C,A', 'football', 'defender,forward,goalkeeper,midfielder'],
  ['Nom,Poste', 'Gardien,Défenseur,Attaquant', 'ice-hockey', 'defenseman,forward,goalie'],
  ['Name,Position', 'Spiker,Setter,Blocker', 'volleyball', 'middle_blocker,outside_hitter,setter'],
  ['Name,Position', 'Forward,Back', 'custom', 'back,forward'],
  ['Name,Position', 'G,LW,LB,CB,RB,RW,P', 'custom', 'cb,g,lb,lw,p,rb,rw'],
  ['Name,Pos.', '1GK,2DF,3MF,4FW', 'football', 'defender,forward,goalkeeper,midfielder'],
  ['Name,Slot', 'LW1,C1,RW2,LD3,G2', 'ice-hockey', 'center,defenseman,goalie,left_wing,right_wing'],
  ['Name,Position', 'A,M,D,G,SSDM,FO', 'custom', 'a,d,fo,g,m,ssdm'],
  ['Ime,Pozicija', 'Vratar,Branič,Napadač', 'football', 'defender,forward,goalkeeper'],
  ['Name,Side', 'L,R,A', 'custom', 'a,l,r'],
  ['Nombre,Puesto', 'Portero,Lateral,Pivote', 'custom', 'lateral,pivote,portero'],
  ['Name,Role', 'Batter,Bowler,All-rounder', 'custom', 'all_rounder,batter,bowler'],
  ['Name,Pos', 'WR1,WR2,QB1,RB14', 'custom', 'qb,rb,wr'],
  ['Name,Pozīcija', 'Vārtsargs,Aizsargs', 'custom', 'aizsargs,vartsargs'],
  ['Nome,Posição', 'Goleiro,Zagueiro,Meia,Convidado', 'football', 'any,defender,goalkeeper,midfielder'],
  ['Naam,Positie', 'Doelman,Middenvelder,Spits', 'football', 'forward,goalkeeper,midfielder'],
  ['Zawodnik,Pozycja', 'BR,ŚO,ŚP,N', 'football', 'defender,forward,goalkeeper,midfielder'],
  ['Oyuncu,Mevki', 'Kaleci,Sol Bek,Orta Saha', 'football', 'defender,goalkeeper,midfielder'],
  ['Navn,Posisjon', 'Keeper,Forsvar,Midtbane', 'football', 'defender,goalkeeper,midfielder'],
])('under %s, %s are positions in %s', async (header, cells, name, positions) => {
  const { adopt, sport } = await startImporting();
  const report = await adopt(squadOf(header, cells.split(',')));
  const read = report.positions.map((each) => each.readAs).sort();
  expect([(await sport()).name, read.join(), report.questions]).toEqual([name, positions, []]);
});

test('a rank in words is a rating', async () => {
  const { adopt, roster } = await startImporting();
  await adopt(lines('Name,Rank', 'Uta,Diamond', 'Veit,Silver'));
  expect(await roster()).toEqual(['Uta; any; overall 5', 'Veit; any; overall 2']);
});

test('letters that only another language explains are asked about', async () => {
  const { importCsv } = await startImporting();
  const sheet = squadOf('Name,Position', ['P', 'D', 'D', 'C', 'C', 'A']);
  const [{ kind, answers }] = (await importCsv(sheet, '?adopt&dry-run')).body.questions;
  expect([kind, answers.map(({ option }) => option)]).toEqual(['sport', ['--sport custom', '--sport football']]);
  expect((await importCsv(sheet, '?adopt&sport=football')).body.questions).toEqual([]);
});

test("a sheet without a header may have another sport's codes", async () => {
  const { adopt, roster } = await startImporting();
  await adopt(lines('Uta Ash,2B', 'Veit Beech,C', 'Wim Cork,RF', 'Xan Dale,P', 'Yva Elm,1B'));
  expect((await roster())[1]).toBe('Veit Beech; c');
});

test('first and last names come before a name that is a code', async () => {
  const { adopt, roster } = await startImporting();
  await adopt(lines('name,firstName,lastName', 'QB_1_Uta_Ash,Uta,Ash', 'WR_8_Veit_Beech,Veit,Beech'));
  expect(await roster()).toEqual(['Uta Ash; any', 'Veit Beech; any']);
});

test.each([
  [['Fiji', 'Peru', 'Oman'], ['Country'], ['team-column']],
  [['Fiji', 'Fiji', 'Fiji', 'Peru'], [], []],
])('countries are teams only if they are squads of one size: %j', async (countries, teams, kinds) => {
  const { adopt } = await startImporting();
  const report = await adopt(squadOf('Name,Country', countries));
  expect([readAs(report, 'team'), kindsIn(report)]).toEqual([teams, kinds]);
});
