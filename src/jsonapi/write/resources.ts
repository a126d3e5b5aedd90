// Creates, updates and deletes resources and relationships, by calling the schema's mutations.

import { isRequiredInputField } from 'graphql';
import type { Conditions } from '../conditions.js';
import { type PointerPath, refuse } from '../errors.js';
import { assertConditions } from '../etag.js';
import { InputReader, idAs } from '../model/input.js';
import type { Mutation, Relationship, ResourceType } from '../model/types.js';
import { find } from '../read/documents.js';
import { edgesOf, idOf } from '../read/linkage.js';
import {
  type Part,
  readLinkage,
  readResourceObject,
  type SentIdentifier,
  type SentResource,
  textIn,
} from '../request/document.js';
import { show } from '../suggest.js';
import { type Changes, checkReadOnly, readChanges, takesIds, withoutEchoes, withStoredValues } from './changes.js';
import { checkMeta, inputFor, locator } from './input.js';
import { moveMembers, wayBack, writeMeta } from './members.js';
import { permitted, type Writing } from './steps.js';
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
  writing: Writing,
  type: ResourceType,
  data: Part,
  at?: PointerPath,
): Promise<unknown> {
  const { context, steps, model, localIds } = writing;
  const create = permitted(writing, type.create, `Creating ${type.name}`, at);
  const resource = readResourceObject(data, type);
  const chosenId = await clientIdIn(writing, type, create, resource);
  const lid = textIn(resource.object, 'lid', data.at);
  if (lid !== undefined) localIds.assertUnused(type, lid, data.at);

  const reader = new InputReader(model.schema);
  const changes = readChanges(writing, type, create, resource, reader);
  await checkReadOnly(writing, type, undefined, changes, reader);
  checkMeta(writing, changes, reader);
  const input = inputFor(writing, type, create, changes, reader);
  const byMembers = changes.relationships.filter(
    ({ relationship, wanted }) => !takesIds(create, relationship) && wanted.length > 0,
  );
  // Check first, as without a transaction a later error would leave the new resource behind.
  for (const change of byMembers) await wayBack(writing, type, change);
  const source = await steps.run(writing, create, { id: chosenId, input }, locator(type, changes));
  if (source == null) throw refuse(422, `${create.field.name} created nothing`, { pointer: data.at });
  const id = await idOf(type, source, context);
  if (lid !== undefined) localIds.add(type, lid, id);

  for (const change of byMembers) await moveMembers(writing, type, source, change);
  return withMeta(writing, type, byMembers.length > 0 ? await find(writing, type, id) : source, changes);
}

/** The id that the client chose for a new resource (JSON:API 1.1, "Client-Generated IDs"). */
async function clientIdIn(
  writing: Writing,
  type: ResourceType,
  { clientId }: Mutation,
  { object, at }: SentResource,
): Promise<string | undefined> {
  const { name } = type;
  const id = textIn(object, 'id', at);
  const source = { pointer: [...at, 'id'] };
  if (!id) {
    if (clientId && isRequiredInputField(clientId)) throw refuse(422, `New ${name} need an "id".`, source);
    return undefined;
  }
  if (!clientId) throw refuse(403, 'Ids are given out by the server. Leave "id" out, or use "lid".', source);
  if (idAs(clientId.type, id) === undefined) throw refuse(422, `${name} cannot have the id ${show(id)}`, source);
  // Many lookups throw for an unknown id. The mutation then decides whether the id is free.
  if (await find(writing, type, id).catch(() => undefined))
    throw refuse(409, `A resource of type ${name} already has the id ${show(id)}`, source);
  return id;
}

export async function updateResource(writing: Writing, target: WriteTarget, data: Part): Promise<unknown> {
  const { type, id, at } = target;
  const update = permitted(writing, type.update, `Updating ${type.name}`, at);
  const resource = readResourceObject(data, type);
  const named = writing.localIds.idIn(resource.object, type, data.at);
  if (named !== id)
    throw refuse(409, `The id here is "${show(id)}", not "${show(named)}"`, {
      code: 'ID_MISMATCH',
      pointer: [...data.at, 'id'],
    });

  const source = await findMatching(writing, target);
  const reader = new InputReader(writing.model.schema);
  return apply(writing, target, update, source, readChanges(writing, type, update, resource, reader), reader);
}

export async function updateRelationship(
  writing: Writing,
  target: WriteTarget,
  relationship: Relationship,
  operation: LinkageOperation,
  data: Part,
): Promise<unknown> {
  const update = permitted(writing, target.type.update, `Updating ${target.type.name}`, target.at);
  if (!relationship.toMany && operation !== 'update') {
    throw refuse(403, `${relationship.name} is a to-one relationship, which can only be replaced`, {
      pointer: target.at,
    });
  }
  const given = readLinkage(data, relationship, writing.localIds);
  const source = await findMatching(writing, target);

  const givenIds = new Set(given.map(({ id }) => id));
  const others = (await edgesOf(relationship, source, writing.context))
    .filter(({ id }) => !givenIds.has(id))
    .map(({ id }): SentIdentifier => ({ id, meta: {}, at: data.at }));
  const wanted = { add: [...others, ...given], update: given, remove: others }[operation];
  const changes = { attributes: [], relationships: [{ relationship, wanted, at: data.at }], at: data.at };
  return apply(writing, target, update, source, changes, new InputReader(writing.model.schema));
}

/** Runs a mutation that takes only an id, which is a deletion or an action, and returns its result. */
export async function runOnResource(
  writing: Writing,
  target: WriteTarget,
  mutation: Mutation | undefined,
): Promise<unknown> {
  const { type, id, at } = target;
  const allowed = permitted(writing, mutation, `Deleting ${type.name}`, at);
  await findMatching(writing, target);
  return writing.steps.run(writing, allowed, { id }, () => ({ pointer: at }));
}

async function findMatching(writing: Writing, { type, id, conditions, at }: WriteTarget): Promise<unknown> {
  const source = await find(writing, type, id, at);
  await assertConditions(writing, type, source, conditions);
  return source;
}

async function apply(
  writing: Writing,
  { type, id }: WriteTarget,
  update: Mutation,
  source: unknown,
  asked: Changes,
  reader: InputReader,
): Promise<unknown> {
  await checkReadOnly(writing, type, source, asked, reader);
  checkMeta(writing, asked, reader);
  const changes = await withoutEchoes(writing, type, source, asked);
  const input = inputFor(writing, type, update, await withStoredValues(writing, type, update, source, changes), reader);
  await assertNotStale(writing, type, source, asked, changes);
  for (const change of changes.relationships) {
    if (!takesIds(update, change.relationship)) await moveMembers(writing, type, source, change);
  }
  const updated = await writing.steps.run(writing, update, { id, input }, locator(type, changes));
  if (update.resultType && updated == null)
    throw refuse(422, `${update.field.name} updated nothing`, { pointer: asked.at });
  const result = await withMeta(writing, type, update.resultType ? updated : await find(writing, type, id), changes);
  await assertViewsAgree(writing, type, result, changes);
  return result;
}

async function withMeta(
  writing: Writing,
  type: ResourceType,
  source: unknown,
  { relationships }: Changes,
): Promise<unknown> {
  let isStale = false;
  for (const change of relationships) isStale = (await writeMeta(writing, source, change)) || isStale;
  return isStale ? find(writing, type, await idOf(type, source, writing.context)) : source;
}
