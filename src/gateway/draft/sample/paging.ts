// Detects a collection's pagination: its page size parameter, and how to get the next page.

import { type Document, hrefOf, keyOf, type Link } from '../../../client/document.js';
import { isObject } from '../../../domain/checker.js';
import type { Paging } from '../../model/types.js';
import { nextLinkOf } from '../../upstream/paging.js';
import type { Pair } from '../../upstream/parameters.js';
import type { UpstreamResponse } from '../../upstream/upstream.js';
import { type Outcome, resourcesOf } from './reader.js';
import type { SampledCollection, SampledType, Survey } from './survey.js';

const DEFAULT_SIZE = 'page[size]';
const SIZES = [
  DEFAULT_SIZE,
  'page[limit]',
  'per_page',
  'page[count]',
  'page[itemsPerPage]',
  'itemsPerPage',
  'page_size',
  'limit',
];
/** For servers that accept a page size only together with a page. */
const COMPANIONS: Readonly<Record<string, Pair>> = {
  [DEFAULT_SIZE]: ['page[number]', '1'],
  'page[limit]': ['page[offset]', '0'],
};
const OFFSETS = ['page[offset]', 'offset'];
const NUMBERS = ['page[number]', 'page'];
const CURSORS = ['page[cursor]', 'page[after]', 'cursor'];

/** Finds the strings under keys that contain `next` or end in `cursor`, with their paths. */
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

/** The path to a document's next link, if it is not at `links.next`. */
export function nextLinkPathIn({ links, meta }: Document): string | undefined {
  if (hrefOf(links?.next) !== undefined) return undefined;
  return [...nextValuesIn(links, 'links'), ...nextValuesIn(meta, 'meta')].find(isLink)?.[0];
}

export function findNextLink(page: UpstreamResponse): string | undefined {
  return nextLinkOf(page, { next: nextLinkPathIn(page.document) });
}

/** Returns the page size parameter, and the one-resource page that it produced. */
async function findSize(
  survey: Survey,
  { url, page }: SampledCollection,
): Promise<[string, UpstreamResponse] | undefined> {
  const { reader } = survey;
  const links = Object.values(page.document.links ?? {}).flatMap((link) => hrefOf(link) ?? []);
  const hinted = links.flatMap((href) => [...new URLSearchParams(href.replace(/^[^?]*/, '')).keys()]);
  const known = [...survey.types.values()].flatMap(({ paging }) => paging?.size ?? []);
  const names = new Set([...hinted.filter((name) => /size|limit|per_?page/i.test(name)), ...known, ...SIZES]);
  const tries = [
    ...[...names].map((name): Pair[] => [[name, '1']]),
    ...Object.entries(COMPANIONS).map(([name, pair]): Pair[] => [[name, '1'], pair]),
  ];
  for (const pairs of tries) {
    const outcome = await reader.get(url, pairs);
    const count = resourcesOf(outcome)?.length;
    // A server that checks access after paginating may return an empty page.
    if (!(outcome instanceof Error) && (count === 1 || (count === 0 && findNextLink(outcome))))
      return [pairs[0]?.[0] ?? '', outcome];
  }
  return undefined;
}

/** Detects pagination that has no next links. `second` is the key of the collection's second resource. */
async function findNext(
  { reader }: Survey,
  page: UpstreamResponse,
  second: string,
  isSized: boolean,
): Promise<Paging | undefined> {
  const keys = new Set(resourcesOf(page)?.map(keyOf));
  const isOther = (outcome: Outcome): boolean => {
    const resources = resourcesOf(outcome);
    return (
      resources !== undefined && (resources.length > 0 || !isSized) && !resources.some((each) => keys.has(keyOf(each)))
    );
  };
  const get = (name: string, value: unknown): Promise<Outcome> => reader.get(page.url, [[name, String(value)]]);
  for (const [next, value] of nextValuesIn(page.document.meta, 'meta'))
    for (const cursor of CURSORS) if (isOther(await get(cursor, value))) return { cursor, next };
  for (const offset of OFFSETS) if (resourcesOf(await get(offset, 1))?.map(keyOf)[0] === second) return { offset };
  for (const number of NUMBERS) {
    // Page 0 differs from page 1 only if numbering starts at 0.
    const [zero, one] = [resourcesOf(await get(number, 0))?.map(keyOf), resourcesOf(await get(number, 1))?.map(keyOf)];
    if (!one) continue;
    if (zero?.length && !one.some((key) => zero.includes(key))) return { number, from: 0 };
    if (one.length > 0 && isOther(await get(number, 2))) return { number };
  }
  return undefined;
}

/** Returns undefined if the collection is too small to reveal its pagination. */
export async function findPaging(survey: Survey, { name, collection }: SampledType): Promise<Paging | undefined> {
  const { reader, notices } = survey;
  const second = collection && resourcesOf(collection.page)?.[1];
  if (!collection || !(second || findNextLink(collection.page))) return undefined;
  const [size, page = collection.page] = (await findSize(survey, collection)) ?? [];
  const method: Paging | undefined = findNextLink(page)
    ? { next: nextLinkPathIn(page.document) }
    : await findNext(survey, page, second ? keyOf(second) : '', size !== undefined);
  const parameter = method?.offset ?? method?.number;
  if (parameter)
    notices.add(
      `The upstream gives no next link, so the gateway pages by ${parameter}, as @paging says, and reads one page ahead for hasNextPage.`,
      name,
    );
  if (!method)
    notices.add(
      'No way to a next page was found, so its list has only what the upstream gives at once. If there is more, say how to get it with @paging.',
      name,
    );
  if (size !== undefined) return method ? { size, ...method } : {};

  // The gateway truncates a page to `first` itself, so an ignored size is harmless.
  const isIgnored = resourcesOf(await reader.get(collection.url, [[DEFAULT_SIZE, '1']])) !== undefined;
  const effect = isIgnored ? `first is sent as ${DEFAULT_SIZE}, which had no effect` : 'its list has no first';
  notices.add(
    `No parameter for a page's size was found, so ${effect}. If there is one, give it as the size in @paging.`,
    name,
  );
  return { size: isIgnored ? DEFAULT_SIZE : undefined, ...method };
}

/** The most common pagination among the types. If no collection was large enough, it assumes JSON:API's suggestion. */
export async function defaultPaging(survey: Survey): Promise<Paging> {
  const { reader, notices } = survey;
  const types = [...survey.types.values()];
  const found = types.flatMap(({ paging }) => (paging ? JSON.stringify(paging) : []));
  const countOf = (text: string): number => found.filter((each) => each === text).length;
  const [commonest] = [...found].sort((a, b) => countOf(b) - countOf(a));
  if (commonest !== undefined) return JSON.parse(commonest);
  const url = types.find(({ collection }) => collection)?.collection?.url;
  const isAccepted = url && resourcesOf(await reader.get(url, [[DEFAULT_SIZE, '1']])) !== undefined;
  notices.add(
    `No collection has enough resources to show how it is paged, so next links ${isAccepted ? `and ${DEFAULT_SIZE} ` : ''}are assumed. If it is otherwise, say so with @paging.`,
  );
  return isAccepted ? { size: DEFAULT_SIZE } : {};
}
