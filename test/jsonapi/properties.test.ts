import fc from 'fast-check';
import { expect, test } from 'vitest';
import { idsOf } from '../support/api.js';
import { startServer } from '../support/server.js';

const POSITIONS = ['defender', 'midfielder', 'forward'];
/** Each name, and the same without case or accents. */
const NAMES = {
  Ana: 'ana',
  ana: 'ana',
  Émile: 'emile',
  EMIL: 'emil',
  Ørn: 'orn',
  'a b': 'a b',
  Zoë: 'zoe',
  '100%': '100%',
  ßa: 'ssa',
};
const VALUES = [0, 50, 51, 100];
const RELATIONSHIPS = {
  players: { skills: 'skills', teams: 'teams', memberships: 'memberships' },
  teams: { players: 'players', memberships: 'memberships' },
  skills: { player: 'players' },
  memberships: { team: 'teams', player: 'players' },
};

const draft = fc.record({
  name: fc.constantFrom(...Object.keys(NAMES)),
  position: fc.constantFrom(...POSITIONS),
  ratings: fc.dictionary(fc.constantFrom('speed', 'attack', 'stamina'), fc.constantFrom(...VALUES), { minKeys: 1 }),
});
const condition = fc.oneof(
  fc.record({
    path: fc.constant('position'),
    operator: fc.constantFrom('eq', 'ne'),
    value: fc.constantFrom(...POSITIONS),
  }),
  fc.record({
    path: fc.constant('name'),
    operator: fc.constantFrom('eq', 'ne', 'contains', 'startsWith', 'endsWith', 'lt'),
    value: fc.constantFrom(...Object.keys(NAMES)),
  }),
  fc.record({
    path: fc.constantFrom('ratings.speed', 'ratings.attack'),
    operator: fc.constantFrom('eq', 'ne', 'lt', 'lte', 'gt', 'gte'),
    value: fc.constantFrom(...VALUES),
  }),
  fc.record({
    path: fc.constant('teams'),
    operator: fc.constantFrom('eq', 'ne'),
    value: fc.integer({ min: 1, max: 3 }),
  }),
);
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2 },
    condition,
    fc.record({ not: condition }),
    fc.record({ and: fc.array(tie('filter'), { minLength: 1, maxLength: 2 }) }),
    fc.record({ or: fc.array(tie('filter'), { minLength: 1, maxLength: 3 }) }),
  ),
}));
const sort = fc.array(
  fc.record({
    path: fc.constantFrom('name', 'position', 'ratings.speed', 'ratings.attack', 'version', 'id'),
    descending: fc.boolean(),
  }),
  { maxLength: 3 },
);
const includePath = fc.array(fc.nat(), { minLength: 1, maxLength: 4 }).map((choices) => {
  let type = 'players';
  return choices.map((choice) => {
    const names = Object.keys(RELATIONSHIPS[type]);
    const name = names[choice % names.length];
    type = RELATIONSHIPS[type][name];
    return name;
  });
});

// The model: plain objects, and the contract's words as functions.

async function addTo(model, server, drafts) {
  const ids = await server.addPlayers(...drafts.map(({ ratings, ...rest }) => ({ ...rest, ...ratings })));
  for (const [index, each] of drafts.entries()) {
    const player = { type: 'players', id: ids[index], version: 1, ...each, teams: [], memberships: [] };
    player.skills = Object.keys(each.ratings).map(() => ({ type: 'skills', id: ++model.lastSkill, player }));
    model.players.push(player);
  }
}

async function randomRoster(seed) {
  const server = await startServer();
  const model = { players: [], lastSkill: 0 };
  await addTo(model, server, fc.sample(draft, { seed, numRuns: 18 }));
  let lastMembership = 0;
  for (const players of fc.sample(fc.shuffledSubarray(model.players, { maxLength: 7 }), { seed, numRuns: 3 })) {
    const team = { type: 'teams', id: await server.addTeam('Team', idsOf(players)), players };
    team.memberships = players.map((player) => {
      const membership = { type: 'memberships', id: ++lastMembership, team, player };
      player.teams.push(team);
      player.memberships.push(membership);
      return membership;
    });
  }
  return { server, model };
}

const valueAt = (player, path) => (path.startsWith('ratings') ? (player.ratings[path.slice(8)] ?? null) : player[path]);

function matches(player, { and, or, not, path, operator, value }) {
  if (and) return and.every((part) => matches(player, part));
  if (or) return or.some((part) => matches(player, part));
  if (not) return !matches(player, not);
  if (operator === 'ne') return !matches(player, { path, operator: 'eq', value });
  if (path === 'teams') return idsOf(player.teams).includes(value);
  const own = valueAt(player, path);
  if (own === null || operator === 'eq') return own === value;
  const [a, b] = path === 'name' ? [NAMES[own], NAMES[value]] : [own, value];
  return { lt: a < b, lte: a <= b, gt: a > b, gte: a >= b }[operator] ?? a[operator.replace('contains', 'includes')](b);
}

function listed(model, where, keys) {
  const compare = (a, b, { path, descending }) => {
    const [x, y] = [a, b].map((player) => (path === 'name' ? NAMES[player.name] : valueAt(player, path)));
    if (x === y) return 0;
    if (x === null || y === null) return x === null ? 1 : -1;
    return x < y === descending ? 1 : -1;
  };
  return model.players
    .filter((player) => !where || matches(player, where))
    .sort((a, b) => keys.map((key) => compare(a, b, key)).find(Boolean) ?? a.id - b.id);
}

// The same request in each surface's words.

const SIGNS = {
  eq: '',
  ne: '!',
  lt: '<',
  lte: '<=',
  gt: '>',
  gte: '>=',
  contains: '^$',
  startsWith: '^',
  endsWith: '$',
};

function expression({ and, or, not, path, operator, value }) {
  if (and || or) return `(${(and ?? or).map(expression).join(and ? ',' : '|')})`;
  if (not) return expression(not).replace(':', ':!').replace('!!', '');
  return `${path}:${SIGNS[operator]}"${value}"`;
}

function brackets({ and, or, not, path, operator, value }, prefix = 'filter') {
  if (and || or)
    return (and ?? or).flatMap((part, index) => brackets(part, `${prefix}[${and ? 'and' : 'or'}][${index}]`));
  return not ? brackets(not, `${prefix}[not]`) : [[`${prefix}[${path}][${operator}]`, value]];
}

function graphqlFilter({ and, or, not, path, operator, value }) {
  if (and || or) return { [and ? 'and' : 'or']: (and ?? or).map(graphqlFilter) };
  if (not) return { not: graphqlFilter(not) };
  return path.split('.').reduceRight((inner, name) => ({ [name]: inner }), {
    [operator]: path === 'position' ? value.toUpperCase() : value,
  });
}

function search(where, keys, more, asBrackets) {
  const filters = !where ? [] : asBrackets ? brackets(where) : [['filter', expression(where)]];
  return new URLSearchParams([
    ...filters,
    ['sort', keys.map(({ path, descending }) => (descending ? '-' : '') + path).join()],
    ...Object.entries(more),
  ]);
}

test.each([1, 2, 3])('JSON:API and GraphQL both equal the model, on roster %i', async (seed) => {
  const { server, model } = await randomRoster(seed);
  const request = fc.record({
    where: fc.option(filter, { nil: undefined }),
    keys: sort,
    path: includePath,
    fields: fc.option(fc.subarray(['name', 'position', 'skills', 'teams']), { nil: undefined }),
    size: fc.integer({ min: 1, max: 8 }),
    number: fc.constantFrom(1, 1, 2, 3),
    asBrackets: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(request, async ({ where, keys, path, fields, size, number, asBrackets }) => {
      const all = listed(model, where, keys);
      const page = all.slice((number - 1) * size, number * size);

      const more = {
        include: path.join('.'),
        'page[size]': size,
        'page[number]': number,
        ...(fields && { 'fields[players]': fields.join() }),
      };
      const { data, included, meta } = await server.get(`/players?${search(where, keys, more, asBrackets)}`);
      expect([idsOf(data), meta.total]).toEqual([idsOf(page), all.length]);
      const reached = new Map(page.map((each) => [`players ${each.id}`, each]));
      path.reduce((level, name) => {
        const next = [...new Set(level.flatMap((each) => each[name]))];
        for (const each of next) reached.set(`${each.type} ${each.id}`, each);
        return next;
      }, page);
      expect([...data, ...included].map(({ type, id }) => `${type} ${id}`).sort()).toEqual([...reached.keys()].sort());
      for (const { type, id, attributes = {}, relationships = {} } of [...data, ...included]) {
        const expected = reached.get(`${type} ${id}`);
        for (const [name, each] of Object.entries(relationships))
          expect(idsOf([each.data].flat())).toEqual(idsOf([expected[name] ?? []].flat()));
        if (type !== 'players') continue;
        if (fields) expect([...Object.keys(attributes), ...Object.keys(relationships)]).toEqual(fields);
        else
          expect(attributes).toMatchObject({
            name: expected.name,
            position: expected.position,
            ratings: { ...expected.ratings },
          });
      }

      const selection = path.reduceRight((inner, name) => `id ${name} { ${inner} }`, 'id');
      const tree = (each, [name, ...rest]) => ({
        id: String(each.id),
        ...(name && {
          [name]: Array.isArray(each[name]) ? each[name].map((member) => tree(member, rest)) : tree(each[name], rest),
        }),
      });
      const { players } = await server.data(
        `query ($filter: PlayerFilter, $sort: [PlayerSort!], $first: Int, $offset: Int) {
          players(filter: $filter, sort: $sort, first: $first, offset: $offset) { totalCount nodes { ${selection} } }
        }`,
        {
          filter: where && graphqlFilter(where),
          sort: keys.map((key) => `${key.path.replace('.', '_').toUpperCase()}_${key.descending ? 'DESC' : 'ASC'}`),
          first: size,
          offset: (number - 1) * size,
        },
      );
      expect(players).toEqual({ totalCount: all.length, nodes: page.map((each) => tree(each, path)) });
    }),
    { seed, numRuns: 70 },
  );
});

test('a walk in any style gives each row once, forwards and backwards', async () => {
  const { server, model } = await randomRoster(4);
  const style = fc.constantFrom({}, { 'page[offset]': 0 }, { 'page[after]': '' }, { 'page[after]': '' });
  await fc.assert(
    fc.asyncProperty(
      fc.option(condition, { nil: undefined, freq: 2 }),
      sort,
      fc.integer({ min: 2, max: 7 }),
      style,
      async (where, keys, size, more) => {
        const expected = idsOf(listed(model, where, keys));
        const pages = await server.walk(
          `/players?${search(where, keys, { ...more, 'page[size]': size, 'fields[players]': '' })}`,
        );
        expect(pages.flatMap(({ data }) => idsOf(data))).toEqual(expected);
        const backwards = await server.walk(pages.at(-1).links.self, 'prev');
        expect(backwards.reverse().flatMap(({ data }) => idsOf(data))).toEqual(expected);
      },
    ),
    { seed: 4, numRuns: 60 },
  );
});

test('a cursor walk gives each row once while others are added and deleted', async () => {
  const { server, model } = await randomRoster(5);
  const turns = fc.array(fc.record({ added: draft, deleted: fc.nat() }), { minLength: 4, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(sort, turns, async (keys, changes) => {
      const atTheStart = idsOf(model.players);
      const seen = [];
      let link = `/players?${search(undefined, keys, { 'page[after]': '', 'page[size]': 3 })}`;
      for (let turn = 0; link; turn++) {
        const { data, links } = await server.get(link);
        seen.push(...idsOf(data));
        link = links.next;
        if (!changes[turn]) continue;
        // Half of the time it is the very row that the cursor came from.
        const { added, deleted } = changes[turn];
        const victim = deleted % 2 ? seen.at(-1) : model.players[deleted % model.players.length].id;
        await server.data(`mutation { deletePlayer(id: ${victim}) }`);
        model.players = model.players.filter(({ id }) => id !== victim);
        await addTo(model, server, [added]);
      }
      expect(new Set(seen).size).toBe(seen.length);
      const stayed = idsOf(listed(model, undefined, keys)).filter((id) => atTheStart.includes(id));
      expect(seen.filter((id) => stayed.includes(id))).toEqual(stayed);
    }),
    { seed: 5, numRuns: 20 },
  );
});
