// What a document says about the rest of its collection: where the next page is, and how many resources there are.

import { type Document, hrefOf, keyOf, type Link } from '../../client/document.js';
import { withParameters } from '../../client/links.js';
import { emptyPagesAfter, type PageLink, walkPages } from '../../client/pages.js';
import { isObject } from '../../domain/checker.js';
import { isNotFound, presented } from '../errors.js';
import type { Paging } from '../model/types.js';
import type { Pair } from './parameters.js';
import type { UpstreamAnswer } from './upstream.js';

interface NextPage {
  readonly href: string;
  readonly emptyBefore: number;
}

/** Fewer than a client reads past, as each counts towards the operation's limits. */
const MOST_EMPTY_PAGES = 3;
const TOTAL = /^(total([-_]?(count|items|records|results|entries|resources))?|record[-_]?count)$/i;

/** The value at a path such as `meta.page.total`. */
function valueAt(document: Document, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined), document);
}

/**
 * The way on from a page, given how many empty ones came just before it. Where pages are counted, not linked, only
 * reading the next one shows that it exists: a short page may just be the most that the server gives.
 */
export async function nextOf(
  page: UpstreamAnswer,
  paging: Paging,
  emptyBefore: number,
  read: (url: URL) => Promise<UpstreamAnswer>,
): Promise<NextPage | undefined> {
  const { data } = page.document;
  if (!Array.isArray(data)) return undefined;
  const href = nextLinkOf(page, paging);
  const empty = emptyPagesAfter(page.document, emptyBefore, MOST_EMPTY_PAGES);
  if (href !== undefined) return empty === undefined ? undefined : { href, emptyBefore: empty };

  const url = data.length > 0 && countedNext(page.url, paging, data.length);
  if (!url) return undefined;
  const following = await read(url).then(
    ({ document }) => document.data,
    (error: unknown) => (isNotFound(error) ? [] : Promise.reject(error)),
  );
  // Past the end, some servers give the last page again.
  const keys = new Set(data.map(keyOf));
  const hasMore = Array.isArray(following) && following.some((each) => !keys.has(keyOf(each)));
  return hasMore ? { href: url.href, emptyBefore: 0 } : undefined;
}

/** Every page from `start` on. `next` gives the way on from each. */
export async function allPages<Link extends PageLink, Page extends UpstreamAnswer>(
  start: Link,
  read: (link: Link) => Promise<Page>,
  next: (link: Link, page: Page) => Promise<Link | undefined>,
): Promise<Page[]> {
  // Two links may differ only in what the gateway replaces, and then lead to one page.
  const pages = new Set<Page>();
  try {
    for await (const page of walkPages(start, read, next)) pages.add(page);
  } catch (error) {
    throw presented(error) ?? error;
  }
  return [...pages];
}

export function nextLinkOf(
  { document, url }: UpstreamAnswer,
  { next = 'links.next', cursor }: Paging,
): string | undefined {
  const value = valueAt(document, next);
  if (cursor === undefined) return hrefOf(value as Link) ?? hrefOf(document.links?.next);
  const isCursor = typeof value === 'number' || (typeof value === 'string' && value !== '');
  return isCursor ? withParameters(url, [[cursor, String(value)]]).href : undefined;
}

/** A server whose pages are counted may ignore a size that comes without a page. */
export function withFirstPage(url: URL, { size, number, from = 1, offset }: Paging): URL {
  const name = number ?? offset;
  if (size === undefined || name === undefined || !url.searchParams.has(size) || url.searchParams.has(name)) return url;
  return withParameters(url, [[name, String(number === undefined ? 0 : from)]]);
}

function countedNext(url: URL, { size, number, from = 1, offset }: Paging, length: number): URL | undefined {
  const at = (name: string, start: number): number => Number(url.searchParams.get(name) ?? start);
  const sized: Pair[] = size === undefined || url.searchParams.has(size) ? [] : [[size, String(length)]];
  if (number !== undefined) return withParameters(url, [...sized, [number, String(at(number, from) + 1)]]);
  return offset === undefined ? undefined : withParameters(url, [...sized, [offset, String(at(offset, 0) + length)]]);
}

/** Where servers keep their figures about a collection. */
const PLACES = [
  'meta',
  'meta.page',
  'meta.pagination',
  'meta.paging',
  'meta.results',
  'meta.stats.total',
  'links.meta',
];

/** The paths of a document's whole numbers whose names say that they count its collection, the surest first. */
function totalPathsIn(document: Document): string[] {
  const paths = PLACES.flatMap((place) => {
    const figures = valueAt(document, place);
    return Object.entries(isObject(figures) ? figures : {}).flatMap(([key, value]) =>
      /^\d+$/.test(String(value)) && typeof value !== 'object' ? [{ key, path: `${place}.${key}` }] : [],
    );
  });
  return [...paths.filter(({ key }) => TOTAL.test(key)), ...paths.filter(({ key }) => key === 'count')].map(
    ({ path }) => path,
  );
}

/** Null if the document does not say. `isOnlyPage` tells whether the page is the whole collection. */
export async function totalOf(
  { document }: UpstreamAnswer,
  { total }: Paging,
  isOnlyPage: () => Promise<boolean>,
): Promise<number | null> {
  const path = total ?? totalPathsIn(document)[0];
  const value = path === undefined ? undefined : valueAt(document, path);
  if (value == null) return null;
  // A bare count is the page's on some servers and the collection's on others.
  const mayBePage = total === undefined && path?.endsWith('.count') && Number(value) <= [document.data].flat().length;
  return mayBePage && !(await isOnlyPage()) ? null : Number(value);
}
