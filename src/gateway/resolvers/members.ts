// Finds a relationship's members: in the document that its owner came in, and by links for whatever that lacks.

import type { FieldNode } from 'graphql';
import { hrefOf, type IdentifierObject, keyOf, type RelationshipObject } from '../../client/document.js';
import { once } from '../../domain/once.js';
import { gatewayError, isNotFound, isUnreadable } from '../errors.js';
import { pathBelow } from '../model/paths.js';
import type { GatewayResource, Result } from '../model/types.js';
import { primaryOf, type Reached } from '../upstream/session.js';
import { type Execution, resourceNodesOf, selectedOf } from './selection.js';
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
  const found = candidates.find((each) => each.type === type);
  if (found) return found;
  const expected = candidates.map((each) => each.type).join(' or ');
  throw gatewayError(
    'UNKNOWN_TYPE',
    `The upstream gave a resource of the type ${type}, where the schema has ${expected}.`,
  );
}

/** One resource's relationship. */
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
    this.linkage = data === undefined || hrefOf(links?.next) !== undefined ? undefined : [data ?? []].flat();
  }

  /** Its related link, or else the usual URL of one. */
  get url(): URL {
    const { session, url } = this.owner.from;
    if (this.related !== undefined) return session.upstream.boundary.follow(this.related, url);
    return session.urlOf(pathBelow(this.type.item, encodeURIComponent(this.name)), { id: this.owner.resource.id });
  }

  /** A 404 from a URL that the upstream never gave says nothing about the relationship. */
  explain(error: unknown): unknown {
    const isGuessed = this.related === undefined && isNotFound(error);
    return isGuessed ? gatewayError('NOT_SENT', `The upstream sent neither ${this.name} nor a link to it.`) : error;
  }

  /** Undefined if the upstream gives them neither in the document nor by a link. */
  async identifiers(): Promise<readonly IdentifierObject[] | undefined> {
    const { session, url } = this.owner.from;
    const self = hrefOf(this.sent.links?.self);
    if (this.linkage || self === undefined) return this.linkage;
    const pages = await session.pages(session.upstream.boundary.follow(self, url), this.result.targets);
    return pages.flatMap(({ document }) => document.data ?? []);
  }

  /** Its members, if the document has every one. */
  included(): Reached[] | undefined {
    const { from } = this.owner;
    const members: Reached[] = [];
    for (const identifier of this.linkage ?? []) {
      const resource = from.resources.get(keyOf(identifier));
      if (!resource) return undefined;
      typeAmong(this.result.targets, identifier);
      members.push({ resource, from, identifier });
    }
    return this.linkage && members;
  }

  /** All of them. `nodes` are those of the field, or undefined to look each member up whatever is selected of it. */
  async members(execution: Execution, nodes: readonly FieldNode[] | undefined): Promise<Member[]> {
    const { targets, toMany } = this.result;
    const identifiers = this.linkage ?? (this.related === undefined ? await this.identifiers() : undefined);
    if (identifiers) return this.lookUp(identifiers, execution, nodes);
    try {
      const members = (await this.owner.from.session.pages(this.url, targets)).flatMap(primaryOf);
      for (const { resource } of members) typeAmong(targets, resource);
      return members;
    } catch (error) {
      const explained = this.explain(error);
      if (toMany || !isUnreadable(explained)) throw explained;
      // Many servers answer 404 for a relationship that is empty.
      return explained.status === 404 ? [] : [{ status: explained.status }];
    }
  }

  lookUp(
    identifiers: readonly IdentifierObject[],
    execution: Execution,
    nodes: readonly FieldNode[] | undefined,
  ): Promise<Member[]> {
    const { from } = this.owner;
    const { session } = from;
    const selection = nodes && resourceNodesOf(execution, this.result, nodes);
    const hasGaps = once(() => this.hasGaps(identifiers));
    const relatedUrl = once(() =>
      this.related === undefined ? undefined : session.upstream.boundary.resolve(this.related, from.url),
    );
    const found = identifiers.map(async (identifier): Promise<Member> => {
      const included = from.resources.get(keyOf(identifier));
      const isPlaceholder = !included && PLACEHOLDER_IDS.includes(String(identifier.id));
      if (isPlaceholder && !this.result.targets.some(({ type }) => type === identifier.type))
        return { identifier, status: 404 };
      const type = typeAmong(this.result.targets, identifier);
      if (included) return { resource: included, from, identifier };
      if (selection && !isPlaceholder && !hasGaps() && !needsResource(execution, type, selection))
        return { resource: identifier, from, identifier };
      const related = relatedUrl();
      const fetched = await session.resource({ identifier, type, related });
      // The link that was not followed may have it, so a 404 from the usual URL does not show that it is gone.
      if (fetched === 404 && !related && this.related !== undefined && !isPlaceholder)
        session.upstream.boundary.follow(this.related, from.url);
      if (typeof fetched === 'number') return { identifier, status: fetched };
      return fetched ? { ...fetched, identifier } : { resource: identifier, from, identifier, isBare: true };
    });
    return Promise.all(found);
  }

  /** Whether the upstream left out resources that it was asked to include, so that an identifier proves nothing. */
  private hasGaps(identifiers: readonly IdentifierObject[]): boolean {
    const { document, url, resources } = this.owner.from;
    const wasAsked = url.searchParams.get('include')?.split(/[,.]/).includes(this.name) ?? false;
    return wasAsked && (document.meta?.omitted !== undefined || identifiers.some((each) => resources.has(keyOf(each))));
  }
}

/** An identifier is enough for its id, its type and its own meta, and for a field whose path needs only the id. */
function needsResource(
  execution: Execution,
  { object, members }: GatewayResource,
  nodes: readonly FieldNode[],
): boolean {
  const selected = [...selectedOf(execution, object, nodes).keys()].flatMap((name) => members.get(name) ?? []);
  return selected.some(
    ({ kind, isComputed, endpoint }) =>
      isComputed || (kind !== 'id' && kind !== 'IDENTIFIER_META' && endpoint?.path === undefined),
  );
}
