// Confines links, redirects, ids and cursors to the upstream's base URL, because requests carry credentials.

import querystring from 'node:querystring';
import { memoized } from '../../domain/memoized.js';
import { badInput, OutsideUpstreamError } from '../errors.js';
import { PLACEHOLDER } from '../model/paths.js';

function baseUrlOf(value: string | URL, what: string): URL {
  const url = URL.parse(String(value));
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash)
    throw new Error(`${what} must be an http or https URL, with no query, fragment or password.`);
  return url;
}

const prefixOf = memoized(({ pathname }: URL) => `${pathname.replace(/\/+$/, '')}/`);

function isBelow(base: URL, { origin, username, password, pathname }: URL): boolean {
  return (
    origin === base.origin &&
    !username &&
    !password &&
    `${pathname}/`.startsWith(prefixOf(base)) &&
    !hasTraversal(pathname)
  );
}

export class Boundary {
  readonly base: URL;
  private readonly prefix: string;
  /** The base URL with a trailing slash. */
  private readonly root: URL;
  /** Sorted longest first, as one may be nested in another. */
  private readonly aliases: readonly URL[];

  /** `aliases` are other base URLs that the upstream's links may have. */
  constructor(upstream: string | URL, aliases: readonly (string | URL)[] = []) {
    if (!Array.isArray(aliases)) throw new Error('aliases must be a list of URLs.');
    this.base = baseUrlOf(upstream, 'The upstream');
    this.prefix = prefixOf(this.base);
    this.root = new URL(this.prefix, this.base);
    this.aliases = aliases.map((each) => baseUrlOf(each, 'An alias')).sort((a, b) => b.href.length - a.href.length);
  }

  /** Resolves a link against `from`, or a path against the base URL. Returns undefined if it leads outside. */
  resolve(href: string, from = this.root): URL | undefined {
    const url = URL.parse(href, from.href);
    if (!url) return undefined;
    if (href.includes('#')) url.hash = '';
    if (isBelow(this.base, url)) return url;
    for (const alias of this.aliases) {
      // A root-relative link uses the alias's path prefix, which may differ from the base URL's.
      const linked = href.startsWith('/') ? new URL(href, alias) : url;
      if (!isBelow(alias, linked)) continue;
      const pathname = this.prefix + linked.pathname.slice(prefixOf(alias).length);
      return Object.assign(new URL(this.base), { pathname, search: linked.search });
    }
    return undefined;
  }

  follow(href: string, from?: URL): URL {
    const url = this.resolve(href, from);
    if (!url) throw new OutsideUpstreamError(URL.parse(href, from?.href) ?? undefined);
    return url;
  }

  assertInside(url: URL): void {
    if (!isBelow(this.base, url)) throw new OutsideUpstreamError(url);
  }

  /** The path length of the longest base URL or alias that contains the link, or -1. */
  depthOf(link: URL): number {
    return Math.max(...[this.base, ...this.aliases].map((base) => (isBelow(base, link) ? prefixOf(base).length : -1)));
  }

  /** Fills a path template. Each value is escaped as one path segment or parameter value. */
  urlOf(path: string, values: Readonly<Record<string, unknown>> = {}, idsArePaths = false): URL {
    const filled = path.replace(PLACEHOLDER, (_placeholder, name: string, at: number) => {
      const preceding = path.slice(0, at);
      const value = String(values[name] ?? '');
      const encoded = encodeURIComponent((idsArePaths ? segmentOf(value, preceding) : value).toWellFormed());
      if (encoded === '' || (!preceding.includes('?') && hasTraversal(encoded)))
        throw badInput(name, `That ${name} cannot be put in a URL.`);
      return encoded;
    });
    return this.follow(filled.replace(/^\/+/, ''));
  }

  /** The inverse of `resolve`. The result omits the upstream's host. */
  relative({ pathname, search }: URL): string {
    return `./${pathname.slice(this.prefix.length)}${search}`;
  }
}

/** Reduces the id `/api/books/1` to `1` when it follows `books/`, so that an id can never choose the path. */
function segmentOf(id: string, preceding: string): string {
  const [, collection, last = ''] = /\/([^/]+)\/([^/]+)$/.exec(id) ?? [];
  return collection !== undefined && `/${preceding}`.endsWith(`/${collection}/`) ? querystring.unescape(last) : id;
}

/** Detects path traversal: a dot segment that appears once a server or proxy has decoded the path, perhaps repeatedly. */
function hasTraversal(path: string): boolean {
  const decoded = path.replace(/%(25)*(2e|2f|5c|3b)/gi, (_code, _again, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return /(^|[/\\])\.{1,2}($|[/\\;])/.test(decoded);
}
