// Writes a relationship through its members' mutations, if the owner's mutation does not take it.

import { isNonNullType } from 'graphql';
import { apiError, type Locate, type PointerPath } from '../errors.js';
import { InputReader } from '../model/input.js';
import type { Mutation, Relationship, ResourceType } from '../model/types.js';
import { find } from '../read/documents.js';
import { edgesOf, idOf } from '../read/linkage.js';
import type { IdentifierInput } from '../request/document.js';
import { hasSameMeta, metaIn, type RelationshipChange, takesIds, withStoredValues } from './changes.js';
import { inputFor, metaInput, metaLocator } from './input.js';
import { authorise, type WriteState } from './mutation-runner.js';

/** The members' to-one inverse relationship. Throws 403 if there is none. */
export async function writableInverse(
  state: WriteState,
  type: ResourceType,
  { relationship, wanted, at }: RelationshipChange,
): Promise<Relationship> {
  const { name, target, toMany, through } = relationship;
  const inverse = target.relationships.get(relationship.inverse ?? '');
  if (toMany && !through && inverse && !inverse.toMany) return inverse;
  if (target.one) for (const identifier of wanted) await find(state, target, identifier.id, identifier.at);
  throw apiError(
    403,
    `The relationship ${name} of ${type.name} cannot be changed. Delete the resource and create another.`,
    { pointer: at },
  );
}

/**
 * Adds a member by setting its inverse to the owner, and removes one by setting its inverse to null. If the inverse is
 * a non-null field, the member is deleted instead.
 */
export async function reassignMembers(
  state: WriteState,
  type: ResourceType,
  owner: unknown,
  change: RelationshipChange,
): Promise<void> {
  const { context, runner } = state;
  const { relationship, wanted, at } = change;
  const { name, target } = relationship;
  const inverse = await writableInverse(state, type, change);
  const updateInverse = target.update && takesIds(target.update, inverse) ? target.update : undefined;
  const setInverse = async (
    update: Mutation,
    id: string,
    owners: IdentifierInput[],
    pointer: PointerPath,
  ): Promise<unknown> => {
    const change = {
      attributes: [],
      relationships: [{ relationship: inverse, wanted: owners, at: pointer }],
      at: pointer,
    };
    const whole = await withStoredValues(state, target, update, await find(state, target, id, pointer), change);
    const input = inputFor(state, target, update, whole, new InputReader(state.model.schema));
    return runner.run(state, update, { id, input }, () => ({ pointer }));
  };
  const current = (await edgesOf(relationship, owner, context)).map(({ id }) => id);

  for (const { id, at: pointer } of wanted.filter((each) => !current.includes(each.id))) {
    await find(state, target, id, pointer);
    if (!updateInverse)
      throw apiError(403, `${target.name} cannot move to another ${inverse.name}. Create a new one instead.`, {
        pointer,
      });
    await setInverse(updateInverse, id, [{ id: await idOf(type, owner, context), meta: {}, at: pointer }], pointer);
  }
  for (const id of current.filter((each) => !wanted.some((identifier) => identifier.id === each))) {
    const locate: Locate = () => ({ pointer: at });
    const what = `Removing from ${name}`;
    if (isNonNullType(inverse.field.definition.type))
      await runner.run(state, authorise(state, target.delete, what, at), { id }, locate);
    else await setInverse(authorise(state, updateInverse, what, at), id, [], at);
  }
}

/** Writes each identifier's `meta`, if it has any, to its join resource. */
export async function writeMeta(
  state: WriteState,
  owner: unknown,
  { relationship, wanted }: RelationshipChange,
): Promise<boolean> {
  const { context, runner, model } = state;
  const join = relationship.through?.first.target;
  if (!join || !wanted.some((identifier) => metaIn(relationship, identifier).length > 0)) return false;
  const edges = new Map((await edgesOf(relationship, owner, context)).map((edge) => [edge.id, edge]));

  for (const identifier of new Map(wanted.map((each) => [each.id, each])).values()) {
    const edge = edges.get(identifier.id);
    if (!edge || hasSameMeta(relationship, identifier, edge)) continue;
    const update = authorise(state, join.update, 'Changing this meta', identifier.at);
    const input = metaInput(relationship, identifier, new InputReader(model.schema));
    await runner.run(state, update, { id: await idOf(join, edge.owner, context), input }, metaLocator(identifier));
  }
  return true;
}
