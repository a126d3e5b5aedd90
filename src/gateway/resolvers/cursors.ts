// A cursor encodes a page's link and an offset in it. It is untrusted input, so it may only paginate its own collection.

import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import querystring from 'node:querystring';
import { withParameters } from '../../client/links.js';
import { badInput } from '../errors.js';
import type { Boundary } from '../upstream/boundary.js';
import type { RequestHeaders } from '../upstream/headers.js';
import { familyOf, INCLUDE_OR_FIELDS, overlaps, pagingRoleOf } from '../upstream/parameters.js';
import type { FieldRequest } from './requests.js';

export interface Position {
  /** A link that has the collection's own path. */
  readonly anchor: URL;
  /**
   * How many next links lead from `anchor` to the page. A link with another path could belong to any collection, so it
   * is trusted only if this process signed it. Any other process follows the links again.
   */
  readonly hops: number;
  /** The page's URL, or undefined if the links must be followed again. */
  readonly url: URL | undefined;
  /** The number of consecutive empty pages before it. */
  readonly emptyBefore: number;
  /** How many of its resources were already returned. `id` is that of the last one. */
  readonly skip: number;
  readonly id?: string | undefined;
}

export type KnownPosition = Position & { readonly url: URL };

const KEY = randomBytes(32);

function signatureOf({ url, fixed }: FieldRequest, link: string): string {
  return createHmac('sha256', KEY)
    .update(JSON.stringify([url.pathname, fixed, link]))
    .digest('base64url');
}

export function hasSamePath(a: URL, b: URL): boolean {
  const segmentsOf = ({ pathname }: URL): string[] => pathname.replace(/\/$/, '').split('/');
  const [first, second] = [a, b].map((url) =>
    JSON.stringify(segmentsOf(url).map((each) => querystring.unescape(each))),
  );
  return first === second;
}

export function startOf(url: URL): KnownPosition {
  return { anchor: url, hops: 0, url, emptyBefore: 0, skip: 0 };
}

/** Omits the fixed parameters, which are added back on reading, and any copy of the gateway's secret headers. */
export function writeCursor(
  boundary: Boundary,
  request: FieldRequest,
  position: Position,
  headers?: RequestHeaders,
): string {
  const { anchor, hops, url, emptyBefore, skip, id = '' } = position;
  const { fixed, supplied, paging } = request;
  function textOf(page: URL): string {
    const filtered = withParameters(page, [], (name) => fixed.some(([other]) => other === name));
    const isNeeded = (name: string): boolean =>
      pagingRoleOf(name, paging) !== undefined || supplied.some(([other]) => other === name);
    return boundary.relative(headers?.redactLink(filtered, isNeeded) ?? filtered);
  }
  const link = url && hops > 0 ? textOf(url) : undefined;
  const extra = new URLSearchParams({
    ...(skip > 0 && { skip: String(skip), id }),
    ...(link && { hops: String(hops), link, signature: signatureOf(request, link) }),
  });
  const text = `${'~'.repeat(emptyBefore)}${textOf(anchor)}${extra.size > 0 ? `#${extra}` : ''}`;
  return Buffer.from(text).toString('base64url');
}

export function readCursor(boundary: Boundary, request: FieldRequest, cursor: string): Position {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, tildes = '', href = '', fragment] = /^(~*)(\.\/[^#]*)#?(.*)$/.exec(text) ?? [];
  const extra = new URLSearchParams(fragment);
  const [hops = 0, skip = 0] = ['hops', 'skip'].map((name) => Number(extra.get(name)));
  const anchor = href ? boundary.resolve(href) : undefined;
  if (
    !anchor ||
    !hasSamePath(anchor, request.url) ||
    ![hops, skip].every((count) => Number.isSafeInteger(count) && count >= 0)
  )
    throw badInput('after', 'after is not a cursor of this list.');
  const link = extra.get('link') ?? '';
  const isSigned = (): boolean => {
    const [supplied, expected] = [Buffer.from(extra.get('signature') ?? ''), Buffer.from(signatureOf(request, link))];
    return supplied.length === expected.length && timingSafeEqual(supplied, expected);
  };
  const url = hops === 0 ? anchor : isSigned() ? boundary.resolve(link) : undefined;
  return { anchor, hops, url, emptyBefore: tildes.length, skip, id: extra.get('id') ?? undefined };
}

/** The link keeps its own filters. Arguments only fill in missing parameters, and the fixed parameters always apply. */
export function pageUrlOf({ fixed, supplied, paging }: FieldRequest, link: URL): URL {
  // Some servers also split parameters at semicolons, which would let a cursor smuggle one in.
  const escaped = Object.assign(new URL(link), { search: link.search.replaceAll(';', '%3B') });
  const filtered = withParameters(
    escaped,
    [],
    (name) => INCLUDE_OR_FIELDS.test(name) || fixed.some(([other]) => overlaps(name, other)),
  );
  const families = new Set([...filtered.searchParams.keys()].map(familyOf)).add('page');
  const missing = supplied.filter(([name]) => !families.has(familyOf(name)) && !pagingRoleOf(name, paging));
  return withParameters(filtered, [...missing, ...fixed], () => false);
}
