// Computes resource versions, and checks a request's preconditions against them.

import {
  type Conditions,
  type FailedCondition,
  failedOnRead,
  failedOnResource,
  hasConditions,
  shortHash,
  unchangedTag,
} from './conditions.js';
import { apiError } from './errors.js';
import { type ApiReply, emptyReply } from './http.js';
import { serialiseFields } from './model/serialise.js';
import type { Field, ResourceType } from './model/types.js';
import type { RequestState } from './request-state.js';

/** A type with no version field uses a hash of its attributes. */
async function versionOf({ context }: RequestState, type: ResourceType, source: unknown): Promise<string> {
  if (type.version) return String(await type.version.resolve(source, context));
  return shortHash(JSON.stringify(await serialiseFields([...type.attributes.values()], source, context)));
}

/** Undefined if hashing would call a resolver that the fieldset excludes. The ETag then never satisfies `If-Match`. */
export async function responseVersion(
  state: RequestState,
  type: ResourceType,
  source: unknown,
): Promise<string | undefined> {
  const fieldset = type.version ? undefined : state.query.fieldsets.get(type);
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
  if (!fieldset) return versionOf(state, type, source);
  const isKnown = [...type.attributes.values()].every((field) => fieldset.has(field.name) || isStored(field));
  return isKnown ? versionOf(state, type, source).catch(() => undefined) : undefined;
}

export function conditionalReply(reply: ApiReply, conditions: Conditions): ApiReply {
  const { etag } = reply.headers;
  if (!etag || !hasConditions(conditions)) return reply;
  throwIfFailed(failedOnRead(conditions, etag));
  const unchanged = unchangedTag(conditions, etag);
  return unchanged ? emptyReply(304, { etag: unchanged }) : reply;
}

export async function assertConditions(
  state: RequestState,
  type: ResourceType,
  source: unknown,
  conditions: Conditions = {},
): Promise<void> {
  if (hasConditions(conditions)) throwIfFailed(failedOnResource(conditions, await versionOf(state, type, source)));
}

function throwIfFailed(failed: FailedCondition | undefined): void {
  if (failed) throw apiError(412, failed.message, { code: 'VERSION_MISMATCH', header: failed.header });
}
