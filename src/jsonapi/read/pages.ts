// Reads one page of a collection, and builds its pagination links (JSON:API 1.1, "Pagination").

import { CURSOR_PROFILE, MEDIA_TYPE } from '../http.js';
import { serialiseFields } from '../model/serialise.js';
import type { Arguments, CollectionQuery, Connection, ResourceType } from '../model/types.js';
import type { CursorPaging, OffsetPaging } from '../request/paging.js';
import { queryString } from '../request/parameters.js';
import type { RequestState } from '../request-state.js';
import { type ConnectionPage, itemsOf, nodesOf, readItems, withoutNulls } from './connection.js';
import { pageReader } from './declared-paging.js';
import type { TopLevel } from './top-level.js';
import { readWholeList } from './whole-list.js';

export interface CollectionPage extends Pick<TopLevel, 'links' | 'meta' | 'contentType'> {
  readonly sources: readonly unknown[];
  readonly cursors?: readonly unknown[];
}

/** `args` holds the filter and the sort. `url` is the collection's. */
export async function readPage(
  state: RequestState,
  type: ResourceType,
  args: Arguments,
  url: string,
): Promise<CollectionPage> {
  const { context, query, counter } = state;
  const { field, items, connection, inferred, itemsInferred, meta } = type.many as CollectionQuery;
  const run = async (paging?: Arguments): Promise<unknown> =>
    field.resolve(undefined, context, { args: { ...args, ...paging }, include: query.include });
  const others = query.parameters.filter(({ family }) => family !== 'page' && family !== 'perPage');
  const link: PageLink = (page) =>
    url +
    queryString([
      ...others,
      ...Object.entries(page).map(([key, value]) => ({ name: `page[${key}]`, value: String(value) })),
    ]);

  const metaOf = async (result: unknown): Promise<object | undefined> =>
    meta.length > 0 && result ? serialiseFields(meta, result, context) : undefined;

  const wholeList = { id: type.id, max: counter.limits.objects };
  if (inferred) {
    const { sources, result } = await readWholeList(inferred, run, { ...wholeList, items }, context);
    return { sources, meta: await metaOf(result) };
  }
  if (!connection || !query.paging) {
    const result = await run();
    const runItems = async (paging: Arguments): Promise<unknown> => items?.resolve(result, context, { args: paging });
    const sources =
      itemsInferred && result
        ? (await readWholeList(itemsInferred, runItems, wholeList, context)).sources
        : withoutNulls(await itemsOf(items, result, context));
    return { sources, meta: await metaOf(result) };
  }
  const read = pageReader(connection, run, context);
  if (query.paging.style === 'cursor') return cursorPage(query.paging, connection, read, link);

  const { size, offset } = query.paging;
  if (!connection.takesOffset) {
    const { sources, hasNext } = await readItems(field, read, offset + size);
    const { last: _unknown, ...links } = offsetLinks(query.paging, sources.length + Number(hasNext), link);
    return { sources: sources.slice(offset), links };
  }
  const result = await run({ first: size, offset });
  let [sources, total] = await Promise.all([
    nodesOf(connection, result, context),
    (result ? connection.totalCount?.read(result, context) : 0) as Promise<number>,
  ]);
  // A resolver may return fewer items than requested, and the next page would then skip the rest.
  for (let more = sources; more.length > 0 && sources.length < Math.min(size, total - offset); ) {
    const paging = { first: size - sources.length, offset: offset + sources.length };
    more = await nodesOf(connection, await run(paging), context);
    sources = [...new Set([...sources, ...more])];
  }
  return { sources, meta: { total }, links: offsetLinks(query.paging, total, link) };
}

type PageLink = (page: Readonly<Record<string, unknown>>) => string;

function offsetLinks(
  { style, size, offset }: OffsetPaging,
  total: number,
  link: PageLink,
): NonNullable<CollectionPage['links']> {
  const at = (start: number): string =>
    link(style === 'number' ? { number: start / size + 1, size } : { offset: start, limit: size });
  const last = Math.max(0, Math.ceil(total / size) - 1) * size;
  return {
    first: at(0),
    prev: offset > 0 ? at(Math.min(Math.max(0, offset - size), last)) : null,
    next: offset + size < total ? at(offset + size) : null,
    last: at(last),
  };
}

async function cursorPage(
  { size, after, before }: CursorPaging,
  { takesBefore }: Connection,
  read: (paging: Arguments) => Promise<ConnectionPage>,
  link: PageLink,
): Promise<CollectionPage> {
  const { sources, cursors, start, end, hasNext, hasPrevious } = await read(
    before && !after ? { last: size, before } : { first: size, ...(after && { after }), ...(before && { before }) },
  );
  const first = link({ after: '', size });
  const isRange = Boolean(after && before);

  // An empty page has no cursors. Its `prev` is the last page, and its `next` is the first.
  const prev = async (): Promise<string> => {
    if (sources.length > 0 || isRange) return link({ before: start ?? before, size });
    const tail = await read({ last: size });
    const earlier = tail.hasPrevious ? await read({ last: 1, before: tail.start }) : undefined;
    return link({ after: earlier?.start ?? '', size });
  };
  const next = (): string => link({ after: end ?? after ?? '', size });
  return {
    sources,
    cursors,
    links: { first, prev: hasPrevious && takesBefore ? await prev() : null, next: hasNext || isRange ? next() : null },
    meta: isRange && hasNext ? { page: { rangeTruncated: true } } : undefined,
    contentType: `${MEDIA_TYPE}; profile="${CURSOR_PROFILE}"`,
  };
}
