// Computes resource versions, and checks a request's preconditions against them.

import {
  type Conditions,
  digest,
  type FailedCondition,
  failedOnRead,
  failedOnResource,
  hasConditions,
  unchangedTag,
} from './conditions.js';
import { refuse } from './errors.js';
import type { Exchange } from './exchange.js';
import { type ApiReply, emptyReply } from './http.js';
import { showFields } from './model/shown.js';
import type { Field, ResourceType } from './model/types.js';

/** A type with no version field uses a hash of its attributes. */
async function versionOf({ context }: Exchange, type: ResourceType, source: unknown): Promise<string> {
  if (type.version) return String(await type.version.resolve(source, context));
  return digest(JSON.stringify(await showFields([...type.attributes.values()], source, context)));
}

/** Undefined if hashing would call a resolver that the fieldset excludes. The ETag then never satisfies `If-Match`. */
export async function shownVersionOf(
  exchange: Exchange,
  type: ResourceType,
  source: unknown,
): Promise<string | undefined> {
  const fieldset = type.version ? undefined : exchange.query.fieldsets.get(type);
  const isStored = ({ definition, leafType }: Field): boolean => {
    const member = Object.getOwnPropertyDescriptor(source, definition.name);
    return (
      !definition.resolve &&
      leafType !== undefined &&
      member !== undefined &&
      'value' in member &&
      Object(member.value) !== member.value
    );
  };
  if (!fieldset) return versionOf(exchange, type, source);
  const isKnown = [...type.attributes.values()].every((field) => fieldset.has(field.name) || isStored(field));
  return isKnown ? versionOf(exchange, type, source).catch(() => undefined) : undefined;
}

export function conditionalReply(reply: ApiReply, conditions: Conditions): ApiReply {
  const { etag } = reply.headers;
  if (!etag || !hasConditions(conditions)) return reply;
  assertHeld(failedOnRead(conditions, etag));
  const held = unchangedTag(conditions, etag);
  return held ? emptyReply(304, { etag: held }) : reply;
}

export async function assertConditions(
  exchange: Exchange,
  type: ResourceType,
  source: unknown,
  conditions: Conditions = {},
): Promise<void> {
  if (hasConditions(conditions)) assertHeld(failedOnResource(conditions, await versionOf(exchange, type, source)));
}

function assertHeld(failed: FailedCondition | undefined): void {
  if (failed) throw refuse(412, failed.message, { code: 'VERSION_MISMATCH', header: failed.header });
}
