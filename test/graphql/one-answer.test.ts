import fc from 'fast-check';
import { execute, parse, validate } from 'graphql';
import { expect, onTestFinished, test } from 'vitest';
import { RequestContext } from '../../src/graphql/context.js';
import { builtInSchemaFor as schemaFor } from '../../src/graphql/schema-cache.js';
import { Store } from '../../src/store/store.js';
import { range } from '../support/api.js';
import { freshDatabase } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';

const rarely = (usual, odd) => fc.oneof({ weight: 12, arbitrary: usual }, odd);
const of = fc.constantFrom;
const NAMES = rarely(
  of('a', 'b', 'then', 'data', 'variables'),
  of('valueOf', 'toString', 'constructor', '__proto__', 'hasOwnProperty'),
);

/** `$N`, `$T` and `$B` stand for a number, a text and a truth. */
const FIELDS = {
  Query: [
    ['player(id: 1)', 'Player'],
    ['player(id: 999)', 'Player'],
    ['team(id: 2)', 'Team'],
    ['node(nodeId: "UGxheWVyOjI")', 'Node'],
    ['players(first: $N)', 'Players'],
    ['players(first: -1)', 'Players'],
    ['players(first: 3, after: $T)', 'Players'],
    ['players(first: 3, filter: { ratings: { speed: { eq: $N } } })', 'Players'],
    [
      'players(last: 2, sort: NAME_DESC, filter: { or: [{ name: { contains: $T } }, { version: { in: [1, 2] }, cost: { ne: null } }] })',
      'Players',
    ],
    ['players(first: 2, filter: { name: { gte: "\\u2028\\"$`" }, createdAt: { gt: "2020-01-01" } })', 'Players'],
    ['deletedTeams', 'Deleted'],
    ['__typename'],
  ],
  Players: [['totalCount'], ['nodes', 'Player'], ['pageInfo { hasNextPage endCursor }']],
  Deleted: [['totalCount']],
  Node: [['nodeId'], ['__typename'], ['... on Player', 'Player'], ['... on Team { id }']],
  Player: [
    ['id'],
    ['name'],
    ['position'],
    ['overall'],
    ['__typename'],
    ['ratings { speed }'],
    ['skills { skill value }'],
    ['teams', 'Team'],
    ['... on Player', 'Player'],
  ],
  Team: [['id'], ['name'], ['createdAt'], ['memberships { number }'], ['players', 'Player']],
};

function selectionOf(type, depth) {
  const fields = FIELDS[type].flatMap(([text, inner]) => {
    if (inner && depth === 0) return [];
    const alias = text.startsWith('...')
      ? of('')
      : fc.oneof(
          of(''),
          NAMES.map((name) => `${name}: `),
        );
    const directive =
      text.includes(' { ') && !inner
        ? of('')
        : rarely(of(''), of(' @skip(if: $B)', ' @include(if: $B)', ' @skip(if: true)', ' @defer'));
    return fc
      .tuple(alias, directive, inner ? selectionOf(inner, depth - 1) : of(''))
      .map(([a, d, s]) => `${a}${text}${d} ${s}`);
  });
  return fc
    .array(fc.oneof({ weight: 60, arbitrary: fc.oneof(...fields) }, of('nonsense', '{')), {
      minLength: 1,
      maxLength: 2,
    })
    .map((each) => `{ ${each.join(' ')} }`);
}

const VARIABLES = {
  N: [of('Int', 'Int = 2'), rarely(of(undefined, null, 0, 3, 50, -1), of('3', 1.5))],
  T: [of('String', 'String = "a"'), rarely(of(undefined, null, 'an', ''), of(7))],
  B: [of('Boolean!', 'Boolean = true'), rarely(fc.boolean(), of(undefined, null))],
};
const REQUESTS = fc
  .tuple(
    selectionOf('Query', 3),
    fc.uniqueArray(NAMES, { minLength: 3, maxLength: 3 }),
    ...Object.values(VARIABLES).map((each) => fc.tuple(...each)),
  )
  .map(([selection, names, ...choices]) => {
    const used = Object.keys(VARIABLES).flatMap((mark, at) =>
      selection.includes(`$${mark}`) ? { mark, name: names[at], type: choices[at][0], value: choices[at][1] } : [],
    );
    const head = used.length > 0 ? `query (${used.map(({ name, type }) => `$${name}: ${type}`)})` : '';
    return {
      query: head + used.reduce((text, { mark, name }) => text.replaceAll(`$${mark}`, () => `$${name}`), selection),
      variables: JSON.parse(JSON.stringify(Object.fromEntries(used.map(({ name, value }) => [name, value])))),
    };
  });
const ACCEPTS = of(
  '*/*',
  'application/json',
  'application/graphql-response+json',
  'application/graphql-response+json;q=0, application/json',
  'text/event-stream',
  'image/png',
);

test('a request gets the same status, headers and body on its first run and its tenth, and the data of plain graphql-js', async () => {
  const DATABASE_URL = freshDatabase();
  await teamsheet(['seed', '--players', '24'], { DATABASE_URL });
  const { http } = await startServer({ DATABASE_URL });
  const store = await Store.open({ url: DATABASE_URL, timeoutMs: 5000, poolSize: 2 });
  onTestFinished(() => store.close());
  const plainly = ({ query, variables }) =>
    new RequestContext({ store, schemaFor, deadline: store.deadline(), caller: { role: 'editor' }, report() {} })
      .withRetries((attempt) =>
        attempt.read(async (contextValue) => {
          const [schema, document] = [schemaFor(attempt.view.sport), parse(query)];
          return validate(schema, document).length > 0
            ? {}
            : execute({ schema, document, contextValue, variableValues: variables });
        }),
      )
      .catch(() => ({}));

  const seen = { answered: 0, failed: 0 };
  const property = fc.asyncProperty(REQUESTS, ACCEPTS, fc.boolean(), async (request, accept, isGet) => {
    const search = new URLSearchParams({ query: request.query, variables: JSON.stringify(request.variables) });
    const sent = { accept, 'content-type': 'application/json', 'x-request-id': 'same' };
    const answers = [];
    for (const _run of range(10)) {
      const {
        headers: { date: _date, ...headers },
        ...answer
      } = await (isGet ? http('GET', `/graphql?${search}`, undefined, sent) : http('POST', '/graphql', request, sent));
      answers.push({ headers, ...answer });
    }
    expect(answers).toEqual(Array(10).fill(answers[0]));
    const [{ status, body }] = answers;
    if (!body || status > 400) return;
    expect(JSON.stringify(body.data)).toBe(JSON.stringify((await plainly(request)).data));
    seen[body.errors ? 'failed' : 'answered']++;
  });
  await fc.assert(property, { seed: 15, numRuns: 250 });
  expect(Math.min(seen.answered, seen.failed)).toBeGreaterThan(30);
});

test.each(['valueOf', 'toString', 'constructor'])('a variable named %s that is not given stays so', async (name) => {
  const { data, addManyPlayers } = await startServer();
  await addManyPlayers(3);
  for (const _run of range(5))
    expect(
      await data(`query ($${name}: Int) { players(filter: { ratings: { speed: { eq: $${name} } } }) { totalCount } }`),
    ).toEqual({ players: { totalCount: 3 } });
});

test('an error has its locations, and a type that Accept refuses is not sent', async () => {
  const { graphql, addPlayers } = await startServer();
  await addPlayers({});
  expect((await graphql('{teams(first:-1){totalCount}}')).body.errors[0].locations).toEqual([{ line: 1, column: 2 }]);
  expect((await graphql('mutation {\n deleteSkill(id: 1) }')).body.errors[0].locations).toEqual([
    { line: 2, column: 2 },
  ]);
  for (const accept of [
    'application/graphql-response+json;q=0, application/json',
    'application/graphql-response+json;q=0.5, application/*',
    'text/html;q=0, */*',
  ])
    expect((await graphql('{ __typename }', {}, { accept })).headers).toMatchObject({
      'content-type': 'application/json; charset=utf-8',
      vary: expect.stringMatching(/^Accept,/),
    });
});
