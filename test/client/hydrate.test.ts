import { expect, test } from 'vitest';
import { hydrate, JsonApiError } from '../../src/client/index.js';
import { range } from '../support/api.js';

test('meta and links survive at every level, and none overwrites another or an attribute', () => {
  const author = (meta) => ({
    data: { type: 'people', id: '1', meta },
    meta: { of: 'relationship' },
    links: { related: '/author' },
  });
  const document = {
    meta: { of: 'document' },
    links: { self: '/books' },
    data: [
      {
        type: 'books',
        id: '1',
        attributes: { meta: 'attribute', links: 3 },
        meta: { of: 'resource' },
        links: { self: '/books/1' },
        relationships: { author: author({ role: 'wrote' }) },
      },
      { type: 'books', id: '2', relationships: { author: author({ role: 'edited' }) } },
    ],
    included: [{ type: 'people', id: '1', meta: { of: 'person' } }],
  };
  const untouched = structuredClone(document);
  const {
    data: [first, second],
    meta,
    links,
  } = hydrate(document);
  expect([meta, links]).toEqual([{ of: 'document' }, { self: '/books' }]);
  expect([first.meta, first.links, first.$meta, first.$links]).toEqual([
    'attribute',
    3,
    { of: 'resource' },
    { self: '/books/1' },
  ]);
  expect([first.$relationships.author, second.$relationships.author]).toEqual([
    author({ role: 'wrote' }),
    author({ role: 'edited' }),
  ]);
  expect([first.author === second.author, first.author.$meta]).toEqual([true, { of: 'person' }]);
  expect(document).toEqual(untouched);
});

test('null, [], identifiers and a relationship without data stay distinct, with no included', () => {
  const relationships = {
    a: { data: null },
    b: { data: [] },
    c: { data: { type: 'x', id: '1' } },
    d: { links: { related: '/d' } },
  };
  const { data } = hydrate({ data: { type: 'books', id: '1', relationships } });
  expect({ ...data }).toStrictEqual({ type: 'books', id: '1', a: null, b: [], c: { type: 'x', id: '1' } });
  expect([hydrate({ data: null }).data, hydrate({ meta: {} }).data]).toEqual([null, undefined]);
});

test("on a relationship's document, an identifier's meta is not taken for its resource's", () => {
  const { data, document } = hydrate({
    data: [{ type: 'x', id: '1', meta: { number: 7 } }],
    included: [{ type: 'x', id: '1', attributes: { name: 'A' }, meta: { own: true } }],
  });
  expect([data[0].name, data[0].$meta, document.data[0].meta]).toEqual(['A', { own: true }, { number: 7 }]);
});

test('a chain of any length is linked, by id or by lid', () => {
  const link = (n) => ({
    type: 'links',
    lid: String(n),
    relationships: { next: { data: { type: 'links', lid: String((n + 1) % 20_000) } } },
  });
  const { data } = hydrate({ data: link(0), included: range(19_999).map(link) });
  expect(range(20_000).reduce((each) => each.next, data) === data).toBe(true);
});

test('no name in a document reaches a prototype or an identity', () => {
  const { data } = hydrate(
    JSON.parse('{"data":{"type":"constructor","id":"1","attributes":{"__proto__":{"a":1},"id":"2","@x":1}}}'),
    { classes: {} },
  );
  expect([{ ...data }, data.a]).toEqual([{ type: 'constructor', id: '1' }, undefined]);
});

test('an error document is thrown', () => {
  expect(() => hydrate({ errors: [{ status: '404', detail: 'Gone' }] })).toThrow(JsonApiError);
});
