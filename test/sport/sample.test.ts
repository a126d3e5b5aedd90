import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { freshDatabase } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';

async function start(variables) {
  const server = await startServer(variables);
  const { data } = server;
  return {
    ...server,
    addSample: () => data('mutation { addSamplePlayers(playable: true) }'),
    removal: async (including) =>
      (
        await data(
          'query ($including: [ID!]) { sampleRemoval(including: $including) { players teams edited { playerId name } } }',
          { including },
        )
      ).sampleRemoval,
    remove: async (including) =>
      (await data('mutation ($including: [ID!]) { removeSamplePlayers(including: $including) }', { including }))
        .removeSamplePlayers,
    /** The names of all that is stored or can be restored. */
    async left() {
      const lists = ['players', 'teams', 'deletedPlayers', 'deletedTeams'];
      const found = await data(`{ ${lists.map((list) => `${list}(first: 500) { nodes { name } }`).join(' ')} }`);
      return lists.map((list) => found[list].nodes.map(({ name }) => name));
    },
  };
}

const RUGBY = {
  name: 'rugby',
  positions: ['any', ...range(20).map((number) => `shirt_${number}`)].map((name) => ({ name })),
  skills: [{ name: 'overall' }],
  scale: { min: -5, max: 5, decimals: 1 },
  formations: [
    { name: 'first', requirements: [...range(19).map((number) => `shirt_${number}:1`), 'any:4'] },
    { name: 'lopsided', requirements: ['shirt_20:17', 'any:50'] },
  ],
};

test.each([undefined, 'classic', 'basketball', 'ice-hockey', 'volleyball', RUGBY])(
  'a playable sample fills every formation, and each of its teams the first (%#)',
  async (sport) => {
    const { data, setSport, addSample } = await start();
    if (sport) await setSport(sport);
    await addSample();
    const { formations, name } = (await data('{ sport { name formations { name } } }')).sport;
    expect(name).toBe(sport?.name ?? sport ?? 'football');
    const picks = [
      ...formations.map(({ name }) => ({ formation: name })),
      ...range(3).map((team) => ({ formation: formations[0].name, among: { teams: { eq: team } } })),
    ];
    for (const input of picks) {
      const { selectTeam } = await data('query ($input: SelectionInput!) { selectTeam(input: $input) { notices } }', {
        input: { ...input, strategy: 'OPTIMAL' },
      });
      expect(JSON.stringify(selectTeam.notices)).not.toMatch(/position|stand/);
    }
  },
);

test('once the sample is removed, a first import chooses the sport, also on another instance', async () => {
  const first = await start();
  const second = await start({ DATABASE_URL: first.databaseUrl });
  const state = () => second.data('{ isNewRoster hasSamplePlayers sport { name } }');
  await first.addSample();
  expect(await state()).toEqual({ isNewRoster: false, hasSamplePlayers: true, sport: { name: 'football' } });
  await first.data(`mutation {
    createTeam(input: { name: "Saturday", kind: LINEUP, selection: { formation: "4-4-2" } }) { id }
    side: createTeam(input: { name: "Bibs", kind: SIDE, players: [1, 2] }) { id }
    updatePlayer(id: 3, input: { available: false }) { id }
    a: deletePlayer(id: 1) b: deletePlayer(id: 4) restorePlayer(id: 4) { id } c: deleteTeam(id: 2) d: deleteTeam(id: 5)
  }`);
  expect(await first.remove()).toBe(60);
  expect(await first.left()).toEqual([[], [], [], []]);
  expect(await state()).toEqual({ isNewRoster: true, hasSamplePlayers: false, sport: { name: 'classic' } });
  await first.importCsv('Name,Position,Rating\nAna,Setter,5\nBo,Libero,7\nCy,Middle blocker,6', '?adopt=true');
  expect((await state()).sport.name).toBe('volleyball');
});

test('a sport that was chosen stays', async () => {
  const { data, setSport, addSample, remove } = await start();
  await setSport('football');
  await addSample();
  await remove();
  expect(await data('{ isNewRoster sport { name } }')).toEqual({ isNewRoster: false, sport: { name: 'football' } });
});

test('real players and teams stay, and so do edited samples unless they are listed', async () => {
  const { data, addPlayers, addTeam, addSample, removal, remove, left } = await start();
  await addSample();
  const [names] = await left();
  const [namesake] = await addPlayers({ name: names[0], position: 'goalkeeper' }, { name: 'Real' });
  await addTeam('Harbour Rovers', [5]);
  await data(`mutation {
    a: updatePlayer(id: 21, input: { name: "Renamed" }) { id }
    b: updatePlayer(id: 2, input: { ratings: { speed: 1 } }) { id }
    updateTeam(id: 3, input: { name: "Under 10s" }) { id }
    mixed: createTeam(input: { name: "Mixed", kind: LINEUP, players: [7, ${namesake}] }) { id }
    absent: createTeam(input: { name: "With a deleted one", kind: SIDE, players: [7, ${namesake + 1}] }) { id }
    empty: createTeam(input: { name: "Not filled yet", kind: LINEUP }) { id }
    deletePlayer(id: ${namesake + 1})
  }`);
  const edited = [
    { playerId: '2', name: names[1] },
    { playerId: '21', name: 'Renamed' },
  ];
  expect(await removal()).toEqual({ players: 58, teams: [], edited });
  expect(await removal([2, namesake])).toEqual({ players: 59, teams: ['Harbour Rovers'], edited });
  expect(await remove([2, namesake])).toBe(59);
  expect(await left()).toEqual([
    ['Renamed', names[0]],
    ['Hillside United', 'Under 10s', 'Harbour Rovers', 'Mixed', 'With a deleted one', 'Not filled yet'],
    ['Real'],
    [],
  ]);
  expect(await data('{ hasSamplePlayers sport { name } }')).toEqual({
    hasSamplePlayers: false,
    sport: { name: 'football' },
  });
  expect(await remove()).toBe(0);
});

test('a real sheet that has some made-up names is no sample', async () => {
  const sample = await start();
  await sample.addSample();
  const [names] = await sample.left();
  const { data, importCsv, remove } = await start();
  const rows = [names[0], names[1], 'Real', names[9], names[4 + 30]].map((name) => `${name},defender,5,Harbour Rovers`);
  expect((await importCsv(['name,position,speed,teams', ...rows].join('\n'))).body.created).toBe(5);
  expect([(await data('{ hasSamplePlayers }')).hasSamplePlayers, await remove()]).toEqual([false, 0]);
});

test('what the command seeded is removed, at any size and after the sport has changed', async () => {
  const DATABASE_URL = freshDatabase();
  await teamsheet(['seed', '--players', '1200'], { DATABASE_URL });
  const { data, setSport, remove, left } = await start({ DATABASE_URL });
  await data('mutation { updatePlayer(id: 900, input: { available: false }) { id } erasePlayer(id: 1) }');
  await setSport('football');
  expect(await remove()).toBe(1199);
  expect(await left()).toEqual([[], [], [], []]);
});

test('a sample that was deleted is removed with the one that followed it', async () => {
  const { data, remove, left } = await start();
  await data('mutation { addSamplePlayers }');
  await data(`mutation { ${range(60).map((id) => `p${id}: deletePlayer(id: ${id})`)} }`);
  await data('mutation { addSamplePlayers }');
  expect(await remove()).toBe(120);
  expect(await left()).toEqual([[], [], [], []]);
});

test('the made-up names are those that earlier releases stored, as they are how a sample is recognised', async () => {
  const { data, left } = await start();
  await data('mutation { addSamplePlayers }');
  const [names] = await left();
  expect([names[0], names[59]]).toEqual(['Sam Salrick', 'Ivo Wesdale']);
});

test('a real sheet that kept a few of the sample’s names loses nobody', async () => {
  const sample = await start();
  await sample.data('mutation { addSamplePlayers }');
  const [names] = await sample.left();
  const { importCsv, remove } = await start();
  const rows = [...names.slice(0, 3), ...range(5).map((n) => `Real ${n}`)].map((name) => `${name},forward,1`);
  expect((await importCsv(['name,position,speed', ...rows].join('\n'))).body.created).toBe(8);
  expect(await remove()).toBe(0);
});
