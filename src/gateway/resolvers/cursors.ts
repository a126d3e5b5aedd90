// A cursor is a page's link, and a place in that page. It comes from the caller, so it may only ever page its own collection.

import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import querystring from 'node:querystring';
import { withParameters } from '../../client/links.js';
import { badInput } from '../errors.js';
import type { Boundary } from '../upstream/boundary.js';
import type { RequestHeaders } from '../upstream/headers.js';
import { familyOf, overlaps, pagingRoleOf, SHAPING } from '../upstream/parameters.js';
import type { FieldRequest } from './requests.js';

export interface Position {
  /** A link that has the collection's own path. */
  readonly anchor: URL;
  /**
   * How many next links lead from `anchor` to the page. A link with another path could be any collection's, so it is
   * trusted only if this process signed it. Another process follows the links again.
   */
  readonly hops: number;
  /** The page, unless it must be found again. */
  readonly url: URL | undefined;
  /** How many empty pages came just before it. */
  readonly emptyBefore: number;
  /** How many of its resources have been given, and the id of the last. */
  readonly skip: number;
  readonly id?: string | undefined;
}

export type KnownPosition = Position & { readonly url: URL };

const KEY = randomBytes(32);

function signatureOf({ url, fixed }: FieldRequest, link: string): Buffer {
  return Buffer.from(
    createHmac('sha256', KEY)
      .update(JSON.stringify([url.pathname, fixed, link]))
      .digest('base64url'),
  );
}

export function hasSamePath(a: URL, b: URL): boolean {
  const [first, second] = [a, b].map(({ pathname }) =>
    JSON.stringify(
      pathname
        .replace(/\/$/, '')
        .split('/')
        .map((each) => querystring.unescape(each)),
    ),
  );
  return first === second;
}

export function startOf(url: URL): KnownPosition {
  return { anchor: url, hops: 0, url, emptyBefore: 0, skip: 0 };
}

/** It leaves out the fixed parameters, which are added when it is read, and any copy of the gateway's own `headers`. */
export function writeCursor(
  boundary: Boundary,
  request: FieldRequest,
  position: Position,
  headers?: RequestHeaders,
): string {
  const { anchor, hops, url, emptyBefore, skip, id = '' } = position;
  const { fixed, given, paging } = request;
  function textOf(page: URL): string {
    const own = withParameters(page, [], (name) => fixed.some(([other]) => other === name));
    const isNeeded = (name: string): boolean =>
      pagingRoleOf(name, paging) !== undefined || given.some(([other]) => other === name);
    return boundary.relative(headers?.redactLink(own, isNeeded) ?? own);
  }
  const link = url && hops > 0 ? textOf(url) : undefined;
  const more = new URLSearchParams({
    ...(skip > 0 && { skip: String(skip), id }),
    ...(link && { hops: String(hops), link, signature: signatureOf(request, link).toString() }),
  });
  const text = `${'~'.repeat(emptyBefore)}${textOf(anchor)}${more.size > 0 ? `#${more}` : ''}`;
  return Buffer.from(text).toString('base64url');
}

export function readCursor(boundary: Boundary, request: FieldRequest, cursor: string): Position {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, tildes = '', href = '', fragment] = /^(~*)(\.\/[^#]*)#?(.*)$/.exec(text) ?? [];
  const more = new URLSearchParams(fragment);
  const [hops = 0, skip = 0] = ['hops', 'skip'].map((name) => Number(more.get(name)));
  const anchor = href ? boundary.resolve(href) : undefined;
  if (
    !anchor ||
    !hasSamePath(anchor, request.url) ||
    ![hops, skip].every((count) => Number.isSafeInteger(count) && count >= 0)
  )
    throw badInput('after', 'after is not a cursor of this list.');
  const link = more.get('link') ?? '';
  const isSigned = (): boolean => {
    const [given, expected] = [Buffer.from(more.get('signature') ?? ''), signatureOf(request, link)];
    return given.length === expected.length && timingSafeEqual(given, expected);
  };
  const url = hops === 0 ? anchor : isSigned() ? boundary.resolve(link) : undefined;
  return { anchor, hops, url, emptyBefore: tildes.length, skip, id: more.get('id') ?? undefined };
}

/** A page's link has the search that it continues. Arguments fill in only what that lacks, and the fixed parameters hold. */
export function pageUrlOf({ fixed, given, paging }: FieldRequest, link: URL): URL {
  // Some servers also end a parameter at a semicolon, behind which a cursor could hide one.
  const escaped = Object.assign(new URL(link), { search: link.search.replaceAll(';', '%3B') });
  const own = withParameters(
    escaped,
    [],
    (name) => SHAPING.test(name) || fixed.some(([other]) => overlaps(name, other)),
  );
  const families = new Set([...own.searchParams.keys()].map(familyOf)).add('page');
  const lacking = given.filter(([name]) => !families.has(familyOf(name)) && !pagingRoleOf(name, paging));
  return withParameters(own, [...lacking, ...fixed], () => false);
}
