// The state of a survey: the types, members and conventions observed so far in an upstream's responses.

import querystring from 'node:querystring';
import { hrefOf, type RelationshipObject, type ResourceObject } from '../../../client/document.js';
import { isObject } from '../../../domain/checker.js';
import { addTo } from '../../../domain/groups.js';
import type { Paging } from '../../model/types.js';
import { DEFAULT_CONVENTIONS } from '../../model/upstreams.js';
import { pagingRoleOf } from '../../upstream/parameters.js';
import type { UpstreamResponse } from '../../upstream/upstream.js';
import type { Notices } from '../notices.js';
import type { Reader } from './reader.js';

const LINKS_KEPT = 8;
const IDS_KEPT = 3;

export interface SampledRelationship {
  readonly targets: Set<string>;
  /** Links from which its members can be read. */
  readonly links: URL[];
  toMany?: boolean;
  /** The path of its self link, with `{id}`. Writes go there. */
  selfPath?: string | undefined;
  hasRelatedLink?: boolean;
  hasIdentifierMeta?: boolean;
  isIncluded?: boolean;
  /** Whether its related link is paginated, and whether that rejects a page size. */
  isPaged?: boolean;
  refusesSize?: boolean;
  isFollowed?: boolean;
  /** Why its members could not be read. */
  failure?: string;
}

export interface SampledCollection {
  /** Relative to the base URL, with a placeholder for each required parameter. */
  readonly path: string;
  readonly url: URL;
  readonly page: UpstreamResponse;
}

export interface SampledType {
  readonly name: string;
  readonly attributes: Map<string, unknown[]>;
  readonly relationships: Map<string, SampledRelationship>;
  /** Sample ids of resources that were sent in full, with their self links, and of those that were only referenced. */
  readonly sent: Map<string, URL | undefined>;
  readonly linked: Set<string>;
  readonly refuses: string[];
  collection?: SampledCollection;
  item?: { readonly path: string; readonly url: URL };
  isReadById?: boolean;
  paging?: Paging | undefined;
}

export class Survey {
  readonly types = new Map<string, SampledType>();
  /** Links that have a query string, keyed by their path. */
  readonly searches = new Map<string, URL>();
  /** The responses of empty collections, by name. */
  readonly empty = new Map<string, UpstreamResponse>();
  readonly conventions = { ...DEFAULT_CONVENTIONS };
  paging: Paging = {};
  /** Whether the upstream filters by `where[…]`, and whether it sorts by `order`. */
  hasWhere = false;
  sortsByOrder = false;

  constructor(
    readonly reader: Reader,
    readonly notices: Notices,
  ) {}

  typeNamed(name: string): SampledType {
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

  record({ document: { data, included }, url }: UpstreamResponse): void {
    for (const resource of [data ?? [], included ?? []].flat()) this.recordResource(resource, url);
  }

  recordLinkage(relationship: SampledRelationship, data: RelationshipObject['data']): void {
    // Some servers send an empty list for an empty to-one relationship.
    if (data !== undefined && (relationship.toMany === undefined || [data].flat().length > 0))
      relationship.toMany = Array.isArray(data);
    // Drupal uses this identifier for a deleted resource.
    for (const { type, id } of [data ?? []].flat().filter((each) => each.type !== 'unknown' || each.id !== 'missing')) {
      relationship.targets.add(type);
      const { linked } = this.typeNamed(type);
      if (linked.size < IDS_KEPT && id !== 'virtual') linked.add(String(id));
    }
  }

  /** For a link outside the base URL, returns undefined and adds a notice that suggests an alias. */
  follow(href: string, from: URL, name = ''): URL | undefined {
    const { boundary, headers } = this.reader;
    const url = boundary.resolve(href, from);
    const outside = URL.parse(href, from.href);
    if (url || !outside) return url && headers.redactLink(url, (parameter) => pagingRoleOf(parameter) !== undefined);
    const { origin, pathname } = outside;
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

  /** The URL's path, relative to the base URL. */
  pathOf(url: URL): string {
    return this.reader.boundary.relative(url).replace(/^\.\/|\?.*/g, '');
  }

  /** The URL's path with the id's segment replaced by `{id}`, or undefined if no segment matches. */
  pathWithId(url: URL | undefined, id: string): string | undefined {
    const segments = url ? this.pathOf(url).split('/') : [];
    const at = segments.map((each) => querystring.unescape(each)).lastIndexOf(id);
    return at < 0 ? undefined : segments.map((each, index) => (index === at ? '{id}' : each)).join('/');
  }

  private recordResource({ type, id, attributes, relationships, links }: ResourceObject, url: URL): void {
    const sampled = this.typeNamed(type);
    const selfHref = hrefOf(links?.self);
    const self = selfHref === undefined ? undefined : this.reader.boundary.resolve(selfHref, url);
    if (sampled.sent.size < IDS_KEPT && !sampled.sent.get(String(id))) sampled.sent.set(String(id), self);
    const isField = ([name]: [string, unknown]): boolean => !name.startsWith('@');
    for (const [name, value] of Object.entries(attributes ?? {}).filter(isField))
      addTo(sampled.attributes, name, value);

    // Some servers put a relationship's link in the resource's own `links`.
    const linked = Object.entries(links ?? {}).flatMap(([name, link]) =>
      name && selfHref && hrefOf(link) === `${selfHref}/${name}` ? [[name, { links: { related: link } }] as const] : [],
    );
    const all = { ...Object.fromEntries(linked), ...relationships } as Record<string, RelationshipObject>;
    for (const [name, { data, links: own }] of Object.entries(all).filter(isField)) {
      const relationship: SampledRelationship = sampled.relationships.get(name) ?? { targets: new Set(), links: [] };
      sampled.relationships.set(name, relationship);
      this.recordLinkage(relationship, data);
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
