// Times `teamsheet import --adopt` on a sheet as an owner would keep it. docs/performance.md explains the method.

import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { valueIn } from '../src/domain/ratings.js';
import { samplePlayers } from '../src/domain/sample.js';
import { namesOf } from '../src/domain/sport/sport.js';
import { shippedSport } from '../src/sports/shipped.js';
import { KINDS, Scratch } from './databases.js';
import { type Imported, timeImportOf } from './import.js';
import { describeMachine, figure, printTable } from './report.js';

const SIZES = [10_000, 100_000];
const POSITIONS = ['GK', 'CB', '"LB, LM"', 'CM', 'CAM', '"RW, ST"', 'ST'];

/** The imports into one database, in order, each with its sheet's names and the words that its output must have. */
const WEEKS = [
  { label: 'first', spell: (name: string) => name, expected: 'players created' },
  { label: 'again', spell: (name: string) => name, expected: 'players unchanged' },
  // The worst case for `similar`: every row is new, every player is missing, and each resembles another.
  { label: 'all mistyped', spell: (name: string) => `${name.slice(0, -1)}q`, expected: 'similar names' },
];

function* lines(rows: number, spell: (name: string) => string): Generator<string> {
  const sport = shippedSport('football');
  const skills = namesOf(sport.skills);
  yield `ID,Player,Age,Pos,Club,Price,${skills}\n`;
  let row = 0;
  for (const player of samplePlayers(rows, sport)) {
    const ratings = skills.map((skill) => valueIn(player.skills, skill));
    const details = [18 + (++row % 20), POSITIONS[row % POSITIONS.length], `Club ${row % (rows / 25)}`, 4 + (row % 9)];
    yield `${900_000 + row},${spell(player.name)} ${row},${details},${ratings}\n`;
  }
}

console.log(describeMachine());
const table: string[][] = [];
for (const kind of KINDS) {
  const scratch = new Scratch();
  try {
    const results = WEEKS.map((week) => ({ ...week, runs: [] as Imported[] }));
    for (const rows of SIZES) {
      const [url, file] = [await scratch.empty(kind), join(scratch.folder, 'sheet.csv')];
      for (const { spell, expected, runs } of results) {
        await pipeline(lines(rows, spell), createWriteStream(file));
        runs.push(await timeImportOf([file, '--adopt'], url, `${figure(rows)} ${expected}`));
      }
    }
    for (const { label, runs } of results) {
      const [small, large] = runs as [Imported, Imported];
      const growth = large.seconds / small.seconds;
      const times = runs.map(({ seconds }) => seconds.toFixed(1));
      table.push([kind, label, ...times, `${growth.toFixed(1)}×`, figure(large.memory)]);
    }
  } finally {
    await scratch.remove();
  }
}
printTable(
  'Seconds with --adopt',
  ['Database', 'Import', ...SIZES.map((rows) => `${figure(rows)} rows`), 'Growth', 'Peak MB'],
  table,
);
