// Finds a relationship's members in its owner's document, and fetches those that were not included.

import type { FieldNode } from 'graphql';
import { hrefOf, type IdentifierObject, listOf, type RelationshipObject } from '../../client/document.js';
import { once } from '../../domain/once.js';
import { gatewayError, isNotFound, isUnreadable } from '../errors.js';
import { pathBelow } from '../model/paths.js';
import type { GatewayResource, Result } from '../model/types.js';
import { type Loaded, primaryOf, type Session } from '../upstream/session.js';
import { planForType } from './plan.js';
import { type Execution, resourceNodesOf, selectedFields } from './selection.js';
import { cacheBySelection } from './selection-cache.js';
import { ownValue } from './values.js';

/** A member that is missing or forbidden. It has no identifier if the upstream sent only a link. */
interface Omission {
  readonly identifier?: IdentifierObject;
  readonly status: number;
}

export type Member = Loaded | Omission;

/** Drupal's ids for a deleted resource, and for the parent of a top-level taxonomy term. */
const PLACEHOLDER_IDS = ['missing', 'virtual'];

export function isLoaded(member: Member): member is Loaded {
  return 'resource' in member;
}

export function requireType(candidates: readonly GatewayResource[], { type }: IdentifierObject): GatewayResource {
  for (const each of candidates) if (each.type === type) return each;
  const expected = candidates.map((each) => each.type).join(' or ');
  throw gatewayError(
    'UNKNOWN_TYPE',
    `The upstream gave a resource of the type ${type}, where the schema has ${expected}.`,
  );
}

/** Returns undefined unless the resource came from its type's own upstream. */
export function typeOf(
  candidates: readonly GatewayResource[],
  { resource, from }: Loaded,
): GatewayResource | undefined {
  return candidates.find(({ type, upstream }) => type === resource.type && upstream === from.session.name);
}

/** A URL, and the session of the upstream that serves it. */
interface Target {
  readonly session: Session;
  readonly url: URL;
}

/** One resource's relationship. Its members may be on a different upstream from its owner. */
export class Relationship {
  readonly sent: RelationshipObject;
  readonly related: string | undefined;
  /** Its identifiers, if the document has them all. */
  readonly linkage: readonly IdentifierObject[] | undefined;

  constructor(
    private readonly type: GatewayResource,
    readonly owner: Loaded,
    private readonly name: string,
    readonly result: Result,
  ) {
    this.sent = ownValue(owner.resource.relationships, name) ?? {};
    const { data, links } = this.sent;
    this.related = hrefOf(links?.related);
    this.linkage = data === undefined || hrefOf(links?.next) !== undefined ? undefined : listOf(data);
  }

  /** Its related link, or else the conventional URL for one. */
  get target(): Target {
    const { session, url } = this.owner.from;
    if (this.related !== undefined)
      return this.resolve(this.related) ?? { session, url: session.upstream.boundary.follow(this.related, url) };
    const path = pathBelow(this.type.item, encodeURIComponent(this.name));
    return { session, url: session.urlOf(path, { id: this.owner.resource.id }) };
  }

  /**
   * A link may point to the owner's upstream or to a member's. It must be sent with the headers of the one whose
   * base URL is its longest prefix.
   */
  private resolve(href: string): Target | undefined {
    const { session: own, url: base } = this.owner.from;
    let session = own;
    for (const { upstream } of this.result.targets) {
      const link = upstream !== own.name && URL.parse(href, base.href);
      if (!link) continue;
      const other = own.operation.session(upstream);
      if (other.upstream.boundary.depthOf(link) > session.upstream.boundary.depthOf(link)) session = other;
    }
    const url = session.upstream.boundary.resolve(href, base);
    return url && { session, url };
  }

  /** A 404 from a guessed URL does not mean that the relationship is empty. */
  explain(error: unknown): unknown {
    const isGuessed = this.related === undefined && isNotFound(error);
    return isGuessed ? gatewayError('NOT_SENT', `The upstream sent neither ${this.name} nor a link to it.`) : error;
  }

  /** Returns undefined if the upstream sent neither linkage nor a relationship link. */
  async identifiers(): Promise<readonly IdentifierObject[] | undefined> {
    const { session, url } = this.owner.from;
    const [self, next] = [this.sent.links?.self, this.sent.links?.next].map(hrefOf);
    const rest = self ?? (this.sent.data === undefined ? undefined : next);
    if (this.linkage || rest === undefined) return this.linkage;
    const pages = await session.pages(session.upstream.boundary.follow(rest, url), this.result.targets);
    const initial = self === undefined ? listOf(this.sent.data) : [];
    return [...initial, ...pages.flatMap(({ document }) => document.data ?? [])];
  }

  /** Its members, if the document has every one. */
  included(): Loaded[] | undefined {
    const { from } = this.owner;
    if (!this.linkage) return undefined;
    const members: Loaded[] = [];
    for (const identifier of this.linkage) {
      const resource = from.resources.get(identifier);
      if (!resource || requireType(this.result.targets, identifier).upstream !== from.session.name) return undefined;
      members.push({ resource, from, identifier });
    }
    return members;
  }

  /** `nodes` are the field's AST nodes. If they are undefined, every member is fetched whatever is selected. */
  async members(execution: Execution, nodes: readonly FieldNode[] | undefined): Promise<Member[]> {
    const { targets, toMany } = this.result;
    const identifiers = this.linkage ?? (this.related === undefined ? await this.identifiers() : undefined);
    if (identifiers) return this.lookUp(identifiers, execution, nodes);
    let members: Loaded[];
    try {
      const { session, url } = this.target;
      members = (await session.pages(url, targets)).flatMap(primaryOf);
    } catch (error) {
      const explained = this.explain(error);
      if (toMany || !isUnreadable(explained)) throw explained;
      // Many servers return 404 for an empty relationship.
      return explained.status === 404 ? [] : [{ status: explained.status }];
    }
    return this.fromOwnUpstreams(members, execution, nodes);
  }

  /** A resource that belongs to another upstream is treated as an identifier, and fetched from that upstream. */
  fromOwnUpstreams(
    members: readonly Loaded[],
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
      const type = requireType(targets, identifier);
      const session = from.session.operation.session(type.upstream);
      const isSameUpstream = session === from.session;
      if (sent && isSameUpstream) return { resource: sent, from, identifier };
      const fallback = isSameUpstream ? { resource: identifier, from, identifier } : session.stub(identifier);
      if (selection && !isPlaceholder && !hasGaps() && !needsResource(execution, type, selection)) return fallback;

      const related = link()?.session === session ? link()?.url : undefined;
      // If an upstream did not include its own resource, it may not support `include` at all.
      const isPlanned = selection && (!isSameUpstream || type.batch !== undefined);
      const include = isPlanned ? planForType(execution, session, type, selection).include : undefined;
      const fetched = await session.resource({ identifier, type, related, include });
      // The resource may exist at the related link that was outside the base URL, so throw that error instead of a 404.
      if (fetched === 404 && isSameUpstream && !link() && this.related !== undefined && !isPlaceholder)
        session.upstream.boundary.follow(this.related, from.url);
      if (typeof fetched === 'number') return { identifier, status: fetched };
      return fetched ? { ...fetched, identifier } : { ...fallback, isStub: true };
    });
    return Promise.all(found);
  }

  /** Whether the upstream omitted resources from an include, in which case an identifier may refer to a missing one. */
  private hasGaps(identifiers: readonly IdentifierObject[]): boolean {
    const { document, url, resources } = this.owner.from;
    const wasAsked = url.searchParams.get('include')?.split(/[,.]/).includes(this.name) ?? false;
    return wasAsked && (document.meta?.omitted !== undefined || identifiers.some((each) => resources.get(each)));
  }
}

/** An identifier is enough to resolve `id`, the type, identifier meta, and fields whose path needs only the id. */
function needsResource(
  execution: Execution,
  { object, members }: GatewayResource,
  nodes: readonly FieldNode[],
): boolean {
  return cacheBySelection(execution, nodes, members, '', () =>
    [...selectedFields(execution, object, nodes).keys()]
      .flatMap((name) => members.get(name) ?? [])
      .some(
        ({ kind, isComputed, endpoint }) =>
          isComputed || (kind !== 'id' && kind !== 'IDENTIFIER_META' && endpoint?.path === undefined),
      ),
  );
}
