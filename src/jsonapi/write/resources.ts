// Creates, updates and deletes resources and relationships, by calling the schema's mutations.

import { isRequiredInputField } from 'graphql';
import type { Conditions } from '../conditions.js';
import { apiError, type PointerPath } from '../errors.js';
import { assertConditions } from '../etag.js';
import { InputReader, parseId } from '../model/input.js';
import type { Mutation, Relationship, ResourceType } from '../model/types.js';
import { find } from '../read/documents.js';
import { edgesOf, idOf } from '../read/linkage.js';
import {
  type IdentifierInput,
  type Part,
  type ResourceInput,
  readLinkage,
  readResourceObject,
  textIn,
} from '../request/document.js';
import { quote } from '../suggest.js';
import { type Changes, checkReadOnly, readChanges, takesIds, withoutUnchanged, withStoredValues } from './changes.js';
import { checkMeta, inputFor, locator } from './input.js';
import { reassignMembers, writableInverse, writeMeta } from './members.js';
import { authorise, type WriteState } from './mutation-runner.js';
import { assertNotStale, assertViewsAgree } from './views.js';

interface WriteTarget {
  readonly type: ResourceType;
  readonly id: string;
  readonly conditions?: Conditions;
  /** The operation that names it, in a batch. */
  readonly at?: PointerPath;
}

export type LinkageOperation = 'add' | 'update' | 'remove';

/** This function and the updates below return the resource as it is after the write. */
export async function createResource(
  state: WriteState,
  type: ResourceType,
  data: Part,
  at?: PointerPath,
): Promise<unknown> {
  const { context, runner, model, localIds } = state;
  const create = authorise(state, type.create, `Creating ${type.name}`, at);
  const resource = readResourceObject(data, type);
  const chosenId = await clientIdIn(state, type, create, resource);
  const lid = textIn(resource.object, 'lid', data.at);
  if (lid !== undefined) localIds.assertUnused(type, lid, data.at);

  const reader = new InputReader(model.schema);
  const changes = readChanges(state, type, create, resource, reader);
  await checkReadOnly(state, type, undefined, changes, reader);
  checkMeta(state, changes, reader);
  const input = inputFor(state, type, create, changes, reader);
  const byMembers = changes.relationships.filter(
    ({ relationship, wanted }) => !takesIds(create, relationship) && wanted.length > 0,
  );
  // Check first, as without a transaction a later error would leave the new resource behind.
  for (const change of byMembers) await writableInverse(state, type, change);
  const source = await runner.run(state, create, { id: chosenId, input }, locator(type, changes));
  if (source == null) throw apiError(422, `${create.field.name} created nothing`, { pointer: data.at });
  const id = await idOf(type, source, context);
  if (lid !== undefined) localIds.add(type, lid, id);

  for (const change of byMembers) await reassignMembers(state, type, source, change);
  return withMeta(state, type, byMembers.length > 0 ? await find(state, type, id) : source, changes);
}

/** The id that the client chose for a new resource (JSON:API 1.1, "Client-Generated IDs"). */
async function clientIdIn(
  state: WriteState,
  type: ResourceType,
  { clientId }: Mutation,
  { object, at }: ResourceInput,
): Promise<string | undefined> {
  const { name } = type;
  const id = textIn(object, 'id', at);
  const source = { pointer: [...at, 'id'] };
  if (!id) {
    if (clientId && isRequiredInputField(clientId)) throw apiError(422, `New ${name} need an "id".`, source);
    return undefined;
  }
  if (!clientId) throw apiError(403, 'Ids are given out by the server. Leave "id" out, or use "lid".', source);
  if (parseId(clientId.type, id) === undefined) throw apiError(422, `${name} cannot have the id ${quote(id)}`, source);
  // Many lookups throw for an unknown id. The mutation then decides whether the id is free.
  if (await find(state, type, id).catch(() => undefined))
    throw apiError(409, `A resource of type ${name} already has the id ${quote(id)}`, source);
  return id;
}

export async function updateResource(state: WriteState, target: WriteTarget, data: Part): Promise<unknown> {
  const { type, id, at } = target;
  const update = authorise(state, type.update, `Updating ${type.name}`, at);
  const resource = readResourceObject(data, type);
  const named = state.localIds.idIn(resource.object, type, data.at);
  if (named !== id)
    throw apiError(409, `The id here is "${quote(id)}", not "${quote(named)}"`, {
      code: 'ID_MISMATCH',
      pointer: [...data.at, 'id'],
    });

  const source = await findMatching(state, target);
  const reader = new InputReader(state.model.schema);
  return apply(state, target, update, source, readChanges(state, type, update, resource, reader), reader);
}

export async function updateRelationship(
  state: WriteState,
  target: WriteTarget,
  relationship: Relationship,
  operation: LinkageOperation,
  data: Part,
): Promise<unknown> {
  const update = authorise(state, target.type.update, `Updating ${target.type.name}`, target.at);
  if (!relationship.toMany && operation !== 'update') {
    throw apiError(403, `${relationship.name} is a to-one relationship, which can only be replaced`, {
      pointer: target.at,
    });
  }
  const sent = readLinkage(data, relationship, state.localIds);
  const source = await findMatching(state, target);

  const sentIds = new Set(sent.map(({ id }) => id));
  const others = (await edgesOf(relationship, source, state.context))
    .filter(({ id }) => !sentIds.has(id))
    .map(({ id }): IdentifierInput => ({ id, meta: {}, at: data.at }));
  const wanted = { add: [...others, ...sent], update: sent, remove: others }[operation];
  const changes = { attributes: [], relationships: [{ relationship, wanted, at: data.at }], at: data.at };
  return apply(state, target, update, source, changes, new InputReader(state.model.schema));
}

/** Runs a mutation that takes only an id, which is a deletion or an action, and returns its result. */
export async function runOnResource(
  state: WriteState,
  target: WriteTarget,
  mutation: Mutation | undefined,
): Promise<unknown> {
  const { type, id, at } = target;
  const allowed = authorise(state, mutation, `Deleting ${type.name}`, at);
  await findMatching(state, target);
  return state.runner.run(state, allowed, { id }, () => ({ pointer: at }));
}

async function findMatching(state: WriteState, { type, id, conditions, at }: WriteTarget): Promise<unknown> {
  const source = await find(state, type, id, at);
  await assertConditions(state, type, source, conditions);
  return source;
}

async function apply(
  state: WriteState,
  { type, id }: WriteTarget,
  update: Mutation,
  source: unknown,
  requested: Changes,
  reader: InputReader,
): Promise<unknown> {
  await checkReadOnly(state, type, source, requested, reader);
  checkMeta(state, requested, reader);
  const changes = await withoutUnchanged(state, type, source, requested);
  const input = inputFor(state, type, update, await withStoredValues(state, type, update, source, changes), reader);
  await assertNotStale(state, type, source, requested, changes);
  for (const change of changes.relationships) {
    if (!takesIds(update, change.relationship)) await reassignMembers(state, type, source, change);
  }
  const updated = await state.runner.run(state, update, { id, input }, locator(type, changes));
  if (update.resultType && updated == null)
    throw apiError(422, `${update.field.name} updated nothing`, { pointer: requested.at });
  const result = await withMeta(state, type, update.resultType ? updated : await find(state, type, id), changes);
  await assertViewsAgree(state, type, result, changes);
  return result;
}

async function withMeta(
  state: WriteState,
  type: ResourceType,
  source: unknown,
  { relationships }: Changes,
): Promise<unknown> {
  let isStale = false;
  for (const change of relationships) isStale = (await writeMeta(state, source, change)) || isStale;
  return isStale ? find(state, type, await idOf(type, source, state.context)) : source;
}
