import { useGraphQlJit } from '@envelop/graphql-jit';
import { GraphQLError } from 'graphql';
import { createSchema, createYoga } from 'graphql-yoga';
import { pino } from 'pino';
import { Pool } from 'undici';
import { serveLogged } from '../serve-logged.js';

// What a team would write by hand for this one service: fixed includes, and a join through a Map.

const pool = new Pool(process.env.UPSTREAM_URL);

/**
 * @param {string} path
 * @param {{ req: import('node:http').IncomingMessage }} context
 */
async function readArticles(path, { req }) {
  const headers = { accept: 'application/vnd.api+json', authorization: req.headers.authorization };
  const { statusCode, body } = await pool.request({ method: 'GET', path, headers });
  const { data, included } = await body.json();
  if (statusCode !== 200) throw new GraphQLError(`The upstream answered ${statusCode}.`);
  const byKey = new Map(included.map(({ type, id, attributes }) => [`${type} ${id}`, { id, name: attributes.name }]));
  const follow = ({ type, id }) => byKey.get(`${type} ${id}`);
  return [data].flat().map(({ id, attributes: { title, summary, words }, relationships: { author, tags } }) => ({
    id,
    title,
    summary,
    words,
    author: author.data && follow(author.data),
    tags: tags.data.map(follow),
  }));
}

const schema = createSchema({
  typeDefs: `
    type Person { id: ID!, name: String }
    type Tag { id: ID!, name: String }
    type Article { id: ID!, title: String, summary: String, words: Int, author: Person, tags: [Tag!]! }
    type ArticleConnection { nodes: [Article!] }
    type Query { article(id: ID!): Article, articles(first: Int!, offset: Int!): ArticleConnection! }`,
  resolvers: {
    Query: {
      article: async (_root, { id }, context) =>
        (await readArticles(`/articles/${encodeURIComponent(id)}?include=author,tags`, context))[0],
      articles: async (_root, { first, offset }, context) => ({
        nodes: await readArticles(
          `/articles?include=author,tags&page%5Blimit%5D=${first}&page%5Boffset%5D=${offset}`,
          context,
        ),
      }),
    },
  },
});

serveLogged(pino, createYoga({ schema, plugins: [useGraphQlJit()], logging: false, graphiql: false, cors: false }));
