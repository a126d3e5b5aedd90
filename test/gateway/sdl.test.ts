// Which SDLs are served, and how the others are refused.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createGatewaySchema } from '../../src/gateway/index.js';
import { freshDatabase } from '../support/database.js';
import { gatewayOf } from '../support/gateway.js';
import { ROOT, teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';

test('an SDL is refused with all of its problems at once, each by type and field', () => {
  const typeDefs = `
    extend schema @upstream(lists: SEMICOLONS)
    type Book @resource(type: "books", refuses: ["sort"], item: "books") @paging(number: "n", offset: "o") {
      id: ID!, cover(size: Int): String, author: Persn, title: String @membr(name: "t"), pages: Int @member(nam: "p")
      parts: [[Book]], about: Subject, twin: Book @request(method: POST, path: "twins")
    }
    type Person @resource(type: "people", path: "../people") { id: ID!, books: [Book] }
    type Place { name: String @request(path: "x") }
    union Subject = Book | Place
    type People { nodes: [Person], count: Int }
    input Loan { book: ID @linkage }
    type Query {
      newest: Book
      books: [Book!]
      people(after: String @parameter(name: "page[after]"), a: Int @parameter(name: "b"), b: Int): People
      shelf(name: String): [Book] @request(path: "shelves/{name}/{row}")
      far: Book @request(path: "https://other.example/{a-b}")
      purge: Boolean @request(method: DELETE, path: "books")
    }
    type Mutation {
      createPerson(name: String): Person
      addPersonBooks(id: ID!): Person
      lend(input: Loan): Boolean @request(method: POST, path: "loans")
    }
    type Subscription { changed: ID }`;
  let lines;
  try {
    createGatewaySchema({ typeDefs, upstream: 'http://localhost/api' });
  } catch ({ message }) {
    lines = message.split('\n- ');
  }
  const expected = [
    'Book.author has the unknown type "Persn". Did you mean "Person"?',
    'Book.title has the unknown directive "membr". Did you mean "member"?',
    'Book.pages has the unknown argument of @member "nam". Did you mean "name"?',
    'Directive "@member" argument "name"',
    'Book can refuse only',
    'Book must have {id}',
    'Book can have only one of number, offset and cursor',
    'Book.cover has arguments',
    'Book.pages is not valid: Argument "name"',
    'Book.parts cannot give a list of lists',
    'Book.about leads to Subject, which has a type without @resource',
    'Book.twin is no mutation',
    'The schema is not valid: Argument "lists" has invalid value SEMICOLONS',
    'Query.newest belongs to no one resource',
    'Query.books must give a type with nodes or edges',
    'People.count needs a resolver',
    "Query.people takes the gateway's own cursors",
    'Query.people sends both a and b',
    'Query.shelf has {name} in its path',
    'Query.shelf has no argument for the {row}',
    'Query.purge is a query',
    'Mutation.createPerson needs the argument input',
    'Mutation.addPersonBooks needs an argument for the members',
    'Mutation.lend cannot tell which resource type',
    'Subscription cannot be served',
    'Person has the path ../people,',
    'Query.far has the path https://other.example/{a-b}, which is not below',
    'Place.name has @request',
    'Loan.book must be a ResourceIdentifier',
  ];
  expect(lines).toEqual([
    `The SDL has ${expected.length} problems:`,
    ...expected.map((start) => expect.stringContaining(start)),
  ]);
});

test.each([
  [
    'input Filter { a: Int @parameter(name: "b") }',
    'Filter.a cannot have @parameter, which goes on ARGUMENT_DEFINITION.',
  ],
  ['extend type Book { a: Int @member(name: "b") @member(name: "c") }', 'Book.a has @member twice.'],
  [
    'extend type Book { a: Int @paging(size: "n") }',
    'Book.a has @paging, which only a root field or a relationship can have.',
  ],
  ['extend type Book @paging(cursor: "c")', 'Book has a cursor in @paging, so next must say'],
  ['extend type Book { a: Boolean @about(its: OMITTED) }', 'Book.a lists omitted members'],
  ['extend type Book { a: JSON @about(its: OMITTED) @member(name: "tgas") }', 'Book.a names tgas in @member'],
  [
    'type Run { id: ID } extend type Query { runs: RunConnection @request(path: "runs") }',
    'Query.runs gives RunConnection, whose nodes are of no type with @resource.',
  ],
  [
    'type Payload { book: Book } type Mutation { a: Payload @request(method: POST, path: "a") }',
    'Mutation.a cannot fill Payload.book.',
  ],
  [
    'type Mutation { a(input: [JSON]): Book @request(method: POST, path: "a") }',
    'Mutation.a sends its input as one resource',
  ],
  ['extend type Query { a(last: Int): BookConnection @request(path: "a") }', 'Query.a cannot page backwards.'],
])('what could only give wrong answers is refused: %s', (sdl, message) => {
  const typeDefs = `type Book @resource(type: "books") { id: ID! } ${sdl}`;
  expect(() => createGatewaySchema({ typeDefs, upstream: 'http://localhost' })).toThrow(new RegExp(`^${message}`));
});

test("the manual's SDL can be served", () => {
  const [, typeDefs] = /```console\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/gateway-sdl.md'), 'utf8'));
  const schema = createGatewaySchema({ typeDefs, upstream: 'http://localhost' });
  expect(Object.keys(schema.getType('RunConnection').getFields())).toEqual([
    'nodes',
    'edges',
    'pageInfo',
    'totalCount',
    'meta',
  ]);
});

test('the released SDL gives its answers, and can use what has been added to the directives that it defines', async () => {
  const DATABASE_URL = freshDatabase();
  await teamsheet(['seed', '--players', '40'], { DATABASE_URL });
  const server = await startServer({ DATABASE_URL });
  const released = readFileSync(join(ROOT, 'test/gateway/released-6ac7493.graphql'), 'utf8');
  const typeDefs = `${released} extend type Team { omitted: JSON @about(its: OMITTED), squad(page: JSON): PlayerConnection @member(name: "players") }`;
  const { data, ids } = gatewayOf({ typeDefs, upstream: `${server.url}/jsonapi` });

  const team = '{ team(id: 1) { name players { id name skills { value } } } }';
  expect(await data(team)).toEqual(await server.data(team));
  expect(
    (await ids('players(page: { size: 15 }, after: $after) { nodes { id } ...Page }')).map(
      (page) => page.split(',').length,
    ),
  ).toEqual([15, 15, 10]);
  expect(
    await data(
      'mutation { createTeam(input: { name: "Reds", players: [2, 3] }) { players { identifierMeta } omitted squad(page: { size: 1 }) { nodes { id } } } }',
    ),
  ).toEqual({
    createTeam: {
      players: Array(2).fill({ identifierMeta: { skill: null, number: null } }),
      omitted: [],
      squad: { nodes: [{ id: '2' }] },
    },
  });
});
