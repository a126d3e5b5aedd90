// Writes a relationship through its members' mutations, if the owner's mutation does not take it.

import { isNonNullType } from 'graphql';
import { type Locate, type PointerPath, refuse } from '../errors.js';
import { InputReader } from '../model/input.js';
import type { Mutation, Relationship, ResourceType } from '../model/types.js';
import { find } from '../read/documents.js';
import { edgesOf, idOf } from '../read/linkage.js';
import type { SentIdentifier } from '../request/document.js';
import { hasSameMeta, metaIn, type RelationshipChange, takesIds, withStoredValues } from './changes.js';
import { inputFor, metaInput, metaLocator } from './input.js';
import { permitted, type Writing } from './steps.js';

/** The members' to-one inverse relationship. Throws 403 if there is none. */
export async function wayBack(
  writing: Writing,
  type: ResourceType,
  { relationship, wanted, at }: RelationshipChange,
): Promise<Relationship> {
  const { name, target, toMany, through } = relationship;
  const back = target.relationships.get(relationship.inverse ?? '');
  if (toMany && !through && back && !back.toMany) return back;
  if (target.one) for (const identifier of wanted) await find(writing, target, identifier.id, identifier.at);
  throw refuse(
    403,
    `The relationship ${name} of ${type.name} cannot be changed. Delete the resource and create another.`,
    { pointer: at },
  );
}

/**
 * Adds a member by setting its inverse to the owner. Removes one by setting it to null, or deletes it if that is
 * non-null.
 */
export async function moveMembers(
  writing: Writing,
  type: ResourceType,
  owner: unknown,
  change: RelationshipChange,
): Promise<void> {
  const { context, steps } = writing;
  const { relationship, wanted, at } = change;
  const { name, target } = relationship;
  const back = await wayBack(writing, type, change);
  const repoint = target.update && takesIds(target.update, back) ? target.update : undefined;
  const point = async (
    update: Mutation,
    id: string,
    owners: SentIdentifier[],
    pointer: PointerPath,
  ): Promise<unknown> => {
    const change = {
      attributes: [],
      relationships: [{ relationship: back, wanted: owners, at: pointer }],
      at: pointer,
    };
    const whole = await withStoredValues(writing, target, update, await find(writing, target, id, pointer), change);
    const input = inputFor(writing, target, update, whole, new InputReader(writing.model.schema));
    return steps.run(writing, update, { id, input }, () => ({ pointer }));
  };
  const current = (await edgesOf(relationship, owner, context)).map(({ id }) => id);

  for (const { id, at: pointer } of wanted.filter((each) => !current.includes(each.id))) {
    await find(writing, target, id, pointer);
    if (!repoint)
      throw refuse(403, `${target.name} cannot move to another ${back.name}. Create a new one instead.`, { pointer });
    await point(repoint, id, [{ id: await idOf(type, owner, context), meta: {}, at: pointer }], pointer);
  }
  for (const id of current.filter((each) => !wanted.some((identifier) => identifier.id === each))) {
    const locate: Locate = () => ({ pointer: at });
    const what = `Removing from ${name}`;
    if (isNonNullType(back.field.definition.type))
      await steps.run(writing, permitted(writing, target.delete, what, at), { id }, locate);
    else await point(permitted(writing, repoint, what, at), id, [], at);
  }
}

/** Writes each identifier's `meta`, if it has any, to its join resource. */
export async function writeMeta(
  writing: Writing,
  owner: unknown,
  { relationship, wanted }: RelationshipChange,
): Promise<boolean> {
  const { context, steps, model } = writing;
  const between = relationship.through?.first.target;
  if (!between || !wanted.some((identifier) => metaIn(relationship, identifier).length > 0)) return false;
  const edges = new Map((await edgesOf(relationship, owner, context)).map((edge) => [edge.id, edge]));

  for (const identifier of new Map(wanted.map((each) => [each.id, each])).values()) {
    const edge = edges.get(identifier.id);
    if (!edge || hasSameMeta(relationship, identifier, edge)) continue;
    const update = permitted(writing, between.update, 'Changing this meta', identifier.at);
    const input = metaInput(relationship, identifier, new InputReader(model.schema));
    await steps.run(writing, update, { id: await idOf(between, edge.holder, context), input }, metaLocator(identifier));
  }
  return true;
}
