// URLs and query strings, as any JSON:API server has them.

import { type Document, hrefOf, type Link } from './document.js';

const NO_COLLECTIONS = /^(self|related|describedby|about|profile|first|last|prev|next)$/;

/** By name, the collections that an entry point links to: in its `links`, in `meta.links`, or from its one resource. */
export function collectionsIn({ links, meta, data }: Document, base: URL): Map<string, URL> {
  const relationships = Object.entries((Array.isArray(data) ? undefined : data?.relationships) ?? {});
  const found = [
    ...Object.entries({ ...(meta?.links as object), ...links }),
    ...relationships.map(([name, each]) => [name, each.links?.related ?? each.links?.self] as const),
  ];
  return new Map(
    found.flatMap(([name, link]) => {
      const href = NO_COLLECTIONS.test(name) ? undefined : hrefOf(link as Link);
      return typeof href === 'string' ? [[name, new URL(href, base)] as const] : [];
    }),
  );
}

/** A URL below another. An empty or dotted segment would not stay one, and the request would go to some other resource. */
export function below(parent: URL, segments: readonly string[]): URL {
  if (segments.some((segment) => /^\.{0,2}$/.test(segment ?? '')))
    throw new TypeError(`An id is missing in ${segments.join('/')}`);
  const url = new URL(parent);
  if (segments.length > 0)
    url.pathname = [url.pathname.replace(/\/$/, ''), ...segments.map(encodeURIComponent)].join('/');
  return url;
}

/** Writes the parameters for a plain value or a list of them, in which each date has become text. */
type ValueWriter = (name: string, value: unknown) => [name: string, value: string][];

export const withCommas: ValueWriter = (name, value) => [[name, [value].flat().map(String).join(',')]];

/** `{ a: { b: [1, 2] } }` under `filter` gives `filter[a][b]=1,2`. A list of objects is numbered. */
export function bracketed(name: string, value: unknown, write = withCommas): [name: string, value: string][] {
  const isPlain = (item: unknown): boolean => typeof item !== 'object' || item === null || item instanceof Date;
  const dated = (item: unknown): unknown => (item instanceof Date ? item.toISOString() : item);
  if (value === undefined) return [];
  if ([value].flat().every(isPlain)) return write(name, Array.isArray(value) ? value.map(dated) : dated(value));
  return Object.entries(value as object).flatMap(([key, member]) => bracketed(`${name}[${key}]`, member, write));
}

/**
 * The URL with these parameters in place of those that `isReplaced` names. Its others stay just as the server wrote them.
 * A space is `%20`, as not every server reads `+` as one.
 */
export function withParameters(
  url: URL,
  pairs: readonly [string, string][],
  isReplaced = (name: string): boolean => pairs.some(([each]) => each === name),
): URL {
  const given = url.search.slice(1);
  const kept = given
    .split('&')
    .filter((pair) => pair !== '' && [...new URLSearchParams(pair).keys()].some((name) => !isReplaced(name)));
  const query = (pairs.length > 0 ? [...kept, queryOf(pairs)] : kept).join('&');
  return query === given ? url : withQueryText(url, query);
}

export function queryOf(pairs: readonly [string, string][]): string {
  return new URLSearchParams([...pairs]).toString().replaceAll('+', '%20').replaceAll('%2C', ',');
}

/** The URL with another query, which is already escaped. */
export function withQueryText({ href }: URL, query: string): URL {
  return new URL(href.replace(/(\?[^#]*)?(?=#|$)/, () => (query === '' ? '' : `?${query}`)));
}
