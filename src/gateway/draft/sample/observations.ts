// The types and members that an upstream's documents have shown.

import querystring from 'node:querystring';
import { hrefOf, type IdentifierObject, type ResourceObject } from '../../../client/document.js';
import { isObject } from '../../../domain/checker.js';
import { addTo } from '../../../domain/groups.js';
import type { Paging } from '../../model/types.js';
import { pagingRoleOf } from '../../upstream/parameters.js';
import type { UpstreamAnswer } from '../../upstream/upstream.js';
import type { Notices } from '../notices.js';
import type { Reader } from './reader.js';

const LINKS_KEPT = 8;
const IDS_KEPT = 3;

export interface SeenRelationship {
  readonly targets: Set<string>;
  /** Where its members could be looked at. */
  readonly links: URL[];
  toMany?: boolean;
  /** The path of its own link, where it is written, with `{id}`. */
  selfPath?: string | undefined;
  hasRelatedLink?: boolean;
  hasIdentifierMeta?: boolean;
  isIncluded?: boolean;
  /** Whether its related link has pages, and whether it refuses their size. */
  isPaged?: boolean;
  refusesSize?: boolean;
  isFollowed?: boolean;
  /** Why its members could not be looked at. */
  failure?: string;
}

export interface SeenCollection {
  /** Below the base URL, with a placeholder for each parameter that is required. */
  readonly path: string;
  /** What was read, and its first page. */
  readonly url: URL;
  readonly page: UpstreamAnswer;
}

export interface SeenType {
  readonly name: string;
  readonly attributes: Map<string, unknown[]>;
  readonly relationships: Map<string, SeenRelationship>;
  /** The ids of some resources that were sent, each with its own link if it has one, and of some that were only linked to. */
  readonly sent: Map<string, URL | undefined>;
  readonly linked: Set<string>;
  readonly refuses: string[];
  collection?: SeenCollection;
  item?: { readonly path: string; readonly url: URL };
  isReadById?: boolean;
  paging?: Paging | undefined;
}

export class Observations {
  readonly types = new Map<string, SeenType>();
  /** By its path, a link that searches a collection. */
  readonly searches = new Map<string, URL>();

  constructor(
    private readonly reader: Reader,
    private readonly notices: Notices,
  ) {}

  typeNamed(name: string): SeenType {
    const type = this.types.get(name) ?? {
      name,
      attributes: new Map(),
      relationships: new Map(),
      sent: new Map(),
      linked: new Set(),
      refuses: [],
    };
    this.types.set(name, type);
    return type;
  }

  note({ document: { data, included }, url }: UpstreamAnswer): void {
    for (const resource of [data ?? [], included ?? []].flat()) this.noteResource(resource, url);
  }

  noteLinkage(relationship: SeenRelationship, data: IdentifierObject | IdentifierObject[] | null | undefined): void {
    // Some servers give an empty list for a to-one relationship that is empty.
    if (data !== undefined && (relationship.toMany === undefined || [data].flat().length > 0))
      relationship.toMany = Array.isArray(data);
    // Drupal gives this type to what has been deleted.
    for (const { type, id } of [data ?? []].flat().filter((each) => each.type !== 'unknown' || each.id !== 'missing')) {
      relationship.targets.add(type);
      const { linked } = this.typeNamed(type);
      if (linked.size < IDS_KEPT && id !== 'virtual') linked.add(String(id));
    }
  }

  /** Undefined for a link that leads outside, which gets a notice with the alias that would bring it inside. */
  follow(href: string, from: URL, name = ''): URL | undefined {
    const { boundary, headers } = this.reader;
    const url = boundary.resolve(href, from);
    if (url || !URL.canParse(href, from.href))
      return url && headers.redactLink(url, (parameter) => pagingRoleOf(parameter) !== undefined);
    const { origin, pathname } = new URL(href, from);
    const base = boundary.base.pathname.replace(/\/$/, '');
    const first = boundary.relative(from).split(/[/?]/)[1] || name.split('--')[0];
    const at = `${pathname}/`.indexOf(`/${first}/`);
    const alias = headers.redact(
      origin + (base && pathname.startsWith(`${base}/`) ? base : pathname.slice(0, Math.max(at, 0))),
    );
    this.notices.add(
      `Links lead to ${alias}, outside the upstream's base URL, and were not followed. If that is the same service, draft and serve with --alias ${alias}`,
    );
    return undefined;
  }

  /** The URL's path, with `{id}` in place of the segment that is the id. Undefined if none is. */
  pathWithId(url: URL | undefined, id: string): string | undefined {
    const segments = url
      ? this.reader.boundary
          .relative(url)
          .replace(/^\.\/|\?.*/g, '')
          .split('/')
      : [];
    const at = segments.map((each) => querystring.unescape(each)).lastIndexOf(id);
    return at < 0 ? undefined : segments.map((each, index) => (index === at ? '{id}' : each)).join('/');
  }

  private noteResource({ type, id, attributes, relationships, links }: ResourceObject, url: URL): void {
    const seen = this.typeNamed(type);
    const selfHref = hrefOf(links?.self);
    const self = selfHref === undefined ? undefined : this.reader.boundary.resolve(selfHref, url);
    if (seen.sent.size < IDS_KEPT && !seen.sent.get(String(id))) seen.sent.set(String(id), self);
    const isField = ([name]: [string, unknown]): boolean => !name.startsWith('@');
    for (const [name, value] of Object.entries(attributes ?? {}).filter(isField)) addTo(seen.attributes, name, value);

    // Some servers have a relationship's link among the resource's own.
    const linked = Object.entries(links ?? {}).flatMap(([name, link]) =>
      name && selfHref && hrefOf(link) === `${selfHref}/${name}` ? [[name, { links: { related: link } }] as const] : [],
    );
    const all = { ...Object.fromEntries(linked), ...relationships } as NonNullable<ResourceObject['relationships']>;
    for (const [name, { data, links: own }] of Object.entries(all).filter(isField)) {
      const relationship: SeenRelationship = seen.relationships.get(name) ?? { targets: new Set(), links: [] };
      seen.relationships.set(name, relationship);
      this.noteLinkage(relationship, data);
      const identifiers = [data ?? []].flat();
      relationship.hasIdentifierMeta ||= identifiers.some(({ meta }) => isObject(meta) && Object.keys(meta).length > 0);
      relationship.hasRelatedLink ||= hrefOf(own?.related) !== undefined;
      const ownHref = hrefOf(own?.self);
      if (ownHref !== undefined)
        relationship.selfPath ??= this.pathWithId(this.reader.boundary.resolve(ownHref, url), String(id));
      const href = hrefOf(own?.related) ?? hrefOf(own?.self);
      if (href === undefined || (data !== undefined && identifiers.length === 0)) continue;
      const link = this.follow(href, url);
      if (!link) relationship.failure = "Its link leads outside the upstream's base URL.";
      else if (relationship.links.length < LINKS_KEPT && !relationship.links.some((each) => each.href === link.href))
        relationship.links.push(link);
      if (link?.search) this.searches.set(link.pathname.replace(/\/$/, ''), link);
    }
  }
}
