// Resolves mutations. A write is never retried, so it carries no `include` or `fields[…]` that could be rejected.

import querystring from 'node:querystring';
import { getNamedType, isLeafType, isNonNullType } from 'graphql';
import { badInput, gatewayError, malformed, StatusError } from '../errors.js';
import { PLACEHOLDER } from '../model/paths.js';
import type { GatewayResource, Result, Root } from '../model/types.js';
import { type Loaded, primaryOf } from '../upstream/session.js';
import type { UpstreamResponse } from '../upstream/upstream.js';
import { requireType } from './members.js';
import { documentAs, readById, readOne, singleResource } from './reads.js';
import { type FieldCall, pathUrlOf, requestOf } from './requests.js';
import { linkageOf, toUpstream, upstreamResourceOf, type Values } from './values.js';

/** The argument that the path ends with, as in `books/{id}`. */
function idAtEnd({ endpoint: { path }, args }: FieldCall<Root>): unknown {
  return args[/^[^?]*\{(\w+)\}[^/?]*\/?(\?|$)/.exec(path)?.[1] ?? ''];
}

/** The id of the resource that the path starts with, as in `books/{id}/actions/lock`. */
function idInPath({ endpoint: { path }, args }: FieldCall<Root>, { item }: GatewayResource): unknown {
  const [before = ''] = item.replace(/^\/+/, '').split(PLACEHOLDER);
  const [start, name = ''] = path.replace(/^\/+/, '').split(PLACEHOLDER);
  return start === before ? args[name] : undefined;
}

/** The last segment of the `Location` header. */
function idInLocation({ location, url }: UpstreamResponse): string | undefined {
  const path = location === null ? undefined : URL.parse(location, url.href)?.pathname;
  const segment = /([^/]+)\/?$/.exec(path ?? '')?.[1];
  return segment && querystring.unescape(segment);
}

function bodyOf(call: FieldCall<Root>): unknown {
  const { endpoint, args, info } = call;
  const { payload, method } = endpoint;
  if (!payload) return undefined;
  const { name, type } = payload.argument;
  const value = args[name];
  if (payload.kind === 'json') return toUpstream(info.schema, type, value);
  if (payload.kind === 'linkage') {
    if (value === undefined) throw badInput(name, `Give ${name}, or null for no member.`);
    return { data: linkageOf(payload.type, payload.toMany, value) };
  }
  const id = method === 'POST' ? undefined : idAtEnd(call);
  return { data: upstreamResourceOf(info.schema, payload, { ...(value as Values), ...(id != null && { id }) }) };
}

export async function resolveWrite(call: FieldCall<Root>): Promise<unknown> {
  const { session, endpoint, args } = call;
  const { method, path, result, field, payload, isAsync } = endpoint;
  const { url } = requestOf(call, pathUrlOf(call, path));
  const response = await session
    .write(method, url, { body: bodyOf(call), isAnyJson: !result })
    .catch((error: unknown) => {
      const resource = (payload?.kind === 'resource' && payload.resource) || result?.targets[0];
      throw error instanceof StatusError ? error.withFieldNames(resource) : error;
    });
  const { status, location } = response;
  if (status === 202 && !isAsync)
    throw gatewayError('ACCEPTED', 'The upstream accepted the write, but has not finished it.', { status });
  // A proxy that redirects to a login page also responds with 303.
  if (status === 303 && (location === null || !session.upstream.boundary.resolve(location, response.url)))
    throw gatewayError(
      'OUTSIDE_UPSTREAM',
      "The write was redirected outside the upstream's base URL. It may have happened.",
    );
  if (result) return result.toMany ? writtenList(call, result, response) : writtenResource(call, result, response);

  const type = getNamedType(field.type);
  if (type.name === 'Boolean') return true;
  const isDeletion = method === 'DELETE' && idAtEnd(call) !== undefined;
  if (!isLeafType(type) || (type.name === 'JSON' && !isDeletion)) return documentAs(call, response.document);
  const sent = payload?.kind === 'linkage' ? undefined : (response.document?.data as Values | undefined)?.id;
  return sent ?? writtenId(call, response, idAtEnd(call) ?? args.id);
}

/** `inPath` is the id in the request path. If the write creates a nested resource, that is the parent's id. */
function writtenId(
  { endpoint: { payload, method }, args }: FieldCall<Root>,
  response: UpstreamResponse,
  inPath: unknown,
): string | undefined {
  const input = payload?.kind === 'resource' ? (args[payload.argument.name] as Values | null | undefined) : undefined;
  const creates =
    method === 'POST' && payload?.kind !== 'linkage' && (payload?.kind === 'resource' || response.status === 201);
  return ((creates ? undefined : inPath) ?? input?.id ?? idInLocation(response))?.toString();
}

function writtenList({ session }: FieldCall<Root>, { targets }: Result, response: UpstreamResponse): Loaded[] {
  if (!response.document.data) throw gatewayError('WRITTEN', 'The write succeeded, but its answer has no resources.');
  const all = primaryOf(session.indexed(response));
  for (const { resource } of all) requireType(targets, resource);
  return session.operation.count(all);
}

/** Fetches the resource if the response lacks it. If that fails, the error still says that the write succeeded. */
async function writtenResource(
  call: FieldCall<Root>,
  { targets }: Result,
  response: UpstreamResponse,
): Promise<Loaded | null> {
  const { session, endpoint, info } = call;
  const { method, payload, field } = endpoint;
  const { document, location, status, url } = response;
  // The response to a relationship write contains the members, not the owner.
  const sent = document.data && payload?.kind !== 'linkage' ? singleResource(targets, session.indexed(response)) : null;
  const type = sent ? requireType(targets, sent.resource) : (targets[0] as GatewayResource);
  if (sent && (method === 'DELETE' || session.conventions.fieldsets !== 'REQUIRED' || !type.isReadById)) return sent;
  if (method === 'DELETE' && idAtEnd(call) !== undefined && !isNonNullType(field.type)) return null;

  const id =
    sent?.resource.id ??
    writtenId(call, response, (method === 'POST' ? undefined : idAtEnd(call)) ?? idInPath(call, type));
  if (id === undefined) throw malformed('it took the write, but did not say what it wrote', status);
  try {
    const found = await (status === 303 && location !== null && payload?.kind !== 'linkage'
      ? readOne(call, session.upstream.boundary.follow(location, url))
      : readById(session, type, id, info));
    if (!found) throw new Error('The upstream does not have it.');
    return found;
  } catch (error) {
    // A redirect elsewhere, such as to a login page, does not prove that anything was written.
    const collection = /([^/]+)\/\{id\}/.exec(type.item)?.[1];
    if (status === 303 && !location?.includes(`/${collection}/`)) throw error;
    const message = `The write succeeded, but ${type.type} ${id} cannot be read back: ${(error as Error).message}`;
    throw gatewayError('WRITTEN', message, { id });
  }
}
