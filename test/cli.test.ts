import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freshDatabase, scratchFolder } from './support/database.js';
import { ROOT, spawnServer, teamsheet } from './support/process.js';
import { startServer } from './support/server.js';

function commandOn(DATABASE_URL = freshDatabase()) {
  return Object.assign((line, options) => teamsheet(line.split(' '), { DATABASE_URL }, { cwd: ROOT, ...options }), {
    DATABASE_URL,
  });
}

test('--help lists every command, and --version gives the version', async () => {
  const run = commandOn();
  const { stdout } = await run('--help');
  for (const name of [
    'serve',
    'migrate',
    'sport',
    'schema',
    'seed',
    'import',
    'export',
    'pick',
    'sides',
    'backup',
    'restore',
  ])
    expect(stdout).toContain(`\n  ${name} `);
  expect((await run('--version')).stdout).toBe(
    `${JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version}\n`,
  );
  expect(await run('seed --players many')).toMatchObject({ code: 1, stderr: expect.stringContaining('whole number') });
});

test('seed gives the same roster every time, and never adds to one', async () => {
  const [first, second] = [commandOn(), commandOn()];
  expect((await first('seed --players 700')).stdout).toBe('Added 700 players and 3 teams.\n');
  expect((await first('seed')).stdout).toContain('nothing was added');
  await second('seed --players 700');
  const { stdout } = await first('export');
  expect([stdout.split('\n').length, (await second('export')).stdout]).toEqual([702, stdout]);
  const { data } = await (await startServer({ DATABASE_URL: first.DATABASE_URL })).get('/teams');
  expect(data.map(({ relationships }) => relationships.players.data.length)).toEqual([11, 11, 11]);
});

test('serve prints its URLs, and adds no data', async () => {
  const { url, logs, rest } = await spawnServer({ DATABASE_URL: freshDatabase() });
  expect(logs[0].links).toEqual(expect.arrayContaining([`${url}/graphql`, `${url}/jsonapi`, `${url}/api/player`]));
  expect((await rest('GET', '/player')).body).toEqual([]);
});

test('pick prints the sheet, marks fallbacks, and saves what it printed', async () => {
  const run = commandOn();
  await run('import examples/club.csv');
  expect((await run('pick defender:speed:3 forward:attack:1 --save Saturday')).stdout.split('\n')).toEqual([
    'Position  Skill   Id  Player        Value',
    'defender  speed   1   Ana Silva     90',
    'defender  speed   2   Bo Lindqvist  88',
    'defender  speed   3   Chidi Okafor  81     fallback, by defense',
    'forward   attack  6   Gus Varga     91',
    '',
    'Score: 269',
    'Saved as team 3, "Saturday".',
    '',
  ]);
  expect(
    (await (await startServer({ DATABASE_URL: run.DATABASE_URL })).get('/teams/3/relationships/players')).data.map(
      ({ id }) => id,
    ),
  ).toEqual(['1', '2', '3', '6']);
  expect((await run('pick defender:speed:1 defender:strength:1 --optimal')).stdout).toContain('Score: 177');
  expect(await run('pick forward:speed:9')).toEqual({
    code: 1,
    stdout: '',
    stderr: 'Insufficient number of players for position: forward\n',
  });
  expect(await run('pick forward:speed')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('position:skill:number'),
  });
});

test('import takes its options, reads standard input, and fails on bad rows', async () => {
  const run = commandOn();
  const input = 'id,name,position,pace,age\n7,Ana,ST,80,20\n8,Bo\u001b[2J,ST,70,21\n';
  const options = '- --map pace=speed --ignore-ids';
  expect(await run(`import ${options}`, { input })).toEqual({
    code: 1,
    stdout: 'Ignored columns: id, age.\n',
    stderr: expect.stringMatching(
      /^Line 3, column "name": Invalid value for name: Bo\\x1b\[2J.*\nNothing was imported.*--skip-invalid/,
    ),
  });
  expect(await run(`import ${options} --skip-invalid --dry-run`, { input })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Dry run, nothing stored: 1 player created'),
  });
  expect((await run(`import ${options} --skip-invalid`, { input })).stdout).toContain(
    'Imported: 1 player created, 1 bad row skipped.',
  );
  expect((await run('export')).stdout.match(/Ana/g)).toHaveLength(1);
  expect(await run('import nowhere.csv')).toMatchObject({
    code: 1,
    stderr: 'There is no file or folder nowhere.csv.\n',
  });
});

test('export to a file replaces an earlier export, and nothing else', async () => {
  const run = commandOn();
  const file = join(scratchFolder(), 'players.csv');
  await run('seed');
  expect([(await run(`export ${file}`)).code, (await run(`export ${file}`)).code]).toEqual([0, 0]);
  expect((await run(`import ${file}`)).stdout).toBe('Imported: 0 players created, 60 players unchanged.\n');
  writeFileSync(file, 'name,position,notes');
  expect([(await run(`export ${file}`)).code, readFileSync(file, 'utf8')]).toEqual([1, 'name,position,notes']);
});

test("a number that is one team's id and another's name means the id, with a warning that says how to ask for the name", async () => {
  const run = commandOn();
  await run('import -', { input: 'name,position,speed,team\nIda,defender,9,2\nJo,defender,8,1\n' });
  expect(await run('pick defender:speed:1 --team 1')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Ida'),
    stderr: 'Warning: "1" was taken as the id of the team "2". For the team named "1" (id 2), write name:1.\n',
  });
  expect(await run('pick defender:speed:1 --team name:1')).toMatchObject({
    stdout: expect.stringContaining('Jo'),
    stderr: '',
  });
});
