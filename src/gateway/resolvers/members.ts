// Finds a relationship's members: in the document that its owner came in, and by links for whatever that lacks.

import type { FieldNode } from 'graphql';
import { hrefOf, type IdentifierObject, listOf, type RelationshipObject } from '../../client/document.js';
import { once } from '../../domain/once.js';
import { gatewayError, isNotFound, isUnreadable } from '../errors.js';
import { pathBelow } from '../model/paths.js';
import type { GatewayResource, Result } from '../model/types.js';
import { primaryOf, type Reached } from '../upstream/fetched.js';
import { serviceOf } from '../upstream/services.js';
import type { Session } from '../upstream/session.js';
import { planFor } from './plan.js';
import { type Execution, resourceNodesOf, selectedOf } from './selection.js';
import { bySelection } from './selection-cache.js';
import { own } from './values.js';

/** A member that is gone, or may not be read. It has no identifier if the upstream sent only a link to it. */
export interface Omission {
  readonly identifier?: IdentifierObject;
  readonly status: number;
}

export type Member = Reached | Omission;

/** Drupal's ids for a deleted resource, and for the parent of a top term. */
const PLACEHOLDER_IDS = ['missing', 'virtual'];

export function isReached(member: Member): member is Reached {
  return 'resource' in member;
}

export function typeAmong(candidates: readonly GatewayResource[], { type }: IdentifierObject): GatewayResource {
  for (const each of candidates) if (each.type === type) return each;
  const expected = candidates.map((each) => each.type).join(' or ');
  throw gatewayError(
    'UNKNOWN_TYPE',
    `The upstream gave a resource of the type ${type}, where the schema has ${expected}.`,
  );
}

/** Undefined unless the resource came from the upstream of its type. */
export function typeOf(
  candidates: readonly GatewayResource[],
  { resource, from }: Reached,
): GatewayResource | undefined {
  return candidates.find(({ type, upstream }) => type === resource.type && upstream === from.session.name);
}

/** The paths to include with resources that are looked up by their identifiers. */
export function includeFor(
  execution: Execution,
  session: Session,
  type: GatewayResource,
  nodes: readonly FieldNode[],
): readonly string[] {
  const supports = type.batch === undefined ? type.supports : type.listSupports;
  return bySelection(execution, nodes, supports, type.object.name, () =>
    planFor(execution, session, { coordinate: type.object.name, supports }, [type], nodes),
  ).include;
}

/** A URL, and the session of the upstream that it is on. */
interface Target {
  readonly session: Session;
  readonly url: URL;
}

/** One resource's relationship. Its members may be of another upstream than its owner. */
export class Relationship {
  readonly sent: RelationshipObject;
  readonly related: string | undefined;
  /** Its identifiers, if the document has them all. */
  readonly linkage: readonly IdentifierObject[] | undefined;

  constructor(
    private readonly type: GatewayResource,
    private readonly owner: Reached,
    private readonly name: string,
    private readonly result: Result,
  ) {
    this.sent = own(owner.resource.relationships, name) ?? {};
    const { data, links } = this.sent;
    this.related = hrefOf(links?.related);
    this.linkage = data === undefined || hrefOf(links?.next) !== undefined ? undefined : listOf(data);
  }

  /** Its related link, or else the usual URL of one. */
  get target(): Target {
    const { session, url } = this.owner.from;
    if (this.related !== undefined)
      return this.resolve(this.related) ?? { session, url: session.upstream.boundary.follow(this.related, url) };
    const path = pathBelow(this.type.item, encodeURIComponent(this.name));
    return { session, url: session.urlOf(path, { id: this.owner.resource.id }) };
  }

  /** A link may lead to the owner's upstream or to that of a member, and is sent with the headers of the one it is on. */
  private resolve(href: string): Target | undefined {
    const { session: owners, url: base } = this.owner.from;
    const others = this.result.targets.map(({ upstream }) => upstream).filter((name) => name !== owners.name);
    const link = others.length > 0 ? URL.parse(href, base.href) : null;
    const name = link ? serviceOf(owners.operation.services, [owners.name, ...others], link) : undefined;
    const session = owners.operation.session(name ?? owners.name);
    const url = session.upstream.boundary.resolve(href, base);
    return url && { session, url };
  }

  /** A 404 from a URL that the upstream never gave says nothing about the relationship. */
  explain(error: unknown): unknown {
    const isGuessed = this.related === undefined && isNotFound(error);
    return isGuessed ? gatewayError('NOT_SENT', `The upstream sent neither ${this.name} nor a link to it.`) : error;
  }

  /** Undefined if the upstream gives them neither in the document nor by a link. */
  async identifiers(): Promise<readonly IdentifierObject[] | undefined> {
    const { session, url } = this.owner.from;
    const [self, next] = [this.sent.links?.self, this.sent.links?.next].map(hrefOf);
    const rest = self ?? (this.sent.data === undefined ? undefined : next);
    if (this.linkage || rest === undefined) return this.linkage;
    const pages = await session.pages(session.upstream.boundary.follow(rest, url), this.result.targets);
    const given = self === undefined ? listOf(this.sent.data) : [];
    return [...given, ...pages.flatMap(({ document }) => document.data ?? [])];
  }

  /** Its members, if the document has every one. */
  included(): Reached[] | undefined {
    const { from } = this.owner;
    if (!this.linkage) return undefined;
    const members: Reached[] = [];
    for (const identifier of this.linkage) {
      const resource = from.resources.get(identifier);
      if (!resource || typeAmong(this.result.targets, identifier).upstream !== from.session.name) return undefined;
      members.push({ resource, from, identifier });
    }
    return members;
  }

  /** All of them. `nodes` are those of the field, or undefined to look each member up whatever is selected of it. */
  async members(execution: Execution, nodes: readonly FieldNode[] | undefined): Promise<Member[]> {
    const { targets, toMany } = this.result;
    const identifiers = this.linkage ?? (this.related === undefined ? await this.identifiers() : undefined);
    if (identifiers) return this.lookUp(identifiers, execution, nodes);
    let members: Reached[];
    try {
      const { session, url } = this.target;
      members = (await session.pages(url, targets)).flatMap(primaryOf);
    } catch (error) {
      const explained = this.explain(error);
      if (toMany || !isUnreadable(explained)) throw explained;
      // Many servers answer 404 for a relationship that is empty.
      return explained.status === 404 ? [] : [{ status: explained.status }];
    }
    return this.fromOwnUpstreams(members, execution, nodes);
  }

  /** What one upstream says of another's resource counts only as its identifier. */
  fromOwnUpstreams(
    members: readonly Reached[],
    execution: Execution,
    nodes: readonly FieldNode[] | undefined,
  ): Promise<Member[]> {
    const found = members.map(async (member) => {
      if (typeOf(this.result.targets, member)) return [member];
      return this.lookUp([{ type: member.resource.type, id: member.resource.id }], execution, nodes);
    });
    return Promise.all(found).then((lists) => lists.flat());
  }

  lookUp(
    identifiers: readonly IdentifierObject[],
    execution: Execution,
    nodes: readonly FieldNode[] | undefined,
  ): Promise<Member[]> {
    const { from } = this.owner;
    const { targets } = this.result;
    const selection = nodes && resourceNodesOf(execution, this.result, nodes);
    const hasGaps = once(() => this.hasGaps(identifiers));
    const link = once(() => (this.related === undefined ? undefined : this.resolve(this.related)));
    const found = identifiers.map(async (identifier): Promise<Member> => {
      const sent = from.resources.get(identifier);
      const isPlaceholder = !sent && PLACEHOLDER_IDS.includes(String(identifier.id));
      if (isPlaceholder && !targets.some(({ type }) => type === identifier.type)) return { identifier, status: 404 };
      const type = typeAmong(targets, identifier);
      const session = from.session.operation.session(type.upstream);
      const isOwn = session === from.session;
      if (sent && isOwn) return { resource: sent, from, identifier };
      const known = isOwn ? { resource: identifier, from, identifier } : session.identified(identifier);
      if (selection && !isPlaceholder && !hasGaps() && !needsResource(execution, type, selection)) return known;

      const related = link()?.session === session ? link()?.url : undefined;
      // An upstream that did not include a member of its own may well include nothing.
      const isPlanned = selection && (!isOwn || type.batch !== undefined);
      const include = isPlanned ? includeFor(execution, session, type, selection) : undefined;
      const fetched = await session.resource({ identifier, type, related, include });
      // The link that was not followed may have it, so a 404 from the usual URL does not show that it is gone.
      if (fetched === 404 && isOwn && !link() && this.related !== undefined && !isPlaceholder)
        session.upstream.boundary.follow(this.related, from.url);
      if (typeof fetched === 'number') return { identifier, status: fetched };
      return fetched ? { ...fetched, identifier } : { ...known, isBare: true };
    });
    return Promise.all(found);
  }

  /** Whether the upstream left out resources that it was asked to include, so that an identifier proves nothing. */
  private hasGaps(identifiers: readonly IdentifierObject[]): boolean {
    const { document, url, resources } = this.owner.from;
    const wasAsked = url.searchParams.get('include')?.split(/[,.]/).includes(this.name) ?? false;
    return wasAsked && (document.meta?.omitted !== undefined || identifiers.some((each) => resources.get(each)));
  }
}

/** An identifier is enough for its id, its type and its own meta, and for a field whose path needs only the id. */
function needsResource(
  execution: Execution,
  { object, members }: GatewayResource,
  nodes: readonly FieldNode[],
): boolean {
  return bySelection(execution, nodes, members, '', () =>
    [...selectedOf(execution, object, nodes).keys()]
      .flatMap((name) => members.get(name) ?? [])
      .some(
        ({ kind, isComputed, endpoint }) =>
          isComputed || (kind !== 'id' && kind !== 'IDENTIFIER_META' && endpoint?.path === undefined),
      ),
  );
}
