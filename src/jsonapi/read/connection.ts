// Reads the result of a field that is a Relay connection.

import { mapAll } from '../maybe-promise.js';
import type { Arguments, ConnectionFields, Field } from '../model/types.js';

export interface ConnectionPage {
  readonly sources: readonly unknown[];
  /** One for each source, if the connection has edges. */
  readonly cursors?: readonly unknown[];
  readonly start: unknown;
  readonly end: unknown;
  readonly hasNext: boolean;
  readonly hasPrevious: boolean;
}

/** Calls a list's resolver with the given pagination arguments. */
export type RunList = (paging: Arguments) => Promise<unknown>;

/** Resolvers commonly reject a larger page size. */
export const FETCH_SIZE = 100;

export async function nodesOf(
  { nodes, edges }: ConnectionFields,
  result: unknown,
  context: unknown,
): Promise<readonly unknown[]> {
  if (!nodes && edges) return (await edgesIn(edges, result, context)).sources;
  return withoutNulls(result && (await nodes?.resolve(result, context)));
}

export function withoutNulls(list: unknown): readonly unknown[] {
  const items = (list ?? []) as readonly unknown[];
  return items.includes(null) ? items.filter((item) => item !== null) : items;
}

/** The list in a result, with its nulls. Without `items`, the result is the list itself. */
export async function itemsOf(
  items: Field | undefined,
  result: unknown,
  context: unknown,
): Promise<readonly unknown[]> {
  const list = items && result ? await items.resolve(result, context) : result;
  return Array.isArray(list) ? list : list == null ? [] : [list];
}

/** The value at a path of one or two fields in a result. */
export async function readPath([outer, inner]: readonly Field[], result: unknown, context: unknown): Promise<unknown> {
  const source = inner && result ? await outer?.resolve(result, context) : result;
  return source && (inner ?? outer)?.read(source, context);
}

async function edgesIn(
  { list, node, cursor }: NonNullable<ConnectionFields['edges']>,
  result: unknown,
  context: unknown,
): Promise<Pick<ConnectionPage, 'sources' | 'cursors'>> {
  const edges = withoutNulls(result && (await list.resolve(result, context)));
  const sources = await mapAll(edges, (edge) => node.resolve(edge, context));
  const cursors = cursor && (await mapAll(edges, (edge) => cursor.resolve(edge, context)));
  return { sources: withoutNulls(sources), cursors: cursors?.filter((_cursor, index) => sources[index] !== null) };
}

export async function connectionPage(
  connection: ConnectionFields,
  result: unknown,
  context: unknown,
): Promise<ConnectionPage> {
  const { edges, pageInfo, startCursor, endCursor, hasNextPage, hasPreviousPage } = connection;
  const { sources, cursors } = edges
    ? await edgesIn(edges, result, context)
    : { sources: await nodesOf(connection, result, context), cursors: undefined };
  const info = result && (await pageInfo.resolve(result, context));
  const [start, end, hasNext, hasPrevious] = await Promise.all(
    [startCursor, endCursor, hasNextPage, hasPreviousPage].map((field) => info && field?.read(info, context)),
  );
  return {
    sources,
    cursors,
    start: cursors?.[0] ?? start,
    end: cursors?.at(-1) ?? end,
    hasNext: Boolean(hasNext),
    hasPrevious: Boolean(hasPrevious),
  };
}

/** Reads up to `count` items, in as many calls as that takes. */
export async function readItems(
  { coordinate }: Field,
  read: (paging: Arguments) => Promise<ConnectionPage>,
  count: number,
): Promise<Pick<ConnectionPage, 'sources' | 'hasNext'>> {
  const sources: unknown[] = [];
  const seen = new Set<unknown>();
  for (let after: unknown; ; seen.add(after)) {
    const slice = await read({
      first: Math.min(count - sources.length, FETCH_SIZE),
      ...(after !== undefined && { after }),
    });
    for (const source of slice.sources) sources.push(source);
    if (!slice.hasNext || sources.length >= count)
      return { sources: sources.slice(0, count), hasNext: slice.hasNext || sources.length > count };
    after = slice.end;
    if (after == null || seen.has(after))
      throw new Error(
        `${coordinate} has a next page, but no new cursor that leads to it. Unless it takes first and after, it needs "paging".`,
      );
  }
}
