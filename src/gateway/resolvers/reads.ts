// The resolvers of queries.

import { type GraphQLResolveInfo, getNamedType, isObjectType } from 'graphql';
import type { Document } from '../../client/document.js';
import { gatewayError, isNotFound, malformed, StatusError } from '../errors.js';
import { upstreamNameOf } from '../model/directives.js';
import type { GatewayResource, Root } from '../model/types.js';
import { type Fetched, type Loaded, type Operation, primaryOf, type Session } from '../upstream/session.js';
import { Collection } from './collections.js';
import { connectionOf } from './connections.js';
import { requireType } from './members.js';
import { planForType } from './plan.js';
import { type FieldCall, type FieldRequest, pathUrlOf, planOf, requestOf } from './requests.js';
import { fromUpstream } from './values.js';

export function singleResource(types: readonly GatewayResource[], fetched: Fetched): Loaded | null {
  if (Array.isArray(fetched.document.data) || fetched.document.data === undefined)
    throw malformed('its data is not one resource', fetched.status);
  const [found] = primaryOf(fetched);
  if (found) requireType(types, found.resource);
  return found ?? null;
}

function nullIfNotFound(error: unknown): null {
  if (isNotFound(error)) return null;
  throw error;
}

export async function readOne(call: FieldCall, url: URL): Promise<Loaded | null> {
  return singleResource(call.endpoint.result?.targets ?? [], await call.session.read(url, planOf(call, url)));
}

/** Requests the current field's selection. */
export async function readById(
  session: Session,
  type: GatewayResource,
  id: unknown,
  info: GraphQLResolveInfo,
): Promise<Loaded | null> {
  const plan = planForType(info, session, type, info.fieldNodes, type.supports);
  return singleResource([type], await session.read(session.urlOf(type.item, { id }), plan));
}

/** Like `readById`, but batched if the type has `batch`. Returns null if the resource is not found. */
export async function findById(
  operation: Operation,
  type: GatewayResource,
  id: unknown,
  info: GraphQLResolveInfo,
): Promise<Loaded | null> {
  const session = operation.session(type.upstream);
  if (type.batch === undefined) return readById(session, type, id, info).catch(nullIfNotFound);
  const { include } = planForType(info, session, type, info.fieldNodes);
  const found = await session.resource({ identifier: { type: type.type, id: String(id) }, type, include });
  return typeof found === 'number' ? nullIfNotFound(new StatusError(found, [])) : (found ?? null);
}

export async function resolveRead(call: FieldCall<Root>): Promise<unknown> {
  const { session, endpoint } = call;
  const { result, path } = endpoint;
  const request = (): FieldRequest => requestOf(call, pathUrlOf(call, path));
  if (result?.connection) return connectionOf(session, result, async () => new Collection(call, request()).page());
  if (result?.toMany) return session.operation.count(await new Collection(call, request()).list());
  if (result) return readOne(call, request().url).catch(nullIfNotFound);
  const { document } = await session.readAnyJson(request().url);
  return documentAs(call, document);
}

/** For a field that returns the whole response document instead of resources. */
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
