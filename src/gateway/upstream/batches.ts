// Batches lookups by id into filtered collection requests, for types with `@resource(batch)`.

import DataLoader from 'dataloader';
import { type IdentifierObject, listOf } from '../../client/document.js';
import { queryOf, withParameters } from '../../client/links.js';
import { hasStatus, isUnreadable, malformed } from '../errors.js';
import type { Conventions, GatewayResource } from '../model/types.js';
import { longestPaths } from './fallbacks.js';
import { missingSize, withFirstPage } from './paging.js';
import { type Pair, toParameters } from './parameters.js';
import type { UpstreamResponse } from './upstream.js';

/** A request for a resource that was not included. */
export interface Lookup {
  readonly identifier: IdentifierObject;
  readonly type: GatewayResource;
  readonly related?: URL | undefined;
  /** The include paths to request with it. */
  readonly include?: readonly string[] | undefined;
}

/** The part of a session that batches are fetched through. */
interface PageSource<Page> {
  readonly conventions: Conventions;
  urlOf(path: string): URL;
  pages(url: URL, of: GatewayResource[], include: readonly string[], until: (page: Page) => boolean): Promise<Page[]>;
}

/** Servers limit the values of a filter, the size of a page, and the length of a URL. */
const MAX_IDS = 100;
const MAX_CHARACTERS = 1_800;

/** The statuses that a server returns when its own limit is lower. */
const TOO_LARGE = [400, 413, 414, 422];

const idOf = ({ identifier }: Lookup): string => String(identifier.id);

/** Loads the pages that should contain each resource. */
export function batchLoader<Page extends UpstreamResponse>(
  session: PageSource<Page>,
  type: GatewayResource,
): DataLoader<Lookup, Page[]> {
  const filterOf = (ids: readonly string[]): Pair[] => toParameters(String(type.batch), ids, session.conventions);
  const lengthOf = (id: string): number => queryOf(filterOf([id, id])).length - queryOf(filterOf([id])).length;

  async function fetchChunk(ids: readonly string[], include: readonly string[]): Promise<Page[]> {
    const { paging, path, isReadById } = type;
    const collection = session.urlOf(path);
    const sizePair = missingSize(collection, paging, ids.length);
    const url = withFirstPage(withParameters(collection, [...filterOf(ids), ...sizePair]), paging);
    const missing = new Set(ids);
    function isEnough({ document }: Page): boolean {
      const returned = listOf(document.data).map(({ id }) => String(id));
      for (const id of returned) missing.delete(id);
      // A server that ignores the filter would otherwise be read to its last page.
      const isIgnored = returned.some((id) => !ids.includes(id));
      if (isIgnored && missing.size > 0 && !isReadById) throw malformed(`it takes no notice of ${type.batch}`);
      return isIgnored || missing.size === 0;
    }
    return session.pages(url, [type], include, isEnough).catch(async (error: unknown) => {
      // Some servers reject the whole list because of one resource, and some callers may read resources but not lists.
      if (isUnreadable(error) && isReadById) return [];
      if (!hasStatus(error, ...TOO_LARGE) || ids.length === 1) throw error;
      // The halves run in sequence, so that an error with another cause fails after a few requests.
      const half = Math.ceil(ids.length / 2);
      return [...(await fetchChunk(ids.slice(0, half), include)), ...(await fetchChunk(ids.slice(half), include))];
    });
  }

  async function load(lookups: readonly Lookup[]): Promise<(Page[] | Error)[]> {
    const include = longestPaths(lookups.flatMap((each) => each.include ?? []));
    const pagesById = new Map<string, Promise<Page[]>>();
    for (const ids of chunksOf([...new Set(lookups.map(idOf))], lengthOf)) {
      const pages = fetchChunk(ids, include);
      for (const id of ids) pagesById.set(id, pages);
    }
    return Promise.all(lookups.map((each) => pagesById.get(idOf(each))?.catch((error: Error) => error) ?? []));
  }

  return new DataLoader(load, { cache: false });
}

/** Skips an empty id, which could disable the filter. An id with a comma is sent alone, as it could parse as several. */
function chunksOf(ids: readonly string[], lengthOf: (id: string) => number): string[][] {
  const chunks: string[][] = [];
  let length = Number.POSITIVE_INFINITY;
  for (const id of ids.filter((each) => each !== '' && !each.includes(','))) {
    const more = lengthOf(id);
    if (length + more > MAX_CHARACTERS || chunks.at(-1)?.length === MAX_IDS) {
      chunks.push([]);
      length = 0;
    }
    chunks.at(-1)?.push(id);
    length += more;
  }
  return [...chunks, ...ids.filter((id) => id.includes(',')).map((id) => [id])];
}
