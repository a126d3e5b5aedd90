// Reads a collection: either one page after a cursor, or every page.

import type { IdentifierObject } from '../../client/document.js';
import { withParameters } from '../../client/links.js';
import { once } from '../../domain/once.js';
import { badInput, malformed } from '../errors.js';
import { allPages, nextPageOf, totalOf, withFirstPage } from '../upstream/paging.js';
import { INCLUDE_OR_FIELDS, type PagingRole, pagingRoleOf } from '../upstream/parameters.js';
import { type Fetched, type Loaded, primaryOf } from '../upstream/session.js';
import type { Edge, Page } from './connections.js';
import {
  hasSamePath,
  type KnownPosition,
  type Position,
  pageUrlOf,
  readCursor,
  startOf,
  writeCursor,
} from './cursors.js';
import { requireType } from './members.js';
import { type FieldCall, type FieldRequest, planOf } from './requests.js';
import type { Values } from './values.js';

/** The most upstream pages that are read to fill one `first`. */
const MAX_PAGES = 10;

export function firstIn({ first }: Values): number | undefined {
  if (typeof first !== 'number') return undefined;
  if (first < 0) throw badInput('first', 'first cannot be negative.');
  return first;
}

/** The index after a cursor's resource, which may have moved. If it was deleted, its successor now has its index. */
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

  /** After a cursor, it reads as many upstream pages as it takes to return `first` resources. */
  async page(): Promise<Page> {
    const { session, endpoint, args } = this.call;
    const { boundary, settings } = session.upstream;
    const first = firstIn(args);
    const after = endpoint.result?.connection && args.after ? String(args.after) : undefined;
    let position = after
      ? await this.locate(readCursor(boundary, this.request, after), first)
      : startOf(withFirstPage(this.request.url, endpoint.paging));
    const edges: Edge[] = [];
    const headers = await settings.headers();
    const cursorOf = (at: Position): string => writeCursor(boundary, this.request, at, headers);

    for (let pages = 1; ; pages++) {
      const current = position;
      const fetched = await this.read(current.url);
      const all = primaryOf(fetched);
      const resources = all.map(({ resource }) => resource);
      const start = indexAfter(resources, current);
      const taken = all.slice(start, first === undefined ? undefined : start + first - edges.length);
      const at = (skip: number): KnownPosition => ({ ...current, skip, id: String(resources[skip - 1]?.id) });
      taken.forEach((node, index) => void edges.push({ node, cursor: () => cursorOf(at(start + index + 1)) }));

      const end = start + taken.length;
      const next = once(async () => (end < all.length ? () => at(end) : this.nextPosition(current, fetched)));
      const isAskedSize = (): boolean =>
        current.skip === 0 && pages === 1 && fetched.url.searchParams.get(endpoint.paging.size ?? '') === String(first);
      const isShort =
        first === undefined ? current.skip > 0 && edges.length === 0 : edges.length < first && after && !isAskedSize();
      const more = isShort && pages < MAX_PAGES && (await next());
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

  /** Reads every page, unless the caller passed a pagination parameter. */
  async list(): Promise<Loaded[]> {
    const { supplied, url, paging } = this.request;
    if (supplied.some(([name]) => pagingRoleOf(name, paging)))
      return (await this.page()).edges.flatMap(({ node }) => node ?? []);
    const next = async (position: Position, page: Fetched): Promise<KnownPosition | undefined> =>
      (await this.nextPosition(position, page))?.();
    return (await allPages(startOf(url), (position) => this.read(position.url), next)).flatMap(primaryOf);
  }

  private rolesIn({ searchParams }: URL): PagingRole[] {
    return [...searchParams.keys()].flatMap((name) => pagingRoleOf(name, this.request.paging) ?? []);
  }

  private async read(url: URL): Promise<Fetched> {
    const fetched = await this.call.session.read(url, planOf(this.call, url));
    if (!Array.isArray(fetched.document.data)) throw malformed('its data is not a list', fetched.status);
    for (const each of fetched.document.data) requireType(this.call.endpoint.result?.targets ?? [], each);
    return fetched;
  }

  /** Finds a cursor's page, and applies the new page size if that does not change where the page starts. */
  private async locate(cursor: Position, first: number | undefined): Promise<KnownPosition> {
    const { size } = this.call.endpoint.paging;
    let position = { ...cursor, url: pageUrlOf(this.request, cursor.url ?? cursor.anchor) };
    if (!cursor.url) {
      position = { ...position, hops: 0 };
      const seen = new Set<string>();
      while (position.hops < cursor.hops) {
        const fetched = await this.read(position.url);
        const next = !seen.has(fetched.url.href) && (await this.nextPosition(position, fetched));
        if (!next) throw badInput('after', 'after is past the end of this list.');
        seen.add(fetched.url.href);
        position = next();
      }
      return { ...position, skip: cursor.skip, id: cursor.id };
    }
    const { url } = position;
    const isFixed = this.request.fixed.some(([name]) => name === size);
    // An offset or cursor is independent of the page size, but a page number is not.
    const roles = this.rolesIn(url);
    const isSizeFree = roles.some((role) => role !== 'size') && !roles.includes('number');
    if (!size || !first || cursor.skip > 0 || cursor.hops > 0 || isFixed || !isSizeFree) return position;
    const resized = withParameters(url, [[size, String(first)]]);
    return { ...position, anchor: resized, url: resized };
  }

  /** Returns undefined after the last page. The position is lazy, so that a bad link fails only if it is used. */
  private async nextPosition(position: Position, fetched: Fetched): Promise<(() => KnownPosition) | undefined> {
    const { session, endpoint } = this.call;
    const { boundary } = session.upstream;
    const urlFor = (link: URL): URL => pageUrlOf(this.request, link);
    const next = await nextPageOf(fetched, endpoint.paging, position.emptyBefore, (link) => this.read(urlFor(link)));
    if (!next) return undefined;
    return () => {
      const link = boundary.follow(next.href, fetched.url);
      // A page number is meaningful only with its page size, so restore that if the link dropped it.
      const roles = this.rolesIn(link);
      const isMissing = ([name]: [string, string]): boolean =>
        pagingRoleOf(name, endpoint.paging) === 'size' && roles.includes('number') && !roles.includes('size');
      const plain = withParameters(link, [...fetched.url.searchParams].filter(isMissing), (name) =>
        INCLUDE_OR_FIELDS.test(name),
      );
      const isSamePath = hasSamePath(link, this.request.url);
      return {
        anchor: isSamePath ? plain : position.anchor,
        hops: isSamePath ? 0 : position.hops + 1,
        url: urlFor(plain),
        emptyBefore: next.emptyBefore,
        skip: 0,
      };
    };
  }
}
