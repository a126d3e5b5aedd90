// Finds how a collection is paged: the parameter for a page's size, and the way to the next page.

import { type Document, hrefOf, keyOf, type Link } from '../../../client/document.js';
import { isObject } from '../../../domain/checker.js';
import type { Paging } from '../../model/types.js';
import { nextLinkOf } from '../../upstream/paging.js';
import type { Pair } from '../../upstream/parameters.js';
import type { UpstreamAnswer } from '../../upstream/upstream.js';
import type { SeenCollection, SeenType } from './observations.js';
import { type Outcome, rowsOf } from './reader.js';
import type { Survey } from './survey.js';

const USUAL_SIZE = 'page[size]';
const SIZES = [
  USUAL_SIZE,
  'page[limit]',
  'per_page',
  'page[count]',
  'page[itemsPerPage]',
  'itemsPerPage',
  'page_size',
  'limit',
];
/** For servers that take a size only beside a page. */
const COMPANIONS: Readonly<Record<string, Pair>> = {
  [USUAL_SIZE]: ['page[number]', '1'],
  'page[limit]': ['page[offset]', '0'],
};
const OFFSETS = ['page[offset]', 'offset'];
const NUMBERS = ['page[number]', 'page'];
const CURSORS = ['page[cursor]', 'page[after]', 'cursor'];

/** The text under each key that has `next` in it, or is a cursor, by its path. */
function nextValuesIn(value: unknown, path: string): [path: string, value: string][] {
  const text = hrefOf(value as Link);
  if (text !== undefined) return /next[^.]*$|cursor$/i.test(path) ? [[path, text]] : [];
  if (!isObject(value) || path.split('.').length > 4) return [];
  return Object.entries(value).flatMap(([key, member]) =>
    key.includes('.') ? [] : nextValuesIn(member, `${path}.${key}`),
  );
}

function isLink([, text]: [string, string]): boolean {
  return /^(https?:\/)?\/|\?/.test(text);
}

/** Where a document has its next link, if that is not the usual place. */
export function nextLinkPathIn({ links, meta }: Document): string | undefined {
  if (hrefOf(links?.next) !== undefined) return undefined;
  return [...nextValuesIn(links, 'links'), ...nextValuesIn(meta, 'meta')].find(isLink)?.[0];
}

function hasNextLink(page: UpstreamAnswer): boolean {
  return nextLinkOf(page, { next: nextLinkPathIn(page.document) }) !== undefined;
}

/** A page of one resource, and the parameter that asked for it. */
async function findSize(
  { reader, seen }: Survey,
  { url, page }: SeenCollection,
): Promise<[string, UpstreamAnswer] | undefined> {
  const links = Object.values(page.document.links ?? {}).flatMap((link) => hrefOf(link) ?? []);
  const hinted = links.flatMap((href) => [...new URLSearchParams(href.replace(/^[^?]*/, '')).keys()]);
  const known = [...seen.types.values()].flatMap(({ paging }) => paging?.size ?? []);
  const names = new Set([...hinted.filter((name) => /size|limit|per_?page/i.test(name)), ...known, ...SIZES]);
  const tries = [
    ...[...names].map((name): Pair[] => [[name, '1']]),
    ...Object.entries(COMPANIONS).map(([name, pair]): Pair[] => [[name, '1'], pair]),
  ];
  for (const pairs of tries) {
    const outcome = await reader.get(url, pairs);
    const count = rowsOf(outcome)?.length;
    // A server that checks access after paging may leave out the one.
    if (!(outcome instanceof Error) && (count === 1 || (count === 0 && hasNextLink(outcome))))
      return [pairs[0]?.[0] ?? '', outcome];
  }
  return undefined;
}

/** How to get the page after this one, which has no next link. `second` is the key of the collection's second resource. */
async function findNext(
  { reader }: Survey,
  page: UpstreamAnswer,
  second: string,
  isSized: boolean,
): Promise<Paging | undefined> {
  const keys = new Set(rowsOf(page)?.map(keyOf));
  const isOther = (outcome: Outcome): boolean => {
    const rows = rowsOf(outcome);
    return rows !== undefined && (rows.length > 0 || !isSized) && !rows.some((each) => keys.has(keyOf(each)));
  };
  const get = (name: string, value: unknown): Promise<Outcome> => reader.get(page.url, [[name, String(value)]]);
  for (const [next, value] of nextValuesIn(page.document.meta, 'meta'))
    for (const cursor of CURSORS) if (isOther(await get(cursor, value))) return { cursor, next };
  for (const offset of OFFSETS) if (rowsOf(await get(offset, 1))?.map(keyOf)[0] === second) return { offset };
  for (const number of NUMBERS) {
    // Page 0 differs from page 1 only where it is the first.
    const [zero, one] = [rowsOf(await get(number, 0))?.map(keyOf), rowsOf(await get(number, 1))?.map(keyOf)];
    if (!one) continue;
    if (zero?.length && !one.some((key) => zero.includes(key))) return { number, from: 0 };
    if (one.length > 0 && isOther(await get(number, 2))) return { number };
  }
  return undefined;
}

/** Undefined if the collection is too small to show. */
export async function findPaging(survey: Survey, { name, collection }: SeenType): Promise<Paging | undefined> {
  const { reader, notices } = survey;
  const second = collection && rowsOf(collection.page)?.[1];
  if (!collection || !(second || hasNextLink(collection.page))) return undefined;
  const [size, page = collection.page] = (await findSize(survey, collection)) ?? [];
  const way: Paging | undefined = hasNextLink(page)
    ? { next: nextLinkPathIn(page.document) }
    : await findNext(survey, page, second ? keyOf(second) : '', size !== undefined);
  const parameter = way?.offset ?? way?.number;
  if (parameter)
    notices.add(
      `The upstream gives no next link, so the gateway pages by ${parameter}, as @paging says, and reads one page ahead for hasNextPage.`,
      name,
    );
  if (!way)
    notices.add(
      'No way to a next page was found, so its list has only what the upstream gives at once. If there is more, say how to get it with @paging.',
      name,
    );
  if (size !== undefined) return way ? { size, ...way } : {};

  // The gateway cuts a page to `first` itself, so a size that the upstream ignores does no harm.
  const isIgnored = rowsOf(await reader.get(collection.url, [[USUAL_SIZE, '1']])) !== undefined;
  const effect = isIgnored ? `first is sent as ${USUAL_SIZE}, which had no effect` : 'its list has no first';
  notices.add(
    `No parameter for a page's size was found, so ${effect}. If there is one, give it as the size in @paging.`,
    name,
  );
  return { size: isIgnored ? USUAL_SIZE : undefined, ...way };
}

/** What most types have. If no collection was large enough to show, it is what JSON:API suggests. */
export async function usualPaging({ reader, seen, notices }: Survey): Promise<Paging> {
  const types = [...seen.types.values()];
  const found = types.flatMap(({ paging }) => (paging ? JSON.stringify(paging) : []));
  const countOf = (text: string): number => found.filter((each) => each === text).length;
  const [usual] = [...found].sort((a, b) => countOf(b) - countOf(a));
  if (usual !== undefined) return JSON.parse(usual);
  const url = types.find(({ collection }) => collection)?.collection?.url;
  const isTaken = url && rowsOf(await reader.get(url, [[USUAL_SIZE, '1']])) !== undefined;
  notices.add(
    `No collection has enough resources to show how it is paged, so next links ${isTaken ? `and ${USUAL_SIZE} ` : ''}are assumed. If it is otherwise, say so with @paging.`,
  );
  return isTaken ? { size: USUAL_SIZE } : {};
}
