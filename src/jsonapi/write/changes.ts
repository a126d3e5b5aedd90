// Works out what a request's resource object changes, ignoring values that equal the stored ones.

import { isDeepStrictEqual } from 'node:util';
import { getNamedType, isNonNullType } from 'graphql';
import type { PointerPath } from '../errors.js';
import { type InputReader, isObject, membersOf } from '../model/input.js';
import type { Field, Mutation, Relationship, ResourceType } from '../model/types.js';
import { type Edge, edgesOf } from '../read/linkage.js';
import { dataOf, type IdentifierInput, type Part, type ResourceInput, readLinkage } from '../request/document.js';
import { unknownName } from '../suggest.js';
import type { WriteState } from './mutation-runner.js';

interface AttributeChange extends Part {
  readonly name: string;
}

export interface RelationshipChange {
  readonly relationship: Relationship;
  readonly wanted: readonly IdentifierInput[];
  readonly at: PointerPath;
}

export interface Changes {
  readonly attributes: readonly AttributeChange[];
  readonly relationships: readonly RelationshipChange[];
  /** Values for attributes that the mutation does not take. */
  readonly readOnly?: readonly AttributeChange[];
  /** The read-only version attribute, if the client sent it back. */
  readonly version?: unknown;
  readonly at: PointerPath;
}

/** Some clients echo these among the attributes. */
const IGNORED: ReadonlySet<string> = new Set(['id', 'type', 'links', 'meta']);

/** Whether a mutation's input takes a relationship, as an id or a list of ids. */
export function takesIds({ input }: Mutation, { name }: Relationship): boolean {
  return getNamedType(input[name]?.type)?.name === 'ID';
}

/** The fields of a mutation's input that a document sets as attributes. */
export function writableAttributes(type: ResourceType, { input }: Mutation): string[] {
  return Object.keys(input).filter((name) => !type.relationships.has(name));
}

/** Reads the changes in a resource object, and records an error for each unknown field. */
export function readChanges(
  state: WriteState,
  type: ResourceType,
  mutation: Mutation,
  resource: ResourceInput,
  reader: InputReader,
): Changes {
  const writable = writableAttributes(type, mutation);
  const readOnly: AttributeChange[] = [];
  const attributes = membersOf(resource.attributes).flatMap(([name, value]) => {
    const at = [...resource.at, 'attributes', name];
    if (writable.includes(name)) return [{ name, value, at }];
    if (type.attributes.has(name)) readOnly.push({ name, value, at });
    if (type.attributes.has(name) || IGNORED.has(name)) return [];
    if (type.relationships.has(name))
      reader.addError(at, `"${name}" is a relationship of ${type.name}, not an attribute.`);
    else if (!type.create?.input[name])
      reader.addError(at, unknownName('attribute', name, type.name, new Set([...writable, ...type.attributes.keys()])));
    else if (value !== null) reader.addError(at, `"${name}" can only be given when the resource is created.`);
    return [];
  });

  const relationships = membersOf(resource.relationships).flatMap(([name, value]) => {
    const at = [...resource.at, 'relationships', name];
    const relationship = type.relationships.get(name);
    if (!relationship)
      return reader.addError(at, unknownName('relationship', name, type.name, type.relationships.keys())) ?? [];
    const data = dataOf({ value, at });
    return [{ relationship, wanted: readLinkage(data, relationship, state.localIds), at: data.at }];
  });
  return {
    attributes,
    relationships,
    readOnly,
    version: type.version && resource.attributes[type.version.name],
    at: resource.at,
  };
}

/** The members of an identifier's `meta` that its relationship stores. */
export function metaIn({ through }: Relationship, { meta }: IdentifierInput): [string, unknown][] {
  return membersOf(meta).filter(([name]) => through?.meta.some((field) => field.name === name));
}

export function hasSameMeta(relationship: Relationship, identifier: IdentifierInput, edge: Edge): boolean {
  const stored: Record<string, unknown> = JSON.parse(JSON.stringify(edge.meta ?? {}));
  return metaIn(relationship, identifier).every(([name, value]) => isDeepStrictEqual(value, stored[name]));
}

export async function relationshipMatches(
  { context }: WriteState,
  source: unknown,
  change: RelationshipChange,
): Promise<boolean> {
  const { relationship, wanted } = change;
  const edges = new Map((await edgesOf(relationship, source, context)).map((edge) => [edge.id, edge]));
  return (
    new Set(wanted.map(({ id }) => id)).size === edges.size &&
    wanted.every((identifier) => {
      const edge = edges.get(identifier.id);
      return edge && hasSameMeta(relationship, identifier, edge);
    })
  );
}

/** Writing a view sets only the members it names, so only those need match. */
export async function attributeMatches(
  { context }: WriteState,
  source: unknown,
  field: Field | undefined,
  value: unknown,
): Promise<boolean> {
  if (!field) return false;
  const stored = await field.read(source, context);
  if (!field.directive('view') || !isObject(value) || !isObject(stored)) return isDeepStrictEqual(value, stored);
  return membersOf(value).every(([name, member]) => isDeepStrictEqual(member, stored[name]));
}

/** Clients send back what they fetched, so a value that equals the stored one is not a change. */
export async function withoutUnchanged(
  state: WriteState,
  type: ResourceType,
  source: unknown,
  changes: Changes,
): Promise<Changes> {
  const [sameAttributes, sameRelationships] = await Promise.all([
    Promise.all(
      changes.attributes.map(({ name, value }) => attributeMatches(state, source, type.attributes.get(name), value)),
    ),
    Promise.all(changes.relationships.map((change) => relationshipMatches(state, source, change))),
  ]);
  return {
    attributes: changes.attributes.filter((_change, index) => !sameAttributes[index]),
    relationships: changes.relationships.filter((_change, index) => !sameRelationships[index]),
    at: changes.at,
  };
}

/** A read-only value is an error unless it equals the stored one. `source` is undefined for a new resource. */
export async function checkReadOnly(
  state: WriteState,
  type: ResourceType,
  source: unknown,
  { readOnly = [] }: Changes,
  reader: InputReader,
): Promise<void> {
  for (const { name, value, at } of state.model.ignoresReadOnly ? [] : readOnly) {
    const isUnchanged =
      source === undefined ? value === null : await attributeMatches(state, source, type.attributes.get(name), value);
    if (!isUnchanged) reader.addError(at, `"${name}" cannot be set here.`);
  }
}

/** Adds the stored value of each omitted input that is required or has a default, so that it stays unchanged. */
export async function withStoredValues(
  { context }: WriteState,
  type: ResourceType,
  { input }: Mutation,
  source: unknown,
  changes: Changes,
): Promise<Changes> {
  const { at } = changes;
  const [attributes, relationships] = [[...changes.attributes], [...changes.relationships]];
  const sent = [...attributes, ...relationships.map(({ relationship }) => relationship)].map(({ name }) => name);
  for (const { name, type: inputType, defaultValue } of Object.values(input)) {
    if (sent.includes(name) || !(isNonNullType(inputType) || defaultValue !== undefined)) continue;
    const attribute = type.attributes.get(name) ?? (name === type.id.definition.name ? type.id : undefined);
    const relationship = type.relationships.get(name);
    if (attribute) attributes.push({ name, value: await attribute.read(source, context), at });
    if (!relationship) continue;
    const wanted = (await edgesOf(relationship, source, context)).map(({ id }) => ({ id, meta: {}, at }));
    relationships.push({ relationship, wanted, at });
  }
  return { ...changes, attributes, relationships };
}
