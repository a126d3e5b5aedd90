import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startServer } from '../support/server.js';

const SKILLS = ['defense', 'attack', 'speed', 'strength'];
const SELECT = `query ($input: SelectionInput!) { selectTeam(input: $input) { score picks { player { id } position mainSkill value fallback } } }`;

// Few distinct values, so that ties are common.
const player = fc.record({
  position: fc.constantFrom('defender', 'defender', 'defender', 'forward'),
  ratings: fc.dictionary(fc.constantFrom(...SKILLS), fc.constantFrom(0, 10, 50, 51, 90, 100), {
    minKeys: 1,
    maxKeys: 3,
  }),
  role: fc.constantFrom('required', 'excluded', ...Array(9).fill('free')),
});
const requirements = fc.uniqueArray(
  fc.record({
    position: fc.constantFrom('defender', 'defender', 'defender', 'forward'),
    mainSkill: fc.constantFrom(...SKILLS),
    numberOfPlayers: fc.constantFrom(1, 1, 2),
  }),
  { minLength: 1, maxLength: 3, selector: ({ position, mainSkill }) => position + mainSkill },
);

const rate = ({ id, ratings }, { mainSkill }) => ({
  id,
  fallback: !(mainSkill in ratings),
  value: ratings[mainSkill] ?? Math.max(...Object.values(ratings)),
});
const sum = (picks, fallback) =>
  picks.reduce((total, pick) => total + (pick.fallback === fallback ? pick.value : 0), 0);
const aims = (picks) => [-picks.filter(({ fallback }) => fallback).length, sum(picks, false), sum(picks, true)];
const compare = (a, b) => a.map((each, index) => each - b[index]).find((difference) => difference !== 0) ?? 0;

/** Every team that the request allows, from the whole roster. */
function everyTeam(players, wanted) {
  let teams = [[]];
  for (const requirement of wanted) {
    for (let place = 0; place < requirement.numberOfPlayers; place++) {
      const options = players.filter(({ position, role }) => position === requirement.position && role !== 'excluded');
      teams = teams.flatMap((team) =>
        options
          .filter(({ id }) => !team.some((pick) => pick.id === id))
          .map((each) => [...team, rate(each, requirement)]),
      );
    }
  }
  return teams.filter((team) =>
    players.every(({ id, role }) => role !== 'required' || team.some((pick) => pick.id === id)),
  );
}

test('both strategies agree with brute force, and the optimal team does not depend on the order of requirements', async () => {
  const { addPlayers, graphql } = await startServer();
  let possible = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(player, { minLength: 5, maxLength: 11 }), requirements, async (drafts, wanted) => {
      const ids = await addPlayers(...drafts.map(({ position, ratings }) => ({ position, ...ratings })));
      const players = drafts.map((draft, index) => ({ ...draft, id: ids[index] }));
      const select = async (strategy, list) => {
        const input = {
          strategy,
          requirements: list.map((each) => ({
            ...each,
            position: each.position.toUpperCase(),
            mainSkill: each.mainSkill.toUpperCase(),
          })),
          among: { id: { gte: ids[0] } },
          require: players.filter(({ role }) => role === 'required').map(({ id }) => id),
          exclude: players.filter(({ role }) => role === 'excluded').map(({ id }) => id),
        };
        return (await graphql(SELECT, { input })).body;
      };
      const [inOrder, optimal, backwards] = await Promise.all([
        select('IN_ORDER', wanted),
        select('OPTIMAL', wanted),
        select('OPTIMAL', wanted.toReversed()),
      ]);

      const teams = everyTeam(players, wanted);
      if (teams.length === 0) {
        for (const { errors } of [inOrder, optimal])
          expect(errors[0].extensions.code).toMatch(/INSUFFICIENT_PLAYERS|IMPOSSIBLE_SELECTION/);
        return;
      }
      possible++;
      const best = (key) => teams.reduce((a, b) => (compare(key(b), key(a)) > 0 ? b : a));
      const picksOf = ({ data }) =>
        data.selectTeam.picks.map(({ player, value, fallback }) => ({ id: Number(player.id), fallback, value }));

      // In order: the team whose first pick is best, then its second, and so on.
      expect(picksOf(inOrder)).toEqual(
        best((team) => team.flatMap(({ fallback, value, id }) => [-fallback, value, -id])),
      );
      expect(teams.map((team) => JSON.stringify(team))).toContain(JSON.stringify(picksOf(optimal)));
      expect(aims(picksOf(optimal))).toEqual(aims(best(aims)));
      expect(optimal.data.selectTeam.score).toBe(aims(best(aims))[1]);
      expect(backwards.data.selectTeam.picks).toEqual(expect.arrayContaining(optimal.data.selectTeam.picks));
    }),
    { seed: 20261, numRuns: 200 },
  );
  expect(possible).toBeGreaterThan(100);
});
