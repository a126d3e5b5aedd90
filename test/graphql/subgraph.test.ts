// `asSubgraph` on a schema that is not the roster's, as the gateway uses it.

import { addResolversToSchema } from '@graphql-tools/schema';
import { buildASTSchema, execute, parse } from 'graphql';
import { compileQuery } from 'graphql-jit';
import { expect, test } from 'vitest';
import { withFederationDirectives } from '../../src/graphql/federation-directives.js';
import { asSubgraph, subgraphSdlOf } from '../../src/graphql/subgraph.js';

const SDL = `
  schema @upstream(lists: COMMAS) { query: Root }
  directive @upstream(lists: Lists) on SCHEMA
  enum Lists { COMMAS }
  scalar JSON
  union Found = Book
  type Root { found(filter: JSON = { a: 1 }): Found }
  type Book { id: ID!, cost: Int @requires(fields: "weight") }
  extend type Book @external { weight: Int }`;

/** Adding resolvers copies the schema, which moves the fields of an `extend` into the definition. */
const library = () =>
  addResolversToSchema({
    schema: buildASTSchema(withFederationDirectives(parse(SDL))),
    resolvers: { Root: { found: () => ({ id: 1 }) }, Found: { __resolveType: () => 'Book' } },
  });

test("it publishes federation's @requires, and neither a private directive nor its types", () => {
  expect(subgraphSdlOf(asSubgraph(library(), { entities: { Book: (id) => ({ id }) } })).replace(/\s+/g, ' ')).toBe(
    'schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@shareable", "@requires", "@external"]) ' +
      '{ query: Root } scalar JSON union Found = Book type Root { found(filter: JSON = {a: 1}): Found } ' +
      'type Book @key(fields: "id") { id: ID! cost: Int @requires(fields: "weight") weight: Int @external }',
  );
});

test('resolvers and extensions are kept, and graphql-jit agrees with graphql-js', async () => {
  const original = library();
  original.getType('Book').getFields().id.extensions = { mine: true };
  const Book = (id) => (id === '2' ? Promise.reject(new Error('Lost')) : Object.freeze({ id }));
  const schema = asSubgraph(original, { entities: { Book } });
  expect(schema.getType('Book').getFields().id.extensions).toEqual({ mine: true });

  const document = parse(`query ($all: [_Any!]!) {
    found { ... on Book { id } } _entities(representations: $all) { ... on Book { id } }
  }`);
  const variableValues = { all: ['1', '2'].map((id) => ({ __typename: 'Book', id })) };
  const compiled = compileQuery(schema, document);
  for (const result of [execute({ schema, document, variableValues }), compiled.query({}, {}, variableValues)])
    expect(await result).toMatchObject({
      data: { found: { id: '1' }, _entities: [{ id: '1' }, null] },
      errors: [{ message: 'Lost', path: ['_entities', 1] }],
    });
});

test('a schema with no entities has only _service', () => {
  const schema = asSubgraph(buildASTSchema(parse('type Query { a: Int }')), { entities: {} });
  expect(Object.keys(schema.getQueryType().getFields())).toEqual(['a', '_service']);
});
