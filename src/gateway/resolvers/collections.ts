// Reads a part of a collection: from a cursor on, as many resources as were asked for.

import type { IdentifierObject } from '../../client/document.js';
import { withParameters } from '../../client/links.js';
import { once } from '../../domain/once.js';
import { badInput, malformed } from '../errors.js';
import { type Fetched, primaryOf, type Reached } from '../upstream/fetched.js';
import { allPages, nextOf, totalOf, withFirstPage } from '../upstream/paging.js';
import { type PagingRole, pagingRoleOf, SHAPING } from '../upstream/parameters.js';
import type { Page } from './connections.js';
import {
  hasSamePath,
  type KnownPosition,
  type Position,
  pageUrlOf,
  readCursor,
  startOf,
  writeCursor,
} from './cursors.js';
import { typeAmong } from './members.js';
import { type FieldCall, type FieldRequest, planOf } from './requests.js';
import type { Values } from './values.js';

/** For one `first`, if a cursor's pages are smaller than that. */
const MOST_PAGES = 10;

export function firstIn({ first }: Values): number | undefined {
  if (typeof first !== 'number') return undefined;
  if (first < 0) throw badInput('first', 'first cannot be negative.');
  return first;
}

/** Where a cursor's resource is now, as others may have come or gone before it. If it is gone, the next has its place. */
export function indexAfter(resources: readonly IdentifierObject[], { skip, id }: Position): number {
  if (skip === 0 || String(resources[skip - 1]?.id) === id) return skip;
  const index = resources.findIndex((each) => String(each.id) === id);
  return index < 0 ? skip - 1 : index + 1;
}

export class Collection {
  constructor(
    private readonly call: FieldCall,
    private readonly request: FieldRequest,
  ) {}

  /** One page. After a cursor, as many are read as it takes to have `first` resources. */
  async page(): Promise<Page> {
    const { session, endpoint, args } = this.call;
    const { boundary, caller } = session.upstream;
    const first = firstIn(args);
    const after = endpoint.result?.connection && args.after ? String(args.after) : undefined;
    let position: Position = after
      ? await this.found(readCursor(boundary, this.request, after), first)
      : startOf(withFirstPage(this.request.url, endpoint.paging));
    const edges: Page['edges'][number][] = [];
    const headers = await caller.headers();
    const cursorOf = (at: Position): string => writeCursor(boundary, this.request, at, headers);

    for (let pages = 1; ; pages++) {
      const here = position;
      const fetched = await this.read(here.url ?? here.anchor);
      const all = primaryOf(fetched);
      const start = indexAfter(
        all.map(({ resource }) => resource),
        here,
      );
      const taken = all.slice(start, first === undefined ? undefined : start + first - edges.length);
      const at = (skip: number): Position => ({ ...here, skip, id: String(all[skip - 1]?.resource.id) });
      taken.forEach((node, index) => void edges.push({ node, cursor: () => cursorOf(at(start + index + 1)) }));

      const end = start + taken.length;
      const next = once(async () => (end < all.length ? () => at(end) : this.following(here, fetched)));
      const isAskedSize = (): boolean =>
        here.skip === 0 && pages === 1 && fetched.url.searchParams.get(endpoint.paging.size ?? '') === String(first);
      const isShort =
        first === undefined ? here.skip > 0 && edges.length === 0 : edges.length < first && after && !isAskedSize();
      const more = isShort && pages < MOST_PAGES && (await next());
      if (more) {
        position = more();
        continue;
      }
      return {
        edges,
        meta: fetched.document.meta,
        hasPreviousPage: after !== undefined || Boolean(fetched.document.links?.prev),
        totalCount: () =>
          totalOf(
            fetched,
            endpoint.paging,
            async () => !after && !(await next()) && this.rolesIn(this.request.url).every((role) => role === 'size'),
          ),
        async next() {
          const positionOf = await next();
          return positionOf && (() => cursorOf(positionOf()));
        },
      };
    }
  }

  /** Every page, unless the caller chose one, or its size. */
  async list(): Promise<Reached[]> {
    const { given, url, paging } = this.request;
    if (given.some(([name]) => pagingRoleOf(name, paging)))
      return (await this.page()).edges.flatMap(({ node }) => node ?? []);
    const next = async (position: Position, page: Fetched): Promise<KnownPosition | undefined> =>
      (await this.following(position, page))?.();
    return (await allPages(startOf(url), (position) => this.read(position.url), next)).flatMap(primaryOf);
  }

  private rolesIn({ searchParams }: URL): PagingRole[] {
    return [...searchParams.keys()].flatMap((name) => pagingRoleOf(name, this.request.paging) ?? []);
  }

  private async read(url: URL): Promise<Fetched> {
    const fetched = await this.call.session.read(url, planOf(this.call, url));
    if (!Array.isArray(fetched.document.data)) throw malformed('its data is not a list', fetched.status);
    for (const each of fetched.document.data) typeAmong(this.call.endpoint.result?.targets ?? [], each);
    return fetched;
  }

  /** The page that a cursor names, with the size that is now asked for if that does not move it. */
  private async found(cursor: Position, first: number | undefined): Promise<Position> {
    const { size } = this.call.endpoint.paging;
    let position: Position = { ...cursor, url: pageUrlOf(this.request, cursor.url ?? cursor.anchor) };
    if (!cursor.url) {
      position = { ...position, hops: 0 };
      const seen = new Set<string>();
      while (position.hops < cursor.hops) {
        const fetched = await this.read(position.url ?? position.anchor);
        const next = !seen.has(fetched.url.href) && (await this.following(position, fetched));
        if (!next) throw badInput('after', 'after is past the end of this list.');
        seen.add(fetched.url.href);
        position = next();
      }
      return { ...position, skip: cursor.skip, id: cursor.id };
    }
    const url = position.url ?? position.anchor;
    const isFixed = this.request.fixed.some(([name]) => name === size);
    // An offset or a cursor says where a page starts, whatever its size. A page's number depends on the size.
    const roles = this.rolesIn(url);
    const isSizeFree = roles.some((role) => role !== 'size') && !roles.includes('number');
    if (!size || !first || cursor.skip > 0 || cursor.hops > 0 || isFixed || !isSizeFree) return position;
    const resized = withParameters(url, [[size, String(first)]]);
    return { ...position, anchor: resized, url: resized };
  }

  /** Undefined after the last page. A link that leads outside fails only when its position is asked for. */
  private async following(position: Position, fetched: Fetched): Promise<(() => KnownPosition) | undefined> {
    const { session, endpoint } = this.call;
    const { boundary } = session.upstream;
    const urlFor = (link: URL): URL => pageUrlOf(this.request, link);
    const next = await nextOf(fetched, endpoint.paging, position.emptyBefore, (link) => this.read(urlFor(link)));
    if (!next) return undefined;
    return () => {
      const link = boundary.follow(next.href, fetched.url);
      // A page's number means other resources without the size that it was counted in.
      const roles = this.rolesIn(link);
      const isLacking = ([name]: [string, string]): boolean =>
        pagingRoleOf(name, endpoint.paging) === 'size' && roles.includes('number') && !roles.includes('size');
      const plain = withParameters(link, [...fetched.url.searchParams].filter(isLacking), (name) => SHAPING.test(name));
      const isOwn = hasSamePath(link, this.request.url);
      return {
        anchor: isOwn ? plain : position.anchor,
        hops: isOwn ? 0 : position.hops + 1,
        url: urlFor(plain),
        emptyBefore: next.emptyBefore,
        skip: 0,
      };
    };
  }
}
