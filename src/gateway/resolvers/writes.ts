// The resolver of mutations. A write is sent once, so it carries no `include` or `fields[…]` that could be refused.

import querystring from 'node:querystring';
import { getNamedType, isNonNullType } from 'graphql';
import { gatewayError, malformed, Refusal } from '../errors.js';
import type { Result, Root } from '../model/types.js';
import { primaryOf, type Reached } from '../upstream/session.js';
import type { UpstreamAnswer } from '../upstream/upstream.js';
import { typeAmong } from './members.js';
import { onlyOf, readById, readOne } from './reads.js';
import { type FieldCall, pathUrlOf, requestOf } from './requests.js';
import { fromUpstream, linkageOf, toUpstream, upstreamResourceOf, type Values } from './values.js';

function bodyOf({ endpoint: { payload, method }, args, info: { schema } }: FieldCall<Root>): unknown {
  const value = payload && args[payload.argument.name];
  if (payload?.kind === 'json') return toUpstream(schema, payload.argument.type, value);
  if (payload?.kind === 'linkage') {
    if (value === undefined)
      throw gatewayError('BAD_USER_INPUT', `Give ${payload.argument.name}, or null for no member.`);
    return { data: linkageOf(payload.type, payload.toMany, value) };
  }
  const id = method !== 'POST' && args.id != null && { id: args.id };
  return payload && { data: upstreamResourceOf(schema, payload, { ...(value as Values), ...id }) };
}

export async function resolveWrite(call: FieldCall<Root>): Promise<unknown> {
  const { session, endpoint, args, info } = call;
  const { method, path, result, field, payload, isAsync } = endpoint;
  const { url } = requestOf(call, pathUrlOf(call, path));
  const answer = await session
    .write(method, url, { body: bodyOf(call), isAnyJson: !result })
    .catch((error: unknown) => {
      const resource = (payload?.kind === 'resource' && payload.resource) || result?.targets[0];
      throw error instanceof Refusal ? new Refusal(error.status, error.objects, error.retryAfter, resource) : error;
    });
  if (answer.status === 202 && !isAsync)
    throw gatewayError('ACCEPTED', 'The upstream accepted the write, but has not finished it.', { status: 202 });
  if (result) return writtenResources(call, result, answer);
  const { name } = getNamedType(field.type);
  if (name === 'Boolean') return true;
  const givesId = /^(ID|String|Int)$/.test(name) || (method === 'DELETE' && name === 'JSON' && !answer.document?.meta);
  return givesId ? writtenId(call, answer) : (fromUpstream(info.schema, field.type, answer.document) ?? args.id);
}

/** The last segment of the answer's `Location`. */
function idInLocation({ location, url }: UpstreamAnswer): string | undefined {
  const segment =
    location !== null && URL.canParse(location, url.href) && /([^/]+)\/?$/.exec(new URL(location, url).pathname)?.[1];
  return segment ? querystring.unescape(segment) : undefined;
}

function writtenId({ endpoint: { payload }, args }: FieldCall<Root>, answer: UpstreamAnswer): string | undefined {
  const input = payload?.kind === 'resource' ? (args[payload.argument.name] as Values | undefined) : undefined;
  const created = answer.status === 201 || answer.status === 303 ? idInLocation(answer) : undefined;
  const sent = (answer.document?.data as Values | undefined)?.id;
  const id =
    input?.id ??
    (payload?.kind === 'linkage' ? args.id : undefined) ??
    created ??
    args.id ??
    sent ??
    idInLocation(answer);
  return id === undefined ? undefined : String(id);
}

/** What the answer lacks is fetched afterwards. If that fails, the error still says that the write succeeded. */
async function writtenResources(
  call: FieldCall<Root>,
  { targets, toMany }: Result,
  answer: UpstreamAnswer,
): Promise<unknown> {
  const { session, endpoint, info } = call;
  // The answer to a write of a relationship has its members, not its owner.
  const hasData = answer.document.data && endpoint.payload?.kind !== 'linkage';
  const fetched = session.indexed(answer);
  if (toMany) {
    if (!answer.document.data) throw gatewayError('WRITTEN', 'The write succeeded, but its answer has no resources.');
    for (const { resource } of primaryOf(fetched)) typeAmong(targets, resource);
    return session.count(primaryOf(fetched));
  }
  const sent = hasData ? onlyOf(targets, fetched) : null;
  const type = sent ? typeAmong(targets, sent.resource) : targets[0];
  if (sent && !(session.conventions.fieldsets === 'REQUIRED' && type?.isReadById)) return sent;

  const id = sent?.resource.id ?? writtenId(call, answer);
  const isOptional = !isNonNullType(endpoint.field.type);
  if (isOptional && endpoint.method === 'DELETE' && !endpoint.payload) return null;
  if (id === undefined || !type) throw malformed('it took the write, but did not say what it created', answer.status);
  async function readBack(resourceType: NonNullable<typeof type>): Promise<Reached> {
    const { location, status, url } = answer;
    const found = await (status === 303 && location !== null
      ? readOne(call, session.upstream.boundary.follow(location, url))
      : readById(session, resourceType, id, info));
    if (!found) throw new Error('The upstream does not have it.');
    return found;
  }
  return readBack(type).catch((error: Error) => {
    throw gatewayError('WRITTEN', `The write succeeded, but ${type.type} ${id} cannot be read back: ${error.message}`, {
      id,
    });
  });
}
