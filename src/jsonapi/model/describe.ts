// From a GraphQL schema to the resource types that the adapter serves. What it cannot serve is refused here, by name.

import {
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { Catalog, type RelationshipSettings, type ResourceSettings } from './catalog.js';
import { type Field, fieldOf, fieldsOf, required } from './field.js';
import { describeConnection, describeFinder, describeListing, nodeTypeOf, objectionToLimit } from './listing.js';
import { describeMutation } from './mutation.js';
import type { Model, Relationship, ResourceType } from './types.js';

const MEMBER_NAME = /^[a-z\d]([\w-]*[a-z\d])?$/i;

/** Told of a field that JSON:API cannot serve. Unless it throws, the field is left out. */
export type OnUnservable = (field: Field, objection: string) => void;

const refuseField: OnUnservable = ({ coordinate, name }, objection) => {
  const [type] = coordinate.split('.');
  throw new Error(
    `${coordinate} cannot be served: ${objection}. To leave it out, add "${name}" to the "omit" of ${type}.`,
  );
};

export function describeSchema(
  schema: GraphQLSchema,
  resources?: Readonly<Record<string, ResourceSettings>>,
  onUnservable = refuseField,
): Model {
  const catalog = new Catalog(schema, resources);
  const described = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((object) => {
      const settings = catalog.settingsOf(object);
      return settings ? { settings, type: describeType(catalog, object, settings) } : [];
    });
  if (described.length === 0)
    throw new Error(
      'The schema has no resources. Mark its types with @resource, or name them in the option "resources".',
    );

  const types = new Map<string, ResourceType>();
  for (const { type } of described) {
    const rival = types.get(type.name);
    if (rival)
      throw new Error(`${rival.object.name} and ${type.object.name} both have the resource type ${type.name}.`);
    types.set(type.name, type);
    catalog.resourceTypes.set(type.object, type);
  }
  for (const { type, settings } of described) addMembers(catalog, type, settings, onUnservable);
  for (const { type, settings } of described) {
    for (const relationship of type.relationships.values()) addThrough(type, relationship, settings);
    addMutations(catalog, type, settings);
  }
  return { schema, types };
}

function relationshipSettings(field: Field, { relationships }: ResourceSettings): RelationshipSettings {
  return { ...field.directive('relationship'), ...relationships?.[field.name] };
}

function describeType(catalog: Catalog, object: GraphQLObjectType, settings: ResourceSettings): ResourceType {
  const { type: name, one, many, version, filter = 'filter', listed = true } = settings;
  if (!MEMBER_NAME.test(name ?? '') || name === 'operations')
    throw new Error(`${object.name} needs a "type" of letters, digits and hyphens, other than "operations".`);
  const own = (field: string): Field => required(fieldOf(catalog, object, field), `field ${object.name}.${field}`);
  const query = (field: string): Field =>
    required(fieldOf(catalog, catalog.schema.getQueryType(), field), `query ${field}, which ${object.name} names`);
  if (!own('id').leafType) throw new Error(`${object.name}.id must be a scalar.`);
  return {
    name,
    object,
    listed: listed && many !== undefined,
    id: own('id'),
    version: version ? own(version) : undefined,
    attributes: new Map(),
    relationships: new Map(),
    one: one ? describeFinder(query(one), object) : undefined,
    many: many ? describeListing(query(many), object, filter) : undefined,
    actions: new Map(),
  };
}

function addMembers(
  catalog: Catalog,
  type: ResourceType,
  settings: ResourceSettings,
  onUnservable: OnUnservable,
): void {
  const fields = fieldsOf(catalog, type.object);
  const hidden = ['id', ...(settings.omit ?? []), ...fields.map((field) => relationshipSettings(field, settings).key)];
  for (const field of fields.filter(({ name }) => !hidden.includes(name))) {
    const target = catalog.resourceTypes.get(nodeTypeOf(field) ?? getNamedType(field.definition.type));
    const objection = objectionToName(field) ?? (target ? objectionToLink(field) : objectionToValue(catalog, field));
    if (objection) onUnservable(field, objection);
    else if (target) type.relationships.set(field.name, describeRelationship(catalog, type, field, target, settings));
    else type.attributes.set(field.name, field);
  }
}

function objectionToName({ name }: Field): string | undefined {
  return name === 'type' || !MEMBER_NAME.test(name) ? 'JSON:API allows no field of that name' : undefined;
}

function objectionToArguments({ coordinate, definition }: Field, supplied?: string): string | undefined {
  const needed = definition.args.find((arg) => isRequiredArgument(arg) && arg.name !== supplied);
  return needed && `${coordinate} needs the argument ${needed.name}`;
}

function objectionToLink(field: Field): string | undefined {
  const type = getNullableType(field.definition.type);
  const isConnection = nodeTypeOf(field) !== undefined;
  if (isListType(type) && (isConnection || isListType(getNullableType(type.ofType)))) return 'it is a list of lists';
  return isConnection ? objectionToArguments(field, 'first') : (objectionToArguments(field) ?? objectionToLimit(field));
}

/** A value is shown whole, so it may lead to no resource and round no cycle. */
function objectionToValue(catalog: Catalog, field: Field, within: readonly unknown[] = []): string | undefined {
  const named = getNamedType(field.definition.type);
  if (objectionToArguments(field) || isLeafType(named)) return objectionToArguments(field);
  if (!isObjectType(named)) return `${named.name} is an interface or a union`;
  if (catalog.resourceTypes.has(named)) return `it is no resource, but ${field.coordinate} in it leads to one`;
  if (within.includes(named)) return `${named.name} is no resource, and contains itself`;
  return field
    .innerFields()
    .reduce<string | undefined>(
      (found, inner) => found ?? objectionToValue(catalog, inner, [...within, named]),
      undefined,
    );
}

function describeRelationship(
  catalog: Catalog,
  type: ResourceType,
  field: Field,
  target: ResourceType,
  settings: ResourceSettings,
): Relationship {
  const { inverse, key, order } = relationshipSettings(field, settings);
  const connection = nodeTypeOf(field) && describeConnection(field, target.object);
  if (inverse && !target.object.getFields()[inverse])
    throw new Error(`${field.coordinate} has the inverse ${inverse}, which is no field of ${target.object.name}.`);
  return {
    name: field.name,
    index: type.relationships.size,
    field,
    target,
    toMany: Boolean(connection) || isListType(getNullableType(field.definition.type)),
    connection,
    inverse,
    key: key ? required(fieldOf(catalog, type.object, key), `field ${type.object.name}.${key}`) : undefined,
    order: order && target.many?.sortType?.parseValue(order),
  };
}

function addThrough(type: ResourceType, relationship: Relationship, settings: ResourceSettings): void {
  const { through, meta = [] } = relationshipSettings(relationship.field, settings);
  if (!through) return;
  const first = type.relationships.get(through);
  const second = [...(first?.target.relationships.values() ?? [])].find(
    ({ name, target, toMany }) => target === relationship.target && !toMany && name !== first?.inverse,
  );
  if (!first || !second)
    throw new Error(`${type.object.name}.${through} does not lead on to ${relationship.target.name}`);
  const attribute = (name: string): Field =>
    required(first.target.attributes.get(name), `attribute ${name} on ${first.target.name}`);
  relationship.through = { first, second, meta: meta.map(attribute) };
}

function addMutations(catalog: Catalog, type: ResourceType, settings: ResourceSettings): void {
  for (const kind of ['create', 'update', 'delete'] as const) {
    const name = settings[kind];
    if (name) type[kind] = describeMutation(catalog, type, kind, name);
  }
  for (const { name, mutation } of settings.actions ?? [])
    type.actions.set(name, describeMutation(catalog, type, 'action', mutation));
}
