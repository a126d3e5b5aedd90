// The upstream's base URL, which no link, redirect, id or cursor may lead out of: the caller's credential goes along.

import querystring from 'node:querystring';
import { memoized } from '../../domain/memoized.js';
import { badInput, OutsideUpstream } from '../errors.js';
import { PLACEHOLDER } from '../model/paths.js';

function baseUrlOf(given: string | URL, what: string): URL {
  const url = URL.canParse(String(given)) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash)
    throw new Error(`${what} must be an http or https URL, with no query, fragment or password.`);
  return url;
}

const prefixOf = memoized(({ pathname }: URL) => `${pathname.replace(/\/+$/, '')}/`);

function isBelow(base: URL, { origin, username, password, pathname }: URL): boolean {
  return (
    origin === base.origin && !username && !password && `${pathname}/`.startsWith(prefixOf(base)) && !mayClimb(pathname)
  );
}

export class Boundary {
  readonly base: URL;
  private readonly prefix: string;
  /** The base, with a slash at its end. */
  private readonly root: URL;
  /** The longest first, as one may be below another. */
  private readonly aliases: readonly URL[];

  /** `aliases` are other base URLs that the upstream's links may have. */
  constructor(upstream: string | URL, aliases: readonly (string | URL)[] = []) {
    if (!Array.isArray(aliases)) throw new Error('aliases must be a list of URLs.');
    this.base = baseUrlOf(upstream, 'The upstream');
    this.prefix = prefixOf(this.base);
    this.root = new URL(this.prefix, this.base);
    this.aliases = aliases.map((each) => baseUrlOf(each, 'An alias')).sort((a, b) => b.href.length - a.href.length);
  }

  /** A link, from the document at `from`, or else a path below the base. Undefined if it leads outside. */
  resolve(href: string, from = this.root): URL | undefined {
    const url = URL.parse(href, from.href);
    if (!url) return undefined;
    if (href.includes('#')) url.hash = '';
    if (isBelow(this.base, url)) return url;
    for (const alias of this.aliases) {
      // A link with no host was written for the alias's paths, if they differ from the base's.
      const linked = href.startsWith('/') ? new URL(href, alias) : url;
      if (!isBelow(alias, linked)) continue;
      const pathname = this.prefix + linked.pathname.slice(prefixOf(alias).length);
      return Object.assign(new URL(this.base), { pathname, search: linked.search });
    }
    return undefined;
  }

  follow(href: string, from?: URL): URL {
    const url = this.resolve(href, from);
    if (!url) throw new OutsideUpstream(URL.canParse(href, from?.href) ? new URL(href, from) : undefined);
    return url;
  }

  assertInside(url: URL): void {
    if (!isBelow(this.base, url)) throw new OutsideUpstream(url);
  }

  /** The length of the base URL or alias that a link is below, or -1 if it is below none. */
  depthOf(link: URL): number {
    return Math.max(...[this.base, ...this.aliases].map((base) => (isBelow(base, link) ? prefixOf(base).length : -1)));
  }

  /** A path below the base, with each placeholder's value as one escaped segment, or as a parameter's value. */
  urlOf(path: string, values: Readonly<Record<string, unknown>> = {}, idsArePaths = false): URL {
    const filled = path.replace(PLACEHOLDER, (_placeholder, name: string, at: number) => {
      const before = path.slice(0, at);
      const given = String(values[name] ?? '');
      const encoded = encodeURIComponent((idsArePaths ? segmentOf(given, before) : given).toWellFormed());
      if (encoded === '' || (!before.includes('?') && mayClimb(encoded)))
        throw badInput(name, `That ${name} cannot be put in a URL.`);
      return encoded;
    });
    return this.follow(filled.replace(/^\/+/, ''));
  }

  /** What `resolve` turns back into the URL. It does not name the upstream's host. */
  relative({ pathname, search }: URL): string {
    return `./${pathname.slice(this.prefix.length)}${search}`;
  }
}

/** The `1` of the id `/api/books/1`, if it goes after `books/`. So an id gives a segment, and never chooses a path. */
function segmentOf(id: string, before: string): string {
  const [, collection, last = ''] = /\/([^/]+)\/([^/]+)$/.exec(id) ?? [];
  return collection !== undefined && `/${before}`.endsWith(`/${collection}/`) ? querystring.unescape(last) : id;
}

/** Whether a server or proxy that decodes a path, once or more, could find a dot segment in it. */
function mayClimb(path: string): boolean {
  const decoded = path.replace(/%(25)*(2e|2f|5c|3b)/gi, (_code, _again, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return /(^|[/\\])\.{1,2}($|[/\\;])/.test(decoded);
}
