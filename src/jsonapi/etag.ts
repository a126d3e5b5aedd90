import { hash } from 'node:crypto';
import { refuse } from './errors.js';
import type { Exchange } from './exchange.js';
import { emptyReply, type Reply } from './http.js';
import { objectWriter } from './model/json.js';
import type { ResourceType } from './model/types.js';

function digest(content: string | Buffer): string {
  return hash('sha1', content, 'hex').slice(0, 20);
}

/** A type that keeps no version has a hash of its attributes stand in for one. */
export async function versionOf({ context }: Exchange, type: ResourceType, source: unknown): Promise<string> {
  if (type.version) return String(await type.version.resolve(source, context));
  return digest(await objectWriter([...type.attributes.values()])(source, context));
}

/** Weak tags count too, as proxies weaken the tags of what they compress. */
function tagsIn(header: string): string[] {
  return header.split(',').map((tag) => tag.trim().replace(/^(W\/)?"|"$/g, ''));
}

/** `"version-hash"` for a document about one resource, and `"hash"` for any other. */
export function etagOf(body: Buffer, version?: string): string {
  return `"${version === undefined ? '' : `${version}-`}${digest(body)}"`;
}

export function unlessUnchanged(reply: Reply, ifNoneMatch: string | undefined): Reply {
  const { etag } = reply.headers;
  if (!etag || !ifNoneMatch) return reply;
  return tagsIn(ifNoneMatch).some((tag) => tag === '*' || `"${tag}"` === etag)
    ? { ...emptyReply(304, { etag }), release: reply.release }
    : reply;
}

/** Compares versions only, so the tag may come from a response with any `include` or `fields`. */
export async function assertMatch(
  exchange: Exchange,
  type: ResourceType,
  source: unknown,
  ifMatch: string | undefined,
): Promise<void> {
  if (ifMatch === undefined) return;
  const version = await versionOf(exchange, type, source);
  if (tagsIn(ifMatch).some((tag) => tag === '*' || tag.replace(/-[^-]*$/, '') === version)) return;
  throw refuse(412, `The resource has changed since that ETag: its version is now ${version}`, {
    code: 'VERSION_MISMATCH',
    header: 'If-Match',
  });
}
