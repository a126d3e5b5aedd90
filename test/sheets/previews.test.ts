import { expect, test } from 'vitest';
import { lockForWriting } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { lines, SQUAD, startImporting } from '../support/sheets.js';

const NEXT = lines(
  'name,position,speed,team',
  'Ida Brandt,CB,91,Firsts',
  'Joao Reis,CB,70,Firsts',
  'Lena Voss,ST,60,Firsts',
);
const OPTIONS = '?match=name&sync-teams';

async function previewed() {
  const server = await startImporting();
  await server.importCsv(SQUAD);
  const preview = (await server.importCsv(NEXT, `${OPTIONS}&dry-run`)).body;
  return { ...server, preview, confirm: (plan, sheet = NEXT) => server.importCsv(sheet, `${OPTIONS}&expect=${plan}`) };
}

test.each([
  ['a value that the sheet changes', 'updatePlayer(id: 1, input: { ratings: { speed: 10 } }) { id }'],
  ['a player whom the preview left unchanged', 'updatePlayer(id: 2, input: { ratings: { speed: 10 } }) { id }'],
  ['a name', 'updatePlayer(id: 2, input: { name: "Joao Lima" }) { id }'],
  [
    'the roster, with the newcomer',
    'createPlayer(input: { name: "Lena Voss", position: FORWARD, ratings: { speed: 1 } }) { id }',
  ],
  [
    'the roster, with a lookalike',
    'createPlayer(input: { name: "Lena Vos", position: FORWARD, ratings: { speed: 1 } }) { id }',
  ],
  ['the team', 'updateTeam(id: 1, input: { players: [1] }) { id }'],
  ['the number of a leaver', 'updateMembership(id: 3, input: { number: 9 }) { id }'],
])('after a colleague changes %s, confirming answers 409 with a fresh preview', async (_kind, mutation) => {
  const { data, everything, preview, confirm } = await previewed();
  await data(`mutation { ${mutation} }`);
  const before = await everything();
  const { status, body } = await confirm(preview.plan);
  expect({ status, ...body }).toMatchObject({
    status: 409,
    stored: false,
    message: expect.stringMatching(/since the preview/),
  });
  expect(await everything()).toEqual(before);
  const { message: _message, ...fresh } = body;
  expect((await confirm(body.plan)).body).toEqual({ ...fresh, stored: true });
});

test('an edit that the import leaves alone survives it, and is no conflict', async () => {
  const { data, roster, preview, confirm } = await previewed();
  await data('mutation { updatePlayer(id: 1, input: { ratings: { attack: 5 } }) { id } }');
  expect((await confirm(preview.plan)).body).toEqual({ ...preview, stored: true });
  expect((await roster())[0]).toBe('Ida Brandt; defender; speed 91, attack 5; on Firsts');
});

test('a plan fits no other sheet, is used up by its import, and must not be empty', async () => {
  const { preview, confirm } = await previewed();
  expect((await confirm(preview.plan, NEXT.replace('60', '61'))).status).toBe(409);
  expect((await confirm('')).status).toBe(409);
  expect((await confirm(preview.plan)).status).toBe(200);
  expect((await confirm(preview.plan)).status).toBe(409);
});

test('the command prints the plan, and fails on another', async () => {
  const { databaseUrl, preview } = await previewed();
  const run = (...args) =>
    teamsheet(
      ['import', '-', '--match', 'name', '--sync-teams', ...args],
      { DATABASE_URL: databaseUrl },
      { input: NEXT },
    );
  expect((await run('--dry-run')).stdout).toContain(`--expect ${preview.plan}`);
  expect(await run('--expect', 'old')).toMatchObject({ code: 1, stderr: expect.stringContaining(preview.plan) });
  expect(await run('--expect', preview.plan)).toMatchObject({ code: 0, stdout: expect.stringContaining('Imported:') });
});

test('a dry run takes no lock, and so works while a writer holds it', async () => {
  const { databaseUrl, importCsv, preview } = await previewed();
  const release = await lockForWriting(databaseUrl);
  expect((await importCsv(NEXT, `${OPTIONS}&dry-run`).finally(release)).body).toEqual(preview);
});
