// How the gateway and each of its peers are asked for articles, and how their answers are read.

import { fileURLToPath } from 'node:url';
import { ARTICLES, type Article, articles, PAGE_SIZE, PAGES } from './articles.js';
import { type Call, get, graphql } from './load.js';
import { numbers } from './workloads.js';

export const SDL = fileURLToPath(new URL('articles.graphql', import.meta.url));

interface Identifier {
  readonly type: string;
  readonly id: string;
}
interface Resource extends Identifier {
  readonly attributes: object;
  readonly relationships: { readonly author: { data: Identifier }; readonly tags: { data: Identifier[] } };
}
interface CompoundDocument {
  readonly data: Resource | Resource[];
  readonly included: readonly Resource[];
}

/** Does the join that Mesh and the floor leave to their caller. */
function joined({ data, included }: CompoundDocument): object[] {
  const byKey = new Map(included.map(({ type, id, attributes }) => [`${type} ${id}`, { id, ...attributes }]));
  const follow = ({ type, id }: Identifier): object | undefined => byKey.get(`${type} ${id}`);
  return [data].flat().map(({ id, attributes, relationships: { author, tags } }) => ({
    id,
    ...attributes,
    author: follow(author.data),
    tags: tags.data.map(follow),
  }));
}

export interface Dialect {
  one(id: number | string): Call;
  page(offset: number, first: number): Call;
  articlesIn(answer: unknown): object[];
}

function queries(one: string, page: string, { name = '', idType = 'ID' } = {}): Omit<Dialect, 'articlesIn'> {
  return {
    one: (id) => graphql(`query ${name}($id: ${idType}!) { article(id: $id) { ${one} } }`, { id: String(id) }),
    page: (offset, first) =>
      graphql(`query ${name}($first: Int!, $offset: Int!) { articles(first: $first, offset: $offset) { ${page} } }`, {
        first,
        offset,
      }),
  };
}

const ARTICLE = 'id title summary words author { id name } tags { id name }';
const DOCUMENT =
  'data { id attributes { title summary words } relationships { author { data { type id } } tags { data { type id } } } } ' +
  'included { type id attributes { name } }';

/** Operations with different names are different texts to a server's caches. */
export function namedQueries(name: string): Omit<Dialect, 'articlesIn'> {
  return queries(ARTICLE, `nodes { ${ARTICLE} }`, { name });
}

/** The gateway and the server that is written by hand take the same queries. */
export const JOINED: Dialect = {
  ...namedQueries(''),
  articlesIn(answer) {
    const { data } = answer as { data: { article: Article } | { articles: { nodes: Article[] } } };
    return 'article' in data ? [data.article] : data.articles.nodes;
  },
};

export const MESH: Dialect = {
  ...queries(DOCUMENT, DOCUMENT, { idType: 'String' }),
  articlesIn: (answer) => Object.values((answer as { data: Record<string, CompoundDocument> }).data).flatMap(joined),
};

export const FLOOR: Dialect = {
  one: (id) => get(`/articles/${id}?include=author,tags`),
  page: (offset, first) => get(`/articles?include=author,tags&page%5Blimit%5D=${first}&page%5Boffset%5D=${offset}`),
  articlesIn: (answer) => joined(answer as CompoundDocument),
};

export interface Workload {
  readonly name: string;
  readonly title: string;
  readonly inputs: readonly number[];
  call(dialect: Dialect, input: number): Call;
  expected(input: number): Article[];
}

export const WORKLOADS: readonly Workload[] = [
  {
    name: 'one',
    title: 'One article',
    inputs: numbers(ARTICLES),
    call: (dialect, id) => dialect.one(id),
    expected: (id) => articles(id - 1, 1),
  },
  {
    name: 'page',
    title: `A page of ${PAGE_SIZE}`,
    inputs: numbers(PAGES, 0),
    call: (dialect, offset) => dialect.page(offset, PAGE_SIZE),
    expected: (offset) => articles(offset, PAGE_SIZE),
  },
];

export function callsOf({ inputs, call }: Workload, dialect: Dialect): Call[] {
  return inputs.map((input) => call(dialect, input));
}
