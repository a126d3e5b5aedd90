// Fetches the resources of a type that has `batch` many to a request.

import DataLoader from 'dataloader';
import { listOf } from '../../client/document.js';
import { queryOf, withParameters } from '../../client/links.js';
import { isUnreadable, malformed, Refusal } from '../errors.js';
import type { GatewayResource } from '../model/types.js';
import { longestPaths } from './fallbacks.js';
import type { Fetched, Reached } from './fetched.js';
import { withFirstPage } from './paging.js';
import { type Pair, pairsOf } from './parameters.js';
import type { Session, WantedResource } from './session.js';

/** Servers limit the values of a filter, the size of a page, and the length of a URL. */
const MOST_IDS = 100;
const MOST_CHARACTERS = 1_800;

/** The statuses by which a server says that a request is over a lower limit of its own. */
const TOO_LARGE = [400, 413, 414, 422];

const idOf = ({ identifier }: WantedResource): string => String(identifier.id);

/** It gives undefined for a resource that the list did not have. */
export function batchLoader(session: Session, type: GatewayResource): DataLoader<WantedResource, Reached | undefined> {
  const filterOf = (ids: readonly string[]): Pair[] => pairsOf(String(type.batch), ids, session.conventions);
  const lengthOf = (id: string): number => queryOf(filterOf([id, id])).length - queryOf(filterOf([id])).length;

  async function fetchChunk(ids: readonly string[], include: readonly string[]): Promise<Fetched[]> {
    const { paging, path, isReadById } = type;
    const collection = session.urlOf(path, {});
    const { size } = paging;
    const sized: Pair[] = size === undefined || collection.searchParams.has(size) ? [] : [[size, String(ids.length)]];
    const url = withFirstPage(withParameters(collection, [...filterOf(ids), ...sized]), paging);
    const missing = new Set(ids);
    function isEnough({ document }: Fetched): boolean {
      const given = listOf(document.data).map(({ id }) => String(id));
      for (const id of given) missing.delete(id);
      // A server that ignores the filter would otherwise be read to its last page.
      const isIgnored = given.some((id) => !ids.includes(id));
      if (isIgnored && missing.size > 0 && !isReadById) throw malformed(`it takes no notice of ${type.batch}`);
      return isIgnored || missing.size === 0;
    }
    return session.pages(url, [type], include, isEnough).catch(async (error: unknown) => {
      // Some servers refuse the whole list for one resource, and some callers may read resources but no list.
      if (isUnreadable(error) && isReadById) return [];
      if (!(error instanceof Refusal) || !TOO_LARGE.includes(error.status) || ids.length === 1) throw error;
      // One half at a time, so that a refusal that has another cause ends after a few requests.
      const half = Math.ceil(ids.length / 2);
      return [...(await fetchChunk(ids.slice(0, half), include)), ...(await fetchChunk(ids.slice(half), include))];
    });
  }

  async function load(wanted: readonly WantedResource[]): Promise<(Reached | undefined | Error)[]> {
    const include = longestPaths(wanted.flatMap((each) => each.include ?? []));
    const pagesById = new Map<string, Promise<Fetched[]>>();
    for (const ids of chunksOf([...new Set(wanted.map(idOf))], lengthOf)) {
      const pages = fetchChunk(ids, include);
      for (const id of ids) pagesById.set(id, pages);
    }
    async function find(each: WantedResource): Promise<Reached | undefined> {
      for (const from of (await pagesById.get(idOf(each))) ?? []) {
        const resource = from.resources.get(each.identifier);
        if (resource) return { resource, from };
      }
      return undefined;
    }
    return Promise.all(wanted.map((each) => find(each).catch((error: Error) => error)));
  }

  return new DataLoader(load, { cache: false });
}

/** An empty id is left out, as it could mean no filter. One that has a comma goes alone, as it could be read as several. */
function chunksOf(ids: readonly string[], lengthOf: (id: string) => number): string[][] {
  const chunks: string[][] = [];
  let length = Number.POSITIVE_INFINITY;
  for (const id of ids.filter((each) => each !== '' && !each.includes(','))) {
    const more = lengthOf(id);
    if (length + more > MOST_CHARACTERS || chunks.at(-1)?.length === MOST_IDS) {
      chunks.push([]);
      length = 0;
    }
    chunks.at(-1)?.push(id);
    length += more;
  }
  return [...chunks, ...ids.filter((id) => id.includes(',')).map((id) => [id])];
}
