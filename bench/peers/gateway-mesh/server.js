import { useGraphQlJit } from '@envelop/graphql-jit';
import { loadGraphQLSchemaFromJSONSchemas } from '@omnigraph/json-schema';
import { createYoga } from 'graphql-yoga';
import { pino } from 'pino';
import { serveLogged } from '../serve-logged.js';

// Mesh's REST handler mirrors the JSON:API document, so its caller joins `included`. It runs directly on Yoga, without
// Mesh's gateway runtime, and `included` has one type instead of a union. Both choices save it work.

const string = { type: 'string' };
const object = (title, properties) => ({ type: 'object', title, properties });
const list = (items) => ({ type: 'array', items });

const identifier = object('Identifier', { type: string, id: string });
const article = object('Article', {
  id: string,
  attributes: object('ArticleAttributes', { title: string, summary: string, words: { type: 'integer' } }),
  relationships: object('ArticleRelationships', {
    author: object('ToOne', { data: identifier }),
    tags: object('ToMany', { data: list(identifier) }),
  }),
});
const included = list(
  object('Included', { type: string, id: string, attributes: object('IncludedAttributes', { name: string }) }),
);

const schema = await loadGraphQLSchemaFromJSONSchemas('Articles', {
  endpoint: process.env.UPSTREAM_URL,
  operationHeaders: { accept: 'application/vnd.api+json', authorization: '{context.req.headers.authorization}' },
  operations: [
    {
      type: 'Query',
      field: 'article',
      method: 'GET',
      path: '/articles/{args.id}?include=author,tags',
      responseSchema: object('ArticleDocument', { data: article, included }),
    },
    {
      type: 'Query',
      field: 'articles',
      method: 'GET',
      path: '/articles?include=author,tags&page%5Blimit%5D={args.first}&page%5Boffset%5D={args.offset}',
      argTypeMap: { first: { type: 'integer' }, offset: { type: 'integer' } },
      responseSchema: object('ArticlesDocument', { data: list(article), included }),
    },
  ],
});

serveLogged(pino, createYoga({ schema, plugins: [useGraphQlJit()], logging: false, graphiql: false, cors: false }));
