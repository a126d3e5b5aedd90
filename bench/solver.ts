// Times picks under rules, sides and rotations beside PuLP with CBC, and reads while a solve runs. docs/performance.md explains the method.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Scratch } from './databases.js';
import { timeImportOf } from './import.js';
import { answerTo, type Call, graphql, load, median } from './load.js';
import { type Server, startTeamsheet, stopAll } from './processes.js';
import { describeMachine, figure, printTable } from './report.js';
import { rotations } from './rotations.js';
import { sides } from './sides.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const PULP = fileURLToPath(new URL('cbc.py', import.meta.url));
const PLACES = { goalkeeper: 2, defender: 5, midfielder: 5, forward: 3 };
const POSITIONS = Object.entries(PLACES).flatMap(([name, places]) => Array<string>(places).fill(name));
const BUDGETS = [800, 900, 1000, 1100, 1200];
const MAX_PER_TEAM = 3;

/** From 0 to 1, the same for the same words. */
function random(...words: unknown[]): number {
  return createHash('md5').update(words.join()).digest().readUInt32BE() / 2 ** 32;
}

/** As in a fantasy league: a better player mostly costs more, and few are very good. */
const players = Array.from({ length: 10_000 }, (_each, index) => {
  const quality = random('quality', index) ** 2;
  return {
    position: POSITIONS[index % POSITIONS.length],
    team: `Club ${index % 59}`,
    cost: Math.round(40 + 90 * quality + 10 * random('cost', index)),
    value: Math.round(20 + 60 * quality + 20 * random('value', index)),
  };
});

function pick(budget: number, fields = 'score proven'): Call {
  const requirements = Object.entries(PLACES).map(([position, numberOfPlayers]) => ({
    position: position.toUpperCase(),
    mainSkill: 'OVERALL',
    numberOfPlayers,
  }));
  return graphql(`query ($input: SelectionInput!) { selectTeam(input: $input) { ${fields} } }`, {
    input: { requirements, budget, maxPerTeam: MAX_PER_TEAM },
  });
}

async function timed<Data>(server: Server, call: Call): Promise<{ readonly ms: number; readonly data: Data }> {
  const start = performance.now();
  const { data } = await answerTo<{ data: Data }>(server, call);
  return { ms: performance.now() - start, data };
}

async function picks(server: Server, folder: string): Promise<void> {
  const first = await timed(server, pick(950));
  const rows: string[][] = [];
  for (const budget of BUDGETS) {
    const file = join(folder, 'problem.json');
    writeFileSync(file, JSON.stringify({ players, budget, places: PLACES, maxPerTeam: MAX_PER_TEAM }));
    const theirs = JSON.parse(execFileSync(PYTHON, [PULP, file]).toString()) as { score: number; seconds: number };
    const { ms, data } = await timed<{ selectTeam: { score: number; proven: boolean } }>(server, pick(budget));
    if (data.selectTeam.score !== theirs.score || !data.selectTeam.proven)
      throw new Error(`CBC scores ${theirs.score}, and Teamsheet answers ${JSON.stringify(data)}`);
    const theirMs = theirs.seconds * 1000;
    rows.push([figure(budget), figure(theirs.score), figure(ms), figure(theirMs)]);
  }
  const title = `15 of 10,000 (the first request, which loads the solver, took ${figure(first.ms)} ms)`;
  printTable(title, ['Budget', 'Score', 'Teamsheet, ms', 'PuLP with CBC, ms'], rows);
}

async function readsMeanwhile(server: Server, folder: string): Promise<void> {
  const reads = players
    .slice(0, 1000)
    .map((_player, id) => graphql('query ($id: ID!) { player(id: $id) { name skills { value } } }', { id: id + 1 }));
  const p99 = async (): Promise<number> => (await load(server, reads, 16, 3, folder)).p99;
  await p99();
  const [quiet, busy]: [number[], number[]] = [[], []];
  for (let round = 0; round < 3; round++) {
    quiet.push(await p99());
    let isOver = false;
    const solving = (async () => {
      while (!isOver) await answerTo(server, pick(1000, 'alternatives(first: 3) { score }'));
    })();
    busy.push(await p99());
    isOver = true;
    await solving;
  }
  const ratio = median(busy) / median(quiet);
  printTable(
    "Reads' p99",
    ['Alone, ms', 'While solves run, ms', 'Ratio'],
    [[figure(median(quiet), 1), figure(median(busy), 1), `${ratio.toFixed(2)}×`]],
  );
}

console.log(describeMachine());
const scratch = new Scratch();
try {
  const [url, sheet] = [await scratch.empty('SQLite'), join(scratch.folder, 'league.csv')];
  const lines = players.map(({ position, team, cost, value }, at) => `P${at},${position},${team},${cost},${value}`);
  writeFileSync(sheet, ['name,position,team,cost,overall', ...lines].join('\n'));
  await timeImportOf([sheet, '--adopt'], url, '10,000 players created');
  const server = await startTeamsheet(url);
  await picks(server, scratch.folder);
  await readsMeanwhile(server, scratch.folder);
  await sides(server, scratch.folder);
  await rotations(server, scratch.folder);
} finally {
  await stopAll();
  await scratch.remove();
}
