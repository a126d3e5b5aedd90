// Validates the shape of a request document, and reads its resource objects and linkage.

import { apiError, badDocument, type PointerPath } from '../errors.js';
import { isObject, type JsonObject } from '../model/input.js';
import type { Relationship, ResourceType } from '../model/types.js';
import { quote } from '../suggest.js';

/** A value in a request document, and its path. */
export interface Part {
  readonly value: unknown;
  readonly at: PointerPath;
}

export interface IdentifierInput {
  readonly id: string;
  readonly meta: JsonObject;
  readonly at: PointerPath;
}

export interface ResourceInput {
  readonly object: JsonObject;
  readonly attributes: JsonObject;
  readonly relationships: JsonObject;
  readonly at: PointerPath;
}

/** Maps each `lid` in a request to the id of the resource that was created for it. */
export class LocalIds {
  private readonly ids = new Map<string, string>();

  assertUnused(type: ResourceType, lid: string, at: PointerPath): void {
    if (this.ids.has(`${type.name} ${lid}`))
      throw badDocument([...at, 'lid'], `The lid "${quote(lid)}" is already in use`);
  }

  add(type: ResourceType, lid: string, id: string): void {
    this.ids.set(`${type.name} ${lid}`, id);
  }

  /** Resolves an object's `id` or `lid` to an id. */
  idIn(object: JsonObject, type: ResourceType, at: PointerPath): string {
    const [id, lid] = [textIn(object, 'id', at), textIn(object, 'lid', at)];
    const found = id ?? (lid === undefined ? undefined : this.ids.get(`${type.name} ${lid}`));
    if (found !== undefined) return found;
    throw lid === undefined
      ? badDocument(at, 'The member "id" is missing')
      : badDocument([...at, 'lid'], `No earlier operation added ${type.name} with the lid "${quote(lid)}"`);
  }
}

export function objectIn({ value, at }: Part, what: string): JsonObject {
  if (isObject(value)) return value;
  throw badDocument(at, `Expected ${what}, but found ${value === undefined ? 'nothing' : quote(value)}`);
}

/** The `data` member of a document, an operation or a relationship object. */
export function dataOf(part: Part): Part {
  const { data } = objectIn(part, 'an object with a "data" member');
  if (data === undefined) throw badDocument(part.at, 'The member "data" is missing');
  return { value: data, at: [...part.at, 'data'] };
}

/** Some clients send ids as numbers, and null for an id that is not assigned yet. */
export function textIn(object: JsonObject, name: string, at: PointerPath): string | undefined {
  const value = object[name];
  if (value == null) return undefined;
  if (typeof value === 'string' || (name === 'id' && Number.isInteger(value))) return String(value);
  throw badDocument([...at, name], `The member "${name}" must be a string, not ${quote(value)}`);
}

export function typeIn(object: JsonObject, at: PointerPath): string {
  const name = textIn(object, 'type', at);
  if (name === undefined) throw badDocument(at, 'The member "type" is missing');
  return name;
}

function typedObject(part: Part, type: ResourceType, what: string): JsonObject {
  const object = objectIn(part, what);
  const name = typeIn(object, part.at);
  if (name !== type.name)
    throw apiError(409, `The type here is "${type.name}", not "${quote(name)}"`, {
      code: 'TYPE_MISMATCH',
      pointer: [...part.at, 'type'],
    });
  return object;
}

function optionalObject(object: JsonObject, name: string, at: PointerPath): JsonObject {
  return object[name] === undefined
    ? {}
    : objectIn({ value: object[name], at: [...at, name] }, `"${name}" to be an object`);
}

export function readResourceObject(part: Part, type: ResourceType): ResourceInput {
  const { at } = part;
  const object = typedObject(part, type, 'a resource object');
  const attributes = optionalObject(object, 'attributes', at);
  const relationships = optionalObject(object, 'relationships', at);
  // Unknown members must be ignored, but ignoring a misplaced field would silently lose its value.
  const misplaced = Object.keys(object).find(
    (name) => type.attributes.has(name) || type.relationships.has(name) || type.create?.input[name],
  );
  if (misplaced && !(misplaced in attributes) && !(misplaced in relationships)) {
    const place = type.relationships.has(misplaced) ? 'relationships' : 'attributes';
    throw badDocument([...at, misplaced], `The field "${misplaced}" belongs inside "${place}"`);
  }
  return { object, attributes, relationships, at };
}

/** A to-one relationship has one identifier or none. */
export function readLinkage(
  { value, at }: Part,
  { name, target, toMany }: Relationship,
  localIds: LocalIds,
): IdentifierInput[] {
  const identifier = (part: Part): IdentifierInput => {
    const object = typedObject(part, target, 'a resource identifier');
    const meta = object.meta === null ? {} : optionalObject(object, 'meta', part.at);
    return { id: localIds.idIn(object, target, part.at), meta, at: part.at };
  };
  if (Array.isArray(value) !== toMany) {
    const expected = toMany ? 'an array of resource identifiers' : 'one resource identifier, or null';
    throw badDocument(at, `The relationship ${name} takes ${expected}`);
  }
  if (!Array.isArray(value)) return value === null ? [] : [identifier({ value, at })];
  return value.map((item, index) => identifier({ value: item, at: [...at, index] }));
}
