// Builds URLs and query strings for any JSON:API server.

import { type Document, hrefOf, type Link } from './document.js';

const RESERVED_LINKS = /^(self|related|describedby|about|profile|first|last|prev|next)$/;

/** The collections that an entry point links to, by name: in `links`, in `meta.links`, or from its one resource. */
export function collectionsIn({ links, meta, data }: Document, base: URL): Map<string, URL> {
  const relationships = Object.entries((Array.isArray(data) ? undefined : data?.relationships) ?? {});
  const found = [
    ...Object.entries({ ...(meta?.links as object), ...links }),
    ...relationships.map(([name, each]) => [name, each.links?.related ?? each.links?.self] as const),
  ];
  return new Map(
    found.flatMap(([name, link]) => {
      const href = RESERVED_LINKS.test(name) ? undefined : hrefOf(link as Link);
      return typeof href === 'string' ? [[name, new URL(href, base)] as const] : [];
    }),
  );
}

/** Appends path segments. An empty, `.` or `..` segment is rejected, as it would address a different resource. */
export function childUrl(parent: URL, segments: readonly string[]): URL {
  if (segments.some((segment) => /^\.{0,2}$/.test(segment ?? '')))
    throw new TypeError(`An id is missing in ${segments.join('/')}`);
  const url = new URL(parent);
  if (segments.length > 0)
    url.pathname = [url.pathname.replace(/\/$/, ''), ...segments.map(encodeURIComponent)].join('/');
  return url;
}

/** Serialises a scalar or a list of scalars as parameters. Dates have already been converted to strings. */
type ValueWriter = (name: string, value: unknown) => [name: string, value: string][];

export const withCommas: ValueWriter = (name, value) => [[name, [value].flat().map(String).join(',')]];

/** `{ a: { b: [1, 2] } }` under `filter` gives `filter[a][b]=1,2`. A list of objects is numbered. */
export function toBracketParameters(name: string, value: unknown, write = withCommas): [name: string, value: string][] {
  const isPlain = (item: unknown): boolean => typeof item !== 'object' || item === null || item instanceof Date;
  const dated = (item: unknown): unknown => (item instanceof Date ? item.toISOString() : item);
  if (value === undefined) return [];
  if ([value].flat().every(isPlain)) return write(name, Array.isArray(value) ? value.map(dated) : dated(value));
  return Object.entries(value as object).flatMap(([key, member]) =>
    toBracketParameters(`${name}[${key}]`, member, write),
  );
}

/**
 * Replaces the parameters that `isReplaced` names with `pairs`, and keeps the others exactly as the server wrote them.
 * A space is `%20`, as not every server decodes `+`.
 */
export function withParameters(
  url: URL,
  pairs: readonly [string, string][],
  isReplaced = (name: string): boolean => pairs.some(([each]) => each === name),
): URL {
  const original = url.search.slice(1);
  const kept = original
    .split('&')
    .filter((pair) => pair !== '' && [...new URLSearchParams(pair).keys()].some((name) => !isReplaced(name)));
  const query = (pairs.length > 0 ? [...kept, queryOf(pairs)] : kept).join('&');
  return query === original ? url : withQueryText(url, query);
}

export function queryOf(pairs: readonly [string, string][]): string {
  return new URLSearchParams([...pairs]).toString().replaceAll('+', '%20').replaceAll('%2C', ',');
}

/** Replaces the URL's query with one that is already escaped. */
export function withQueryText({ href }: URL, query: string): URL {
  return new URL(href.replace(/(\?[^#]*)?(?=#|$)/, () => (query === '' ? '' : `?${query}`)));
}
