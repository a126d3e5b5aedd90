// The resolvers of queries.

import { type GraphQLResolveInfo, getNamedType, isObjectType } from 'graphql';
import type { Document } from '../../client/document.js';
import { gatewayError, isNotFound, malformed } from '../errors.js';
import { upstreamNameOf } from '../model/directives.js';
import type { GatewayResource, Root } from '../model/types.js';
import { type Fetched, primaryOf, type Reached, type Session } from '../upstream/session.js';
import { Collection } from './collections.js';
import { connectionOf } from './connections.js';
import { typeAmong } from './members.js';
import { planFor } from './plan.js';
import { type FieldCall, type FieldRequest, pathUrlOf, planOf, requestOf } from './requests.js';
import { fromUpstream } from './values.js';

export function onlyOf(types: readonly GatewayResource[], fetched: Fetched): Reached | null {
  if (Array.isArray(fetched.document.data) || fetched.document.data === undefined)
    throw malformed('its data is not one resource', fetched.status);
  const [found] = primaryOf(fetched);
  if (found) typeAmong(types, found.resource);
  return found ?? null;
}

export function nullIfNotFound(error: unknown): null {
  if (isNotFound(error)) return null;
  throw error;
}

export async function readOne(call: FieldCall, url: URL): Promise<Reached | null> {
  return onlyOf(call.endpoint.result?.targets ?? [], await call.session.read(url, planOf(call, url)));
}

/** With what the field being resolved selects of it. */
export async function readById(
  session: Session,
  type: GatewayResource,
  id: unknown,
  info: GraphQLResolveInfo,
): Promise<Reached | null> {
  const plan = planFor(
    info,
    session.conventions,
    { coordinate: type.object.name, supports: type.supports },
    [type],
    info.fieldNodes,
  );
  return onlyOf([type], await session.read(session.urlOf(type.item, { id }), plan));
}

export async function resolveRead(call: FieldCall<Root>): Promise<unknown> {
  const { session, endpoint } = call;
  const { result, path } = endpoint;
  const request = (): FieldRequest => requestOf(call, pathUrlOf(call, path));
  if (result?.connection) return connectionOf(session, result, async () => new Collection(call, request()).page());
  if (result?.toMany) return session.count(await new Collection(call, request()).list());
  if (result) return readOne(call, request().url).catch(nullIfNotFound);
  const { document } = await session.upstream.send('GET', request().url, { isAnyJson: true });
  return documentAs(call, document);
}

/** For a field that gives a whole answer, and no resource. */
export function documentAs({ endpoint: { field }, info }: FieldCall<Root>, document: Document): unknown {
  const type = getNamedType(field.type);
  const [resource] = [document?.data ?? []].flat();
  const takesData =
    !isObjectType(type) ||
    Object.values(type.getFields()).some((each) => /^(data|meta)$/.test(upstreamNameOf(info.schema, each)));
  if (resource?.type && !takesData)
    throw gatewayError(
      'UNKNOWN_TYPE',
      `The upstream gave a resource of the type ${resource.type}, but ${type} has no @resource.`,
    );
  return fromUpstream(info.schema, field.type, document);
}
