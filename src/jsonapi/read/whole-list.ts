// Reads to its end a list whose resolver takes paging arguments, and so may give only the first rows without them.

import { refuseOverLimit } from '../errors.js';
import { mapAll } from '../eventually.js';
import type { Field } from '../model/field.js';
import { defaultOf, type PagingArguments, withArgument } from '../model/paging-arguments.js';
import { itemsOf, type RunList, withoutNulls } from './connection.js';

export interface WholeList {
  readonly sources: readonly unknown[];
  /** The last result that added rows. */
  readonly result: unknown;
}

/**
 * The first call passes no paging argument. Later ones ask for what follows, until one brings no new id, so an argument
 * that only looks like a paging argument, and really filters, costs a call but changes nothing.
 */
export async function readWholeList(
  { size, offset, page }: PagingArguments,
  run: RunList,
  { items, id, most }: { readonly items?: Field; readonly id: Field; readonly most: number },
  context: unknown,
): Promise<WholeList> {
  const idsOf = async (rows: readonly unknown[]): Promise<readonly unknown[]> =>
    mapAll(rows, (row) => id.read(row, context));
  let result = await run({});
  const firstRows = await itemsOf(items, result, context);
  const sources = [...withoutNulls(firstRows)];
  const seen = new Set(await idsOf(sources));
  // Pages may be numbered from 0 or from 1, so unless a default tells which, page 1 may repeat the first rows.
  const firstPage = page && defaultOf(page);
  const start = offset ? Number(defaultOf(offset) ?? 0) : Number(firstPage ?? 0);

  for (let [call, count] = [1, firstRows.length]; count > 0; call++) {
    if (sources.length > most) throw refuseOverLimit('resources in one list', most);
    const wanted = (offset ?? page) ? firstRows.length : call === 1 ? count + 1 : count * 2;
    const next = await run(
      withArgument(withArgument({}, size, wanted), offset ?? page, start + (offset ? count : call)),
    );
    const rows = await itemsOf(items, next, context);
    // A size that does not lengthen the list is no limit, or else the list is complete.
    if (!offset && !page && rows.length <= count) break;
    const present = withoutNulls(rows);
    const known = sources.length;
    for (const [index, each] of (await idsOf(present)).entries()) {
      if (!seen.has(each)) sources.push(present[index]);
      seen.add(each);
    }
    if (sources.length > known) result = next;
    else if (!(page && firstPage == null && call === 1)) break;
    count = offset ? count + rows.length : rows.length;
  }
  return { sources, result };
}
