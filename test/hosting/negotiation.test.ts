import { expect, test } from 'vitest';
import { graphqlTypesFor } from '../../src/server/negotiation.js';
import { range } from '../support/api.js';

const APOLLO = 'application/graphql-response+json,application/json;q=0.9';

test.each([undefined, '', '*/*'])('Accept: %s gets plain JSON, or a stream', (accept) => {
  expect(graphqlTypesFor(accept)).toEqual({ json: 'application/json', acceptsStream: true, prefersPage: false });
});

test('any Accept header is negotiated once, until many others evict it', () => {
  const first = graphqlTypesFor(APOLLO);
  expect(first.json).toBe('application/graphql-response+json');
  expect(graphqlTypesFor(APOLLO)).toBe(first);
  for (const n of range(100)) graphqlTypesFor(`text/x-${n}`);
  expect(graphqlTypesFor(APOLLO)).not.toBe(first);
  expect(graphqlTypesFor(APOLLO)).toEqual(first);
});

test('a very long Accept header is negotiated, but not cached', () => {
  const long = `${'text/x-other,'.repeat(100)}text/html`;
  expect(graphqlTypesFor(long)).toEqual({ json: undefined, acceptsStream: false, prefersPage: true });
  expect(graphqlTypesFor(long)).not.toBe(graphqlTypesFor(long));
});
