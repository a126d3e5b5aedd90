// Builds the bodies of the typed client's writes.

import type { IdentifierObject, OperationObject, RelationshipObject, ResourceObject } from './document.js';
import { TARGETS } from './generated/resources.js';
import type { Operation } from './types.js';

type AnyMember = string | Omit<IdentifierObject, 'type'>;

export function linkageOf(type: string, relationship: string, members: unknown): RelationshipObject['data'] {
  const identifier = (member: AnyMember): IdentifierObject => {
    const { id, lid, meta } = typeof member === 'string' ? { id: member, lid: undefined, meta: undefined } : member;
    return { type: TARGETS[type]?.[relationship] ?? relationship, id, lid, meta };
  };
  return Array.isArray(members) ? members.map(identifier) : members === null ? null : identifier(members as AnyMember);
}

/** Splits flat values into attributes and relationships. */
export function resourceObjectOf(identity: IdentifierObject, values: object): ResourceObject {
  const { type } = identity;
  const entries = Object.entries(values).filter(
    ([name, value]) => value !== undefined && name !== 'type' && name !== 'id',
  );
  const isRelationship = (name: string): boolean => Object.hasOwn(TARGETS[type] ?? {}, name);
  return {
    ...identity,
    attributes: Object.fromEntries(entries.filter(([name]) => !isRelationship(name))),
    relationships: Object.fromEntries(
      entries
        .filter(([name]) => isRelationship(name))
        .map(([name, value]) => [name, { data: linkageOf(type, name, value) }]),
    ),
  };
}

export function operationObjectOf(operation: Operation): OperationObject {
  const { op, type } = operation;
  const { id, lid } = operation as Pick<IdentifierObject, 'id' | 'lid'>;
  if ('values' in operation) return { op, data: resourceObjectOf({ type, id, lid }, operation.values) };
  if (!operation.relationship) return { op, ref: { type, id, lid } };
  const { relationship, members } = operation;
  return { op, ref: { type, id, lid, relationship }, data: linkageOf(type, relationship, members) };
}
