import { describe, expect, test } from 'vitest';
import { range } from '../support/api.js';
import { teamsheet } from '../support/process.js';
import { answerTo, lines, SQUAD, startImporting } from '../support/sheets.js';

const sheet = (...rows) => lines('Name,Rating', ...rows);
const squads = (...rows) => lines('Name,Rating,Team', ...rows);
const namesOf = (players) => players.map(({ name }) => name);

async function importing(first, more = '') {
  const server = await startImporting();
  const send = async (next, options = '') => {
    const { status, body } = await server.importCsv(next, `?adopt${options}`);
    return { status, ...body };
  };
  expect(await send(first, more)).toMatchObject({ status: 200 });
  return { ...server, send };
}

describe('a mended name, a leaver and a move', () => {
  const FIRST = squads(
    'Pia Smtih,70,Reds',
    'Ole Dunn,60,Reds',
    'Kit Moss,80,Reds',
    'Uta Berg,50,Blues',
    'Veit Orr,40,Vets',
  );
  const NEXT = squads('Pia Smith,70,Reds', 'Kit Moss,80,Blues', 'Uta Berg,50,Blues');

  test('are all reported, and nothing is removed', async () => {
    const { send, roster } = await importing(FIRST);
    expect(await send(NEXT)).toMatchObject({
      status: 200,
      created: 1,
      missing: [
        { id: 1, name: 'Pia Smtih' },
        { id: 2, name: 'Ole Dunn' },
      ],
      missingCount: 2,
      similar: [{ line: 2, name: 'Pia Smith', resembles: { id: 1, name: 'Pia Smtih' } }],
      moved: [{ line: 3, id: 3, name: 'Kit Moss', from: ['Reds'], to: ['Blues'] }],
      joined: [
        { line: 2, id: null, name: 'Pia Smith', team: 'Reds' },
        { line: 3, id: 3, name: 'Kit Moss', team: 'Blues' },
      ],
      left: [],
      questions: [
        { kind: 'similar-name', answers: [{ option: '--same "Pia Smith=Pia Smtih"' }, { option: '--new 2' }] },
        { kind: 'team-move', answers: [{ option: '--sync-teams' }] },
      ],
    });
    expect(await roster()).toContain('Kit Moss; any; overall 80; on Reds + Blues');
    expect((await send(NEXT)).notices).toEqual([expect.stringMatching(/^Kept 1 membership.*Kit Moss on Reds/)]);
  });

  test('are followed once the questions are answered, by the command too', async () => {
    const { send, roster, databaseUrl } = await importing(FIRST);
    const run = (...args) =>
      teamsheet(['import', '-', '--adopt', ...args], { DATABASE_URL: databaseUrl }, { input: NEXT });
    const preview = await run('--dry-run');
    expect(preview.code).toBe(0);
    expect(preview.stdout).toContain(
      'Line 3: Kit Moss joins Blues, and stays on Reds.\nNot in the sheet: Pia Smtih, Ole Dunn.',
    );
    expect(preview.stdout).toMatch(/Dry run.*Question: Pia Smith.*--same "Pia Smith=Pia Smtih".*: --sync-teams\n$/s);

    const { stdout } = await run('--same', 'Pia Smith=Pia Smtih', '--sync-teams');
    expect(stdout).toContain('Ole Dunn leaves Reds.');
    expect(stdout).toMatch(/1 player updated, 2 players unchanged, 1 membership added, 2 memberships removed\.\n$/);
    expect(await roster()).toEqual([
      'Pia Smith; any; overall 70; on Reds',
      'Ole Dunn; any; overall 60',
      'Kit Moss; any; overall 80; on Blues',
      'Uta Berg; any; overall 50; on Blues',
      'Veit Orr; any; overall 40; on Vets',
    ]);
    expect(await send(NEXT)).toMatchObject({ unchanged: 3, missing: [], moved: [], questions: [] });
  });
});

describe('missing', () => {
  test('covers the whole roster if the sheet names no team, and counts past the list', async () => {
    const { send } = await importing(sheet(...range(130).map((n) => `Player ${n},50`)));
    const { missing, missingCount } = await send(sheet('Player 1,50'));
    expect([missingCount, missing.length, missing[0]]).toEqual([129, 100, { id: 2, name: 'Player 2' }]);
  });

  test('spares a player whose row is invalid or skipped, and so does --sync-teams', async () => {
    const { importCsv, roster } = await startImporting();
    const rows = ['Ida,CB,90,Reds', 'Joao,CB,70,Reds', 'Kit,ST,80,Reds', 'Lena,ST,80,Reds'];
    await importCsv(lines('name,position,speed,team', ...rows));
    const byName = lines('name,position,speed,team', rows[0], 'Joao,CB,fast,Reds', rows[2]);
    const byId = lines('id,speed,team', '1,90,Reds', '2,fast,Reds', '3,1,Reds');
    const expected = { missing: [{ name: 'Lena' }], left: [{ id: 4, name: 'Lena', team: 'Reds' }] };
    expect((await importCsv(byId, '?skip-invalid&skip=4&sync-teams&dry-run')).body).toMatchObject(expected);
    expect((await importCsv(byName, '?skip-invalid&skip=4&sync-teams&match=name')).body).toMatchObject(expected);
    expect((await roster()).map((player) => player.endsWith('Reds'))).toEqual([true, true, true, false]);
  });
});

describe('similar', () => {
  test('finds each kind of mended name, and no other person', async () => {
    const mended = {
      'Ken Gray Jr.': 'Gray, Ken Jr',
      'Ken Gray Sr.': 'Ken Gray Snr',
      'Marta Olsen': 'Marta Olson',
      'Katrin Vogel': 'Catrin Vogel',
      'Jno Abara': 'Jon Abara',
      "Sean O'Neil": 'Sean O Neil',
      'Jean-Luc Roux': 'Jeanluc Roux',
      'Ana Ruiz': 'Ana Maria Ruiz',
      'Christopher Hale': 'Chris Hale',
      'T. Wendt': 'Tove Wendt',
      Bettina: 'Bettina Kroll',
      'Олег Петров': 'Олег Питров',
    };
    const others = {
      Ada: 'Ida',
      'Guest 11': 'Guest 12',
      'Sam A': 'Sam B',
      'Uli Fenn': 'Rosa Fenn',
      'Al Cho II': 'Al Cho III',
    };
    const all = { ...mended, ...others };
    const { send } = await importing(sheet(...Object.keys(all).map((name) => `"${name}",50`)));
    const next = sheet(...Object.values(all).map((name) => `"${name}",50`));
    const { similar, questions } = await send(next, '&dry-run');
    expect(Object.fromEntries(similar.map(({ name, resembles }) => [resembles.name, name]))).toEqual(mended);
    const answers = questions.map((question) => answerTo(question)).join('');
    expect(await send(next, answers)).toMatchObject({ created: 5, updated: 12, similar: [], questions: [] });
  });

  test('never offers a player who is in the sheet, or a parent for a child', async () => {
    const { send } = await importing(sheet('Ken Gray Sr.,50', 'Tom Lund,50'));
    expect(await send(sheet('Ken Gray Jr.,50', 'Tom Lund,50', 'Tim Lund,50'))).toMatchObject({
      created: 2,
      similar: [],
    });
  });

  test('is settled by --new, and found when rows are matched by id too', async () => {
    const { importCsv } = await startImporting();
    await importCsv(lines('name,position,speed', 'Ida Brandt,CB,90'));
    const next = lines('name,position,speed', 'Ida Brant,CB,90');
    const [question] = (await importCsv(next, '?dry-run')).body.questions;
    expect((await importCsv(next, `?dry-run${answerTo(question, 1)}`)).body).toMatchObject({
      created: 1,
      questions: [],
    });
    expect((await importCsv(next, `?${answerTo(question)}`)).body).toMatchObject({ created: 0, updated: 1 });
  });

  test('another spelling of a name gets a notice, and --same takes it', async () => {
    const { send, roster } = await importing(sheet('Rene Lopez,50'));
    expect((await send(sheet('René López,50'))).notices).toEqual([
      expect.stringMatching(/stored spelling.*line 2 \("René López"\)/),
    ]);
    await send(sheet('René López,50'), '&same=René López=Rene Lopez');
    expect(await roster()).toEqual(['René López; any; overall 50']);
  });

  test.each([
    ['as it was', ''],
    ['after the sport has gained a skill', ',Flair'],
  ])('an older export matches a player who was renamed since, %s', async (_kind, column) => {
    const { send, http, data } = await importing(sheet('Ida Brandt,50', 'Kit Moss,60'));
    const { text } = await http('GET', '/export/players.csv');
    await send(lines(`Name,Rating${column}`, `Ida Brandt,50${column && ',70'}`));
    await data('mutation { updatePlayer(id: 2, input: { name: "Kit Vane" }) { id } }');
    expect(await send(text)).toMatchObject({ created: 0, renamed: [{ id: 2, from: 'Kit Vane', to: 'Kit Moss' }] });
  });
});

describe('one name on several rows', () => {
  const seasons = (late) => lines('Name,Season,Rating', 'Pia Roy,2023,80', `Pia Roy,2024,${late}`, 'Ole Low,2024,70');

  test.each([
    [0, [91], [93]],
    [1, [80], [80]],
    [2, [80, 91], [80, 93]],
  ])('is asked once, and the answer %i holds the next week', async (index, first, next) => {
    const { importCsv, roster } = await startImporting();
    const ratings = async () =>
      (await roster()).filter((row) => row.startsWith('Pia')).map((row) => Number(row.slice(-2)));
    const { status, body } = await importCsv(seasons(91), '?adopt&dry-run');
    expect([status, body.questions]).toMatchObject([200, [{ kind: 'repeated-name' }]]);
    expect((await importCsv(seasons(91), `?adopt${answerTo(body.questions[0], index)}`)).body.questions).toEqual([]);
    expect(await ratings()).toEqual(first);
    expect((await importCsv(seasons(93), '?adopt')).body).toMatchObject({ created: 0, missing: [], questions: [] });
    expect(await ratings()).toEqual(next);
  });

  test('many such names get one question, and --repeats settles it for later sheets, but spares known namesakes', async () => {
    const { importCsv } = await startImporting();
    const send = async (rows, options = '') => (await importCsv(sheet(...rows), `?adopt${options}`)).body;
    await send(['Sam,11', 'Sam,92'], '&new=3');
    const rows = range(7).flatMap((n) => [`Player ${n},50`, `Player ${n},60`]);
    const { questions } = await send(rows, '&dry-run');
    expect(questions.map(({ answers }) => answers[0].option)).toEqual(['--repeats last']);
    expect(await send(rows, '&repeats=namesakes&dry-run')).toMatchObject({ created: 14, questions: [] });
    expect(await send(rows, '&repeats=last')).toMatchObject({ created: 7, questions: [] });
    expect(await send([...rows, 'Jo,10', 'Jo,20', 'Sam,11', 'Sam,92'])).toMatchObject({
      created: 1,
      unchanged: 9,
      questions: [],
      notices: [expect.stringMatching(/^Left out, as the last row of the name is the one that counts: 8 rows/)],
    });
  });

  test('is asked when rows are matched by id too', async () => {
    const { importCsv } = await startImporting();
    const twice = lines('name,position,speed', 'Sam,CB,1', 'Sam,CB,2');
    const [question] = (await importCsv(twice, '?dry-run')).body.questions;
    for (const [index, created] of [1, 1, 2].entries())
      expect((await importCsv(twice, `?dry-run${answerTo(question, index)}`)).body).toMatchObject({
        created,
        questions: [],
      });
  });

  test('a sheet without ids that is imported by id a second time is asked about', async () => {
    const { importCsv } = await startImporting();
    await importCsv(SQUAD);
    const { questions } = (await importCsv(SQUAD, '?dry-run')).body;
    expect(questions).toMatchObject([{ kind: 'existing-name' }]);
    for (const [index, created] of [0, 3].entries())
      expect((await importCsv(SQUAD, `?dry-run${answerTo(questions[0], index)}`)).body).toMatchObject({
        created,
        questions: [],
      });
  });

  test('a row that could be either of two namesakes is asked about', async () => {
    const { send, roster } = await importing(sheet('Sam,11', 'Sam,92'));
    const { status, questions } = await send(sheet('Sam,50'));
    expect([status, questions[0].answers.map(({ option }) => option)]).toEqual([
      422,
      ['--same "2=#1"', '--same "2=#2"', '--new 2'],
    ]);
    expect(namesOf((await send(sheet('Sam,50'), answerTo(questions[0], 1))).missing)).toEqual(['Sam']);
    expect(await roster()).toEqual(['Sam; any; overall 11', 'Sam; any; overall 50']);
  });
});

describe('namesakes', () => {
  const placed = (...rows) => lines('Name,Position,Rating,Team', ...rows);

  test('an answer that comes after the import adds nobody again, and says what is left to do', async () => {
    const { send } = await importing(sheet('Pia Smtih,70'));
    const next = sheet('Pia Smith,70', 'Sam,11', 'Sam,92');
    await send(next);
    expect(await send(next, '&new=2,4')).toMatchObject({ created: 0, unchanged: 3, questions: [] });
    expect((await send(next, '&same=Pia Smith=Pia Smtih')).message).toContain('DELETE /api/player/2, and import again');
    expect((await send(next, '&same=Sam=Sam')).notices[0]).toContain('DELETE /api/player/3.');
  });

  test('--new adds a namesake even where the row is just like the stored player', async () => {
    const { send } = await importing(sheet('Sam,50'));
    expect(await send(sheet('Sam,50'), '&new=2')).toMatchObject({ created: 1 });
  });

  test('skipping one of two stored namesakes holds for that import only', async () => {
    const rows = (rating) => placed('Sam,CB,70,Reds', `Sam,ST,${rating},Blues`);
    const { send } = await importing(rows(40), '&new=3');
    await send(rows(40), '&skip=3');
    expect(await send(rows(45), '&sync-teams')).toMatchObject({ updated: 1, unchanged: 1, left: [], missing: [] });
  });

  test('a skipped row stays out where the other row of its name was added by --new', async () => {
    const { send } = await importing(sheet('Ann Lee,50'));
    const next = sheet('Anne Lee,60', 'Anne Lee,70');
    await send(next, '&new=2&skip=3');
    expect(await send(next)).toMatchObject({ created: 0, unchanged: 1, questions: [] });
  });

  test('a remembered --repeats does not let a newcomer overwrite a player of the same name', async () => {
    const rows = ['Sam,CB,70,Reds', 'Sam,ST,71,Blues', 'Bo,ST,50,Blues'];
    const { send } = await importing(placed(...rows), '&repeats=last');
    expect(await send(placed(...rows, 'Bo,GK,20,Juniors'))).toMatchObject({
      created: 1,
      updated: 0,
      questions: [{ message: expect.stringMatching(/^Bo is on lines 4, 5/) }],
    });
  });

  test('a remembered --same does not let a newcomer of that name overwrite the player', async () => {
    const { send } = await importing(placed('Sam,GK,70,Reds', 'Sam,GK,72,Reds'), '&same=Sam=Sam');
    expect(await send(placed('Sam,GK,72,Reds', 'Sam,ST,30,Blues'))).toMatchObject({
      created: 1,
      updated: 0,
      questions: [{ kind: 'repeated-name' }],
    });
  });

  test.each([
    ['invalid', 'Sam,Shed,70,Reds', ''],
    ['skipped', 'Sam,GK,70,Reds', '&skip=2'],
  ])('a player whose row is %s is not overwritten by a namesake', async (_kind, row, options) => {
    const { importCsv } = await importing(placed('Sam,GK,70,Reds', 'Bo,CB,60,Blues'));
    const { body } = await importCsv(placed(row, 'Bo,CB,60,Blues', 'Sam,ST,30,Blues'), `?skip-invalid${options}`);
    expect([body.updated, body.questions.at(-1).message]).toEqual([0, 'Which Sam is on line 4?']);
  });

  test('rows that differ only in the team stay two players once --new has said so', async () => {
    const rows = placed('Sam,CB,70,Reds', 'Sam,CB,70,Blues');
    const { send } = await importing(rows, '&new=3');
    expect(await send(rows)).toMatchObject({ unchanged: 2, joined: [], missing: [], questions: [] });
  });

  test('two shirt numbers are two players on one team, and one player on two', async () => {
    const { importCsv } = await startImporting();
    const { body } = await importCsv(
      lines('Name,Team,Shirt', 'Sam,Reds,3', 'Sam,Reds,5', 'Bo,Reds,9', 'Bo,Blues,4'),
      '?adopt',
    );
    expect([namesOf(body.createdPlayers), body.joined.map(({ number }) => number)]).toEqual([
      ['Sam', 'Sam', 'Bo'],
      [3, 5, 9, 4],
    ]);
  });

  test('two rows that could each be either player are settled by line', async () => {
    const { send, roster } = await importing(sheet('Sam,11', 'Sam,92'));
    const next = sheet('Sam,93', 'Sam,12');
    const [first, second] = (await send(next)).questions;
    await send(next, answerTo(first, 1) + answerTo(second, 1));
    expect(await roster()).toEqual(['Sam; any; overall 12', 'Sam; any; overall 93']);
  });

  test.each([
    ['two names resemble one player', ['Joan Smith,60', 'Jon Smith Jr,70']],
    ['two rows could each be the one stored player', ['Jon Smith,60', 'Jon Smith,70']],
    ['the new name is on two rows', ['John Smith,60', 'John Smith,70']],
  ])('the first answers agree where %s', async (_kind, rows) => {
    const { send } = await importing(sheet('Jon Smith,50'));
    const { questions } = await send(sheet(...rows), '&dry-run');
    const answers = questions.map((question) => answerTo(question)).join('');
    expect(await send(sheet(...rows), answers)).toMatchObject({
      created: 1,
      updatedPlayers: [{ line: 2 }],
      questions: [],
    });
  });

  test("a remembered sheet's own numbering is not taken for the roster's ids", async () => {
    const numbered = (last) => lines('ID,Name,Rating', '1,Ida,50', '2,Kit,60', `3,${last},70`);
    const { importCsv } = await importing(numbered('Ole'));
    expect((await importCsv(numbered('Pia'))).body).toMatchObject({
      created: 1,
      renamed: [],
      missing: [{ name: 'Ole' }],
    });
  });
});

describe('teams', () => {
  test('--sync-teams replaces the players of a full team', async () => {
    const rows = (from) => range(200, from).map((n) => `Player ${n},50,Reds`);
    const { send, data } = await importing(squads(...rows(1)));
    expect(await send(squads(...rows(4), 'Late,50,Reds'), '&sync-teams')).toMatchObject({
      membershipsAdded: 3,
      membershipsRemoved: 3,
      notices: ['Too many players on the team Reds: the limit is 200. Imported without that team: line 202.'],
    });
    const { team } = await data('{ team(id: 1) { memberships { playerId } } }');
    expect(team.memberships.map(({ playerId }) => Number(playerId))).toEqual(range(200, 4));
  });

  test('two spellings of a team get a notice', async () => {
    const { send } = await importing(squads('Ida,50,Blue Owls'));
    const { notices } = await send(
      squads('Ida,50,Blue-Owl', 'Kit,50,Reds.', 'Ole,50,Reds', 'Pia,50,U10s', 'Uta,50,U11s'),
    );
    expect(notices.map((notice) => notice.split(' are')[0])).toEqual([
      '"Blue-Owl" and "Blue Owls"',
      '"Reds" and "Reds."',
    ]);
  });
});

test('a row that --skip leaves out does not shape the sport', async () => {
  const { importCsv } = await startImporting();
  const { body } = await importCsv(
    lines('Name,Position,Rating', 'Ida,CB,70', 'Kit,ST,80', 'Balls,Shed,650'),
    '?adopt&skip=4',
  );
  expect(body).toMatchObject({
    created: 2,
    sport: { name: 'football', positionsAdded: [], scale: null },
    questions: [],
  });
});

test('an option that cannot apply is refused with its cause, and changes nothing', async () => {
  const { send, everything } = await importing(sheet('Ida,50', 'Kit,50', 'Sam,11', 'Sam,92', 'Ole,50'));
  const before = await everything();
  for (const [options, message] of [
    ['&skip=9', /--skip names line 9, but no row starts there/],
    ['&new=two', /Invalid value for new: two/],
    ['&new=2&skip=2', /both --new and --skip/],
    ['&same==Ida', /Invalid value for same/],
    ['&same=Ole=Lena', /no valid row has the name Ole/],
    ['&same=Lena=Nobody', /the roster has no player Nobody/],
    ['&same=Lena=Ida', /Ida is on another row/],
    ['&same=Lena=Sam', /Write #3 or #4/],
    ['&same=Kit=Ole', /both are on the roster already/],
    ['&same=Lena=Ole&match=id', /--match id does not/],
    ['&sync-teams', /needs a column of teams/],
    ['&repeats=all', /must be first or last or namesakes/],
  ])
    expect(await send(sheet('Ida,51', 'Kit,50', 'Lena,50'), options)).toMatchObject({
      status: 400,
      message: expect.stringMatching(message),
    });
  expect(await everything()).toEqual(before);
});

describe('--keep-name', () => {
  const FIRST = squads('Amelia Jones,70,Reds', 'Pia Smtih,60,Reds');
  const NEXT = squads('Amelia Jnoes,75,Blues', 'Pia Smith,60,Reds');
  const SAME = '&same=Amelia Jnoes=Amelia Jones&same=Pia Smith=Pia Smtih';

  test('updates the player under the stored name, as its preview showed', async () => {
    const { send, roster } = await importing(FIRST);
    const preview = await send(NEXT, `${SAME}&keep-name=2&dry-run`);
    expect(preview).toMatchObject({
      created: 0,
      renamed: [{ to: 'Pia Smith' }],
      joined: [{ name: 'Amelia Jones', team: 'Blues' }],
      notices: ['Kept the stored name, as --keep-name says so: line 2 ("Amelia Jnoes").'],
    });
    expect((await send(NEXT, `${SAME}&expect=${preview.plan}`)).status).toBe(409);
    expect((await send(NEXT, `${SAME}&keep-name=2&expect=${preview.plan}`)).status).toBe(200);
    expect(await roster()).toEqual([
      'Amelia Jones; any; overall 75; on Reds + Blues',
      'Pia Smith; any; overall 60; on Reds',
    ]);
  });

  test('says so if its line adds a player, or is no row', async () => {
    const { send, databaseUrl } = await importing(FIRST);
    expect((await send(NEXT, '&keep-name=2&dry-run')).notices).toEqual([expect.stringMatching(/^Had no stored name/)]);
    const { stderr } = await teamsheet(
      ['import', '-', '--keep-name', '9'],
      { DATABASE_URL: databaseUrl },
      { input: NEXT },
    );
    expect(stderr).toContain('--keep-name names line 9, but no row starts there.');
  });
});
