import fc from 'fast-check';
import { expect, test } from 'vitest';
import { identifiers } from '../support/api.js';
import { startServer } from '../support/server.js';

const ODD = [
  '',
  '0',
  '-1',
  '1e9',
  '99999999999999999999',
  'null',
  '__proto__',
  'constructor',
  'toString',
  '\0',
  '%',
  '%E0',
  '"',
  '\\',
  '😀',
  ' ',
];
const NAMES = [
  'id',
  'name',
  'position',
  'ratings',
  'speed',
  'ratings.speed',
  'teams',
  'players',
  'skills',
  'createdAt',
  'and',
  'or',
  'not',
  'eq',
  'in',
  'lt',
  'contains',
  'isNull',
  'size',
  'after',
  'number',
  'among',
  'require',
  'requirements',
];
const word = fc.constantFrom(...ODD, ...NAMES, '1', 'defender', 'true', 'defender:speed:1', '2026-01-01');
const collection = fc.constantFrom(
  '/players?',
  '/skills?',
  '/teams/1/players?',
  '/memberships?',
  '/players/1?',
  '/picks?filter[requirements]=defender:speed:1&',
);

async function neverFails(arbitrary, send, numRuns) {
  const server = await startServer();
  await server.addPlayers({ speed: 1, attack: 2 }, {}, {});
  await server.addTeam('Reds', [1, 2]);
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(arbitrary, async (value) => {
      const { status } = await send(server, value);
      expect(status, JSON.stringify(server.logs.findLast(({ err }) => err))).toBeLessThan(500);
      statuses.add(status < 400);
    }),
    { seed: 7, numRuns },
  );
  expect(statuses, 'some were accepted and some refused').toEqual(new Set([true, false]));
}

/** Replaces or removes one value, anywhere in a document. */
function mangled(...documents) {
  const value = fc.oneof(
    word,
    fc.constant(undefined),
    fc.jsonValue({ maxDepth: 1 }),
    fc.dictionary(word, word, { maxKeys: 1 }),
  );
  return fc
    .tuple(fc.constantFrom(...documents), fc.nat(), value)
    .map(([[method, path, document], target, replacement]) => {
      let size = 0;
      JSON.stringify(document, (_key, each) => ++size && each);
      let count = 0;
      return [method, path, JSON.stringify(document, (_key, each) => (count++ === target % size ? replacement : each))];
    });
}

test('no query string gives a 500', async () => {
  const parameter = fc
    .tuple(
      fc.constantFrom('filter', 'filter', 'filter', 'page', 'fields', 'sort', 'include'),
      fc.array(word, { maxLength: 3 }),
      fc.array(word, { maxLength: 2 }),
    )
    .map(
      ([family, keys, values]) =>
        `${family}${keys.map((key) => `[${encodeURIComponent(key)}]`).join('')}=${values.map(encodeURIComponent)}`,
    );
  await neverFails(
    fc.tuple(collection, fc.array(parameter, { maxLength: 2 })),
    ({ jsonapi }, [path, parameters]) => jsonapi('GET', path + parameters.join('&')),
    1200,
  );
});

test('no expression gives a 500', async () => {
  const sign = fc.constantFrom('', '', '!', '<>', '>=', '^', '^$', '(', '"');
  const term = fc
    .tuple(fc.constantFrom(...NAMES), sign, word)
    .map(([name, operator, value]) => `${name}:${operator}${value}`);
  const expression = fc.oneof(
    term,
    fc.array(fc.oneof(term, fc.constantFrom(',', '|', '(', ')')), { maxLength: 6 }).map((parts) => parts.join('')),
  );
  await neverFails(
    expression,
    ({ jsonapi }, text) => jsonapi('GET', `/players?filter=${encodeURIComponent(text)}`),
    800,
  );
});

test('no cursor gives a 500', async () => {
  const part = fc.oneof(word, fc.constantFrom(null, 1, 1, -1, 1.5, 2 ** 40, '\ud800', [], {}));
  const cursor = fc.oneof(
    word.map(encodeURIComponent),
    fc
      .tuple(part, part, part)
      .map((parts) => Buffer.from(JSON.stringify(['players+name_key-speed+id', ...parts])).toString('base64url')),
    fc
      .tuple(word, fc.constantFrom(null, 1))
      .map((parts) => Buffer.from(JSON.stringify(['players+name_key-speed+id', ...parts, 1])).toString('base64url')),
  );
  await neverFails(
    fc.tuple(fc.constantFrom('after', 'before'), cursor),
    ({ jsonapi }, [side, text]) => jsonapi('GET', `/players?sort=name,-ratings.speed&page[${side}]=${text}`),
    400,
  );
});

test('no document gives a 500', async () => {
  const players = { data: [{ type: 'players', id: '3', meta: { skill: 'speed', number: 1 } }] };
  const player = {
    type: 'players',
    attributes: { name: 'A', position: 'forward', ratings: { speed: 1 } },
    relationships: { teams: { data: identifiers('teams', 1) } },
  };
  const selection = {
    requirements: [{ position: 'defender', mainSkill: 'speed', numberOfPlayers: 1 }],
    among: { or: [{ name: { contains: 'p' } }], id: { gt: '0' } },
    require: ['1'],
  };
  const operations = [
    { op: 'add', data: { type: 'teams', lid: 't', attributes: { name: 'A' } } },
    { op: 'add', ref: { type: 'teams', lid: 't', relationship: 'players' }, ...players },
    { op: 'update', href: '/skills/1', data: { type: 'skills', id: '1', attributes: { value: 3 } } },
  ];
  const documents = mangled(
    ['POST', '/players', { data: player }],
    ['PATCH', '/players/1', { data: { ...player, id: '1' } }],
    ['POST', '/teams', { data: { type: 'teams', attributes: { name: 'A', selection } } }],
    ['PATCH', '/teams/1', { data: { type: 'teams', id: '1', relationships: { players, memberships: { data: [] } } } }],
    ['POST', '/teams/1/relationships/players', players],
    ['POST', '/operations', operations],
    ['POST', '/api/player', { name: 'A', position: 'forward', playerSkills: [{ skill: 'speed', value: 1 }] }],
    ['POST', '/api/team/process', selection.requirements],
  );
  await neverFails(
    documents,
    ({ jsonapi, atomic, rest }, [method, path, body]) => {
      if (path === '/operations') return atomic(body && JSON.parse(body));
      return path.startsWith('/api') ? rest(method, path.slice(4), body) : jsonapi(method, path, body);
    },
    1200,
  );
});
