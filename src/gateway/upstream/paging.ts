// Pagination: finds a collection's next page and its total count.

import { type Document, hrefOf, keyOf, type Link } from '../../client/document.js';
import { withParameters } from '../../client/links.js';
import { emptyPagesAfter, type PageLink, walkPages } from '../../client/pages.js';
import { isObject } from '../../domain/checker.js';
import { isNotFound, toGraphQLError } from '../errors.js';
import type { Paging } from '../model/types.js';
import type { Pair } from './parameters.js';
import type { UpstreamResponse } from './upstream.js';

interface NextPage {
  readonly href: string;
  readonly emptyBefore: number;
}

/** Lower than the client's limit, as each page counts towards the operation's limits. */
const MAX_EMPTY_PAGES = 3;
const TOTAL = /^(total([-_]?(count|items|records|results|entries|resources))?|record[-_]?count)$/i;

/** The value at a path such as `meta.page.total`. */
function valueAt(document: Document, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined), document);
}

/**
 * Finds the next page. `emptyBefore` counts the consecutive empty pages before this one. Without next links, it must
 * read one page ahead, because a short page may just be the server's maximum size.
 */
export async function nextPageOf(
  page: UpstreamResponse,
  paging: Paging,
  emptyBefore: number,
  read: (url: URL) => Promise<UpstreamResponse>,
): Promise<NextPage | undefined> {
  const { data } = page.document;
  if (!Array.isArray(data)) return undefined;
  const href = nextLinkOf(page, paging);
  const empty = emptyPagesAfter(page.document, emptyBefore, MAX_EMPTY_PAGES);
  if (href !== undefined) return empty === undefined ? undefined : { href, emptyBefore: empty };

  const url = data.length > 0 && countedNext(page.url, paging, data.length);
  if (!url) return undefined;
  const following = await read(url).then(
    ({ document }) => document.data,
    (error: unknown) => (isNotFound(error) ? [] : Promise.reject(error)),
  );
  // Past the end, some servers repeat the last page.
  const keys = new Set(data.map(keyOf));
  const hasMore = Array.isArray(following) && following.some((each) => !keys.has(keyOf(each)));
  return hasMore ? { href: url.href, emptyBefore: 0 } : undefined;
}

export async function allPages<Link extends PageLink, Page extends UpstreamResponse>(
  start: Link,
  read: (link: Link) => Promise<Page>,
  next: (link: Link, page: Page) => Promise<Link | undefined>,
): Promise<Page[]> {
  // Two links may differ only in what the gateway replaces, and then lead to one page.
  const pages = new Set<Page>();
  try {
    for await (const page of walkPages(start, read, next)) pages.add(page);
  } catch (error) {
    throw toGraphQLError(error) ?? error;
  }
  return [...pages];
}

export function nextLinkOf(
  { document, url }: UpstreamResponse,
  { next = 'links.next', cursor }: Paging,
): string | undefined {
  const value = valueAt(document, next);
  if (cursor === undefined) return hrefOf(value as Link) ?? hrefOf(document.links?.next);
  const isCursor = typeof value === 'number' || (typeof value === 'string' && value !== '');
  return isCursor ? withParameters(url, [[cursor, String(value)]]).href : undefined;
}

/** A server with numbered or offset pagination may ignore a page size that is sent without a page. */
export function withFirstPage(url: URL, { size, number, from = 1, offset }: Paging): URL {
  const name = number ?? offset;
  if (size === undefined || name === undefined || !url.searchParams.has(size) || url.searchParams.has(name)) return url;
  return withParameters(url, [[name, String(number === undefined ? 0 : from)]]);
}

/** The page size parameter to add, unless the URL already has it. */
export function missingSize(url: URL, { size }: Paging, length: number): Pair[] {
  return size === undefined || url.searchParams.has(size) ? [] : [[size, String(length)]];
}

function countedNext(url: URL, paging: Paging, length: number): URL | undefined {
  const { number, from = 1, offset } = paging;
  const at = (name: string, start: number): number => Number(url.searchParams.get(name) ?? start);
  const sized = missingSize(url, paging, length);
  if (number !== undefined) return withParameters(url, [...sized, [number, String(at(number, from) + 1)]]);
  return offset === undefined ? undefined : withParameters(url, [...sized, [offset, String(at(offset, 0) + length)]]);
}

/** Where servers put pagination metadata. */
const META_PATHS = [
  'meta',
  'meta.page',
  'meta.pagination',
  'meta.paging',
  'meta.results',
  'meta.stats.total',
  'links.meta',
];

/** The path of the integer whose name most suggests a total count. */
function totalPathIn(document: Document): string | undefined {
  const paths = META_PATHS.flatMap((place) => {
    const meta = valueAt(document, place);
    return Object.entries(isObject(meta) ? meta : {}).flatMap(([key, value]) =>
      /^\d+$/.test(String(value)) && typeof value !== 'object' ? [{ key, path: `${place}.${key}` }] : [],
    );
  });
  return (paths.find(({ key }) => TOTAL.test(key)) ?? paths.find(({ key }) => key === 'count'))?.path;
}

/** Returns null if the document has no total. */
export async function totalOf(
  { document }: UpstreamResponse,
  { total }: Paging,
  isOnlyPage: () => Promise<boolean>,
): Promise<number | null> {
  const path = total ?? totalPathIn(document);
  const value = path === undefined ? undefined : valueAt(document, path);
  if (value == null) return null;
  // A bare `count` is the page's length on some servers, and the total on others.
  const mayBePage = total === undefined && path?.endsWith('.count') && Number(value) <= [document.data].flat().length;
  return mayBePage && !(await isOnlyPage()) ? null : Number(value);
}
