// A club edits its sheet for several weeks, and answers each preview truthfully. The roster must follow.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answerTo, startImporting } from '../support/sheets.js';

const GIVEN = ['Amara', 'Bodil', 'Chidi', 'Dagny', 'Emeka', 'Freya', 'Goran', 'Hilde'];
const FAMILY = ['Achterberg', 'Bellweather', 'Castellano', 'Dunmore', 'Eriksen', 'Fontaine', 'Grimsby'];
const POSITIONS = { GK: 'GOALKEEPER', CB: 'DEFENDER', Joker: 'MIDFIELDER', ST: 'FORWARD' };
const TEAMS = ['Reds', 'Blues', 'Greens'];
const COLUMNS = { Name: 'name', Role: 'role', Oomph: 'rating', Shoe: 'shoe', Team: 'team', Shirt: 'number' };
/** Given in the first week only. */
const CORRECTIONS = '&map=Oomph=overall&map=Shoe=ignore&position=Joker=midfielder';

/** Each of these is announced as `similar`. */
const MENDS = [
  (name, at) => name.slice(0, at) + name.slice(at + 1),
  (name, at) => `${name.slice(0, at)}x${name.slice(at + 1)}`,
  (name, at) => name.slice(0, at) + name[at + 1] + name[at] + name.slice(at + 2),
  (name) => name.split(' ').toReversed().join(', '),
  (name) => `${name} Jr.`,
];

const edit = fc.record({
  kind: fc.constantFrom('mend', 'marry', 'arrive', 'leave', 'move', 'rate', 'renumber', 'reposition'),
  who: fc.nat(),
  value: fc.nat(),
});
const week = fc.record({
  edits: fc.array(edit, { minLength: 1, maxLength: 6 }),
  columns: fc.shuffledSubarray(Object.keys(COLUMNS), { minLength: 6 }),
  rotation: fc.nat(),
  colleague: fc.option(fc.nat(), { freq: 2 }),
});

class Club {
  players = [];
  arrivals = 0;

  constructor() {
    for (let value = 0; value < 8; value++) this.arrive(value);
  }

  get present() {
    return this.players.filter(({ hasLeft }) => !hasLeft);
  }

  freshName() {
    const index = this.arrivals++;
    return `${GIVEN[index % GIVEN.length]} ${FAMILY[index % FAMILY.length]}`;
  }

  arrive(value) {
    const [role, team] = [Object.keys(POSITIONS)[value % 4], TEAMS[value % 3]];
    this.players.push({
      name: this.freshName(),
      role,
      team,
      rating: 30 + ((value * 17) % 70),
      shoe: 40,
      number: (value * 7) % 30,
    });
  }

  apply({ kind, who, value }) {
    const player = this.present[who % this.present.length];
    const isRenamable = player.name === player.stored?.name && /^\w+ \w+$/.test(player.name);
    if (kind === 'arrive') this.arrive(value);
    if (kind === 'leave' && this.present.length > 4) player.hasLeft = true;
    if (kind === 'move') player.team = TEAMS[value % 3];
    if (kind === 'rate') player.rating = 30 + (value % 70);
    if (kind === 'renumber') player.number = value % 30;
    if (kind === 'reposition') player.role = Object.keys(POSITIONS)[value % 4];
    if (kind === 'marry' && isRenamable) Object.assign(player, { name: this.freshName(), isMended: false });
    if (kind === 'mend' && isRenamable)
      Object.assign(player, { name: MENDS[value % MENDS.length](player.name, 6 + (who % 4)), isMended: true });
  }

  sheet(columns, rotation) {
    const at = rotation % this.present.length;
    const rows = [...this.present.slice(at), ...this.present.slice(0, at)];
    return [columns, ...rows.map((player) => columns.map((column) => `"${player[COLUMNS[column]]}"`))].join('\n');
  }
}

test('over several weeks the roster follows the sheet, and every change was shown in its preview', async () => {
  async function follows(weeks) {
    const { importCsv, data, close } = await startImporting();
    const club = new Club();
    const stored = async () => {
      const { players } = await data(
        '{ players(first: 500) { nodes { id name position skills { value } memberships { number team { name } } } } }',
      );
      return players.nodes.map(({ id, name, position, skills, memberships }) => ({
        id: Number(id),
        name,
        position,
        overall: skills.length === 1 ? skills[0].value : skills,
        teams: Object.fromEntries(memberships.map(({ team, number }) => [team.name, number])),
      }));
    };
    const first = { edits: [], columns: Object.keys(COLUMNS), rotation: 0, colleague: null };

    for (const [index, { edits, columns, rotation, colleague }] of [first, ...weeks].entries()) {
      for (const each of edits) club.apply(each);
      const sheet = club.sheet(columns, rotation);
      const named = club.present.map(({ team }) => team);
      const isOnNamedTeam = ({ teams }) => Object.keys(teams).some((team) => named.includes(team));
      let options = `?adopt&sync-teams${index === 0 ? CORRECTIONS : ''}`;
      const preview = async () => (await importCsv(sheet, `${options}&dry-run`)).body;

      // Before any answer, nobody would be doubled or dropped without a word.
      const blind = await preview();
      const renamed = club.present.filter(({ name, stored }) => stored && name !== stored.name);
      const absent = [...renamed, ...club.players.filter(({ hasLeft, stored }) => hasLeft && stored)].map(
        ({ stored }) => stored,
      );
      expect(blind.missing.map(({ id }) => id).sort()).toEqual(
        absent
          .filter(isOnNamedTeam)
          .map(({ id }) => id)
          .sort(),
      );
      expect(blind.similar.map(({ name, resembles }) => [name, resembles.id]).sort()).toEqual(
        renamed
          .filter(({ isMended }) => isMended)
          .map(({ name, stored }) => [name, stored.id])
          .sort(),
      );
      for (const question of blind.questions) options += answerTo(question);
      for (const { name, stored } of renamed.filter(({ isMended }) => !isMended))
        options += `&same=${name}=${stored.name}`;

      let shown = await preview();
      expect(shown.questions).toEqual([]);
      const edited = colleague === null ? undefined : club.present[colleague % club.present.length].stored;
      if (edited) {
        await data(`mutation { updatePlayer(id: ${edited.id}, input: { ratings: { overall: 1 } }) { id } }`);
        expect((await importCsv(sheet, `${options}&expect=${shown.plan}`)).status).toBe(409);
        shown = await preview();
      }
      const before = await stored();
      expect((await importCsv(sheet, `${options}&expect=${shown.plan}`)).body).toEqual({ ...shown, stored: true });
      const now = await stored();

      // The preview's lists alone turn the old roster into the new one.
      const replayed = structuredClone(before);
      const find = ({ id, name }) => replayed.find((each) => (id ? each.id === id : each.name === name));
      for (const { name } of shown.createdPlayers)
        replayed.push({ ...now.find((each) => each.name === name), teams: {} });
      for (const { id, changes } of shown.updatedPlayers)
        for (const { field, to } of changes) find({ id })[field] = field === 'position' ? to.toUpperCase() : to;
      for (const each of shown.left) delete find(each).teams[each.team];
      for (const each of shown.joined) find(each).teams[each.team] = each.number;
      for (const each of shown.renumbered) find(each).teams[each.team] = each.to;
      expect(now).toEqual(replayed);

      // The roster is the club's: each player once, under the same id, and off every named team but its own.
      for (const player of club.players.filter(({ hasLeft, stored }) => stored || !hasLeft)) {
        const { name, role, rating, team, number, hasLeft, stored: was } = player;
        const unnamed = Object.fromEntries(Object.entries(was?.teams ?? {}).filter(([each]) => !named.includes(each)));
        const expected = hasLeft
          ? { ...was, teams: unnamed }
          : {
              id: was?.id ?? expect.any(Number),
              name,
              position: POSITIONS[role],
              overall: rating,
              teams: { ...unnamed, [team]: number },
            };
        player.stored = now.find((each) => each.name === expected.name);
        expect(player.stored).toEqual(expected);
      }
      expect(now).toHaveLength(club.players.filter(({ stored }) => stored).length);
    }
    await close();
  }
  await fc.assert(fc.asyncProperty(fc.array(week, { minLength: 3, maxLength: 5 }), follows), {
    seed: 20271,
    numRuns: 10,
    endOnFailure: true,
  });
});
