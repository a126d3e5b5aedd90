// Reads a list with a `paging` setting as if it were a Relay connection.

import { GRAPHQL_MAX_INT } from 'graphql';
import { badParameter } from '../errors.js';
import { parseId } from '../model/input.js';
import { defaultOf, withArgument } from '../model/paging-arguments.js';
import type { Arguments, Connection, DeclaredPaging } from '../model/types.js';
import { quote } from '../suggest.js';
import {
  type ConnectionPage,
  connectionPage,
  FETCH_SIZE,
  itemsOf,
  type RunList,
  readPath,
  withoutNulls,
} from './connection.js';

/** The resolver's own cursor, offset or page number, as a string. With cursors, the first position is empty. */
type Position = string;

/** Reads pages by `first` and `after`, from a Relay connection or from a list with `paging`. */
export function pageReader(
  connection: Connection,
  run: RunList,
  context: unknown,
): (paging: Arguments) => Promise<ConnectionPage> {
  return async (paging) =>
    'items' in connection
      ? declaredPage(connection, run, paging, context)
      : connectionPage(connection, await run(paging), context);
}

/**
 * Fetches the resolver's pages until there are `first` items. A page may be longer than requested, so a cursor has the
 * form `skip.position`, where `skip` counts the items already served from the page at that position.
 */
async function declaredPage(
  paging: DeclaredPaging,
  run: RunList,
  { first, after }: Arguments,
  context: unknown,
): Promise<ConnectionPage> {
  let [skip, position] = after === undefined ? [0, String(paging.start ?? '')] : parseCursor(paging, String(after));
  const sources: unknown[] = [];
  const pageUpTo = (end?: string): ConnectionPage => ({
    sources: withoutNulls(sources),
    start: undefined,
    end,
    hasNext: end !== undefined,
    hasPrevious: false,
  });
  for (const seen = new Set([position]); ; seen.add(position)) {
    const end = skip + Number(first) - sources.length;
    const result = await run(argumentsAt(paging, position, end));
    const items = await itemsOf(paging.items, result, context);
    sources.push(...items.slice(skip, end));
    if (items.length > end) return pageUpTo(`${end}.${position}`);

    const next = await nextPosition(paging, position, result, items.length, context);
    if (next === undefined) return pageUpTo();
    if (seen.has(next)) throw new Error('A list has a next page, but no new cursor that leads to it.');
    // Without `hasMore`, only one more call can tell whether a full page is the last.
    if (paging.hasMore && items.length === end) return pageUpTo(`0.${next}`);
    [skip, position] = [0, next];
  }
}

function parseCursor(paging: DeclaredPaging, cursor: string): [number, Position] {
  const [, skip, position = ''] = /^(\d{1,9})\.(.*)$/s.exec(cursor) ?? [];
  const isValid = paging.after
    ? position === '' || valueAt(paging, position) !== undefined
    : /^\d+$/.test(position) && Number(position) >= Number(paging.start) && Number(position) <= GRAPHQL_MAX_INT;
  if (skip && isValid) return [Number(skip), position];
  throw badParameter('page[after]', `Invalid value for page[after]: ${quote(cursor)}. It must come from a link.`);
}

function valueAt({ after, offset, page }: DeclaredPaging, position: Position): unknown {
  const input = (after ?? offset ?? page)?.at(-1);
  return input && position !== '' ? parseId(input.type, position) : undefined;
}

function argumentsAt(paging: DeclaredPaging, position: Position, wanted: number): Arguments {
  const { size, after, offset, page } = paging;
  // A page number keeps its meaning only while the size stays the same.
  const fixedSize = (size && defaultOf(size)) ?? FETCH_SIZE;
  const sized = withArgument({}, size, page ? fixedSize : Math.min(Math.max(wanted, 1), FETCH_SIZE));
  return withArgument(sized, after ?? offset ?? page, valueAt(paging, position));
}

/** Undefined at the end of the list. */
async function nextPosition(
  { cursor, hasMore, offset }: DeclaredPaging,
  position: Position,
  result: unknown,
  count: number,
  context: unknown,
): Promise<Position | undefined> {
  if (hasMore && !(await readPath(hasMore, result, context))) return undefined;
  if (!cursor) return hasMore || count > 0 ? String(Number(position) + (offset ? count : 1)) : undefined;
  const next = String((await readPath(cursor, result, context)) ?? '');
  if (next === '' && hasMore) throw new Error('A list has a next page, but no cursor that leads to it.');
  return next || undefined;
}
