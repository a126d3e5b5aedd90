// Reads every row of a list whose resolver takes pagination arguments, and so may apply a default limit.

import { limitExceeded } from '../errors.js';
import { mapAll } from '../maybe-promise.js';
import { parseId } from '../model/input.js';
import { defaultOf, withArgument } from '../model/paging-arguments.js';
import type { ArgumentPath, Arguments, Field, InferredPaging } from '../model/types.js';
import { FETCH_SIZE, itemsOf, type RunList, readPath, withoutNulls } from './connection.js';

/** The result of one call. */
interface Batch {
  readonly result: unknown;
  readonly rows: readonly unknown[];
  /** Not a boolean if the result does not say. */
  readonly hasMore: unknown;
}

interface Reader {
  read(args: Arguments): Promise<Batch>;
  /** Keeps the rows whose ids are new, and returns whether there were any. */
  add(batch: Batch): Promise<boolean>;
}

/**
 * The first call passes no pagination argument. Later calls ask for the following rows, so a filter that is mistaken
 * for pagination costs a call but changes nothing. `result` is the last result that added rows.
 */
export async function readWholeList(
  inferred: InferredPaging,
  run: RunList,
  { items, id, max }: { readonly items?: Field; readonly id: Field; readonly max: number },
  context: unknown,
): Promise<{ readonly sources: readonly unknown[]; readonly result: unknown }> {
  const { field, size, after, offset, page, hasMore } = inferred;
  const sources: unknown[] = [];
  const seen = new Set<unknown>();
  let [calls, latest]: [number, unknown] = [0, undefined];
  const reader: Reader = {
    async read(args) {
      const result = await run(args);
      const rows = await itemsOf(items, result, context);
      if (Math.max(sources.length, rows.length, calls++) > max) throw limitExceeded('resources in one list', max);
      return { result, rows, hasMore: hasMore && (await readPath(hasMore, result, context)) };
    },
    async add({ result, rows }) {
      const present = withoutNulls(rows);
      const ids = await mapAll(present, (row) => id.read(row, context));
      // Keep duplicates within one call, as the resolver meant them, but drop rows that an earlier call returned.
      const added = present.filter((_row, index) => !seen.has(ids[index]));
      for (const each of ids) seen.add(each);
      for (const row of added) sources.push(row);
      if (added.length > 0 || latest === undefined) latest = result;
      return added.length > 0;
    },
  };

  let last = await reader.read({});
  if (size && !(after ?? offset ?? page)) last = await raiseSize(size, reader, last);
  await reader.add(last);
  if (after) last = await followCursor(inferred, after, reader, last, context);
  else if (offset ?? page) last = await advance(inferred, reader, last);
  if (last.hasMore === true)
    throw new Error(`${field.coordinate} has more rows than the adapter can reach. Name its arguments in "paging".`);
  return { sources, result: latest };
}

/** Raises the size until fewer rows come back. Each batch replaces the previous one, as `last` prepends rows. */
async function raiseSize(size: ArgumentPath, { read }: Reader, first: Batch): Promise<Batch> {
  const readUpTo = (count: number): Promise<Batch> => read(withArgument({}, size, count));
  let [batch, requested] = [first, Number(defaultOf(size) ?? first.rows.length)];
  while (batch.hasMore !== false && batch.rows.length >= Math.max(requested, 1)) {
    const count = batch.rows.length;
    requested = batch === first ? count + 1 : Math.min(count * 2, count < FETCH_SIZE ? FETCH_SIZE : Infinity);
    const longer = await readUpTo(requested).catch(async (error) => {
      // If the resolver returned more rows than a caller may request, it applied no default limit.
      if (batch === first && isRejection(error, size) && !(await readUpTo(count).catch(() => false))) return first;
      throw error;
    });
    if (longer.rows.length <= count) break;
    batch = longer;
  }
  return batch;
}

/** Requests the next offset or page number, until no new id comes back. */
async function advance({ size, offset, page }: InferredPaging, { read, add }: Reader, first: Batch): Promise<Batch> {
  const position = (offset ?? page) as ArgumentPath;
  const start = defaultOf(position);
  // Use the resolver's default size, unless the size is in an input object, which may require it.
  const sized = size && size.length > 1 ? withArgument({}, size, defaultOf(size) ?? first.rows.length) : {};
  let batch = first;
  for (let [call, count] = [1, 0]; batch.hasMore !== false && batch.rows.length > 0; call++) {
    count += batch.rows.length;
    const next = await read(withArgument(sized, position, Number(start ?? 0) + (offset ? count : call))).catch(
      (error) => (isRejection(error, position) && (page || call === 1) ? undefined : Promise.reject(error)),
    );
    // Pages may be numbered from 0 or from 1, so unless a default says which, page 1 may repeat the first rows.
    if (!next || !((await add(next)) || (page && start == null && call === 1)))
      return next?.hasMore === false ? next : batch;
    batch = next;
  }
  return batch;
}

async function followCursor(
  { cursor = [] }: InferredPaging,
  after: ArgumentPath,
  { read, add }: Reader,
  first: Batch,
  context: unknown,
): Promise<Batch> {
  // A `nextToken` is null at the end, and may continue after an empty page. A plain `cursor` may never be null.
  const endsInNull = /next/i.test(cursor.at(-1)?.name ?? '');
  const followed = new Set(['']);
  for (let [batch, hasGrown] = [first, first.rows.length > 0]; ; hasGrown = await add(batch)) {
    const next = String((await readPath(cursor, batch.result, context)) ?? '');
    if (followed.has(next) || !(batch.hasMore ?? (hasGrown || endsInNull))) return batch;
    followed.add(next);
    batch = await read(withArgument({}, after, parseId((after.at(-1) as ArgumentPath[number]).type, next)));
  }
}

/** Whether a resolver rejected an argument's value, such as a page past the end, as opposed to failing. */
function isRejection(error: unknown, argument: ArgumentPath): boolean {
  const { message = '', extensions } = Object(error) as { message?: string; extensions?: { code?: unknown } };
  return extensions?.code
    ? extensions.code === 'BAD_USER_INPUT' || extensions.code === 'NOT_FOUND'
    : new RegExp(`\\b${argument.at(-1)?.name}\\b`, 'i').test(message);
}
