import {
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isListType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { directiveOn, type Field, fieldOf, fieldsOf, isValueField } from './field.js';
import { objectWriter } from './json.js';
import { describeListing, required } from './listing.js';
import type { Model, Mutation, Relationship, ResourceType } from './types.js';

/** The arguments of `@resource`. */
interface ResourceDirective {
  readonly type: string;
  readonly one?: string;
  readonly many: string;
  readonly filter?: string;
  readonly create?: string;
  readonly update?: string;
  readonly delete?: string;
  readonly actions?: readonly { readonly name: string; readonly mutation: string }[];
  readonly version?: string;
  readonly listed?: boolean;
}

/** The arguments of `@relationship`. */
interface RelationshipDirective {
  readonly inverse?: string;
  readonly key?: string;
  readonly through?: string;
  readonly meta?: readonly string[];
  readonly order?: string;
}

/** Derives the resource types from a schema. Throws if a directive names something that the schema lacks. */
export function describeSchema(schema: GraphQLSchema): Model {
  const types = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((object) => {
      const directive = directiveOn(schema, object, 'resource') as ResourceDirective | undefined;
      return directive ? [describeType(schema, object, directive)] : [];
    });
  for (const type of types) addRelationships(schema, type, types);
  for (const type of types) for (const relationship of type.relationships.values()) addThrough(type, relationship);
  return { schema, types: new Map(types.map((type) => [type.name, type])) };
}

function relationshipDirective(field: Field): RelationshipDirective {
  return field.directive('relationship') ?? {};
}

function describeType(schema: GraphQLSchema, object: GraphQLObjectType, directive: ResourceDirective): ResourceType {
  const own = (name: string): Field => required(fieldOf(schema, object, name), `field ${object.name}.${name}`);
  const query = (name: string): Field => required(fieldOf(schema, schema.getQueryType(), name), `query ${name}`);
  const mutation = (name: string | undefined): Mutation | undefined =>
    name ? describeMutation(schema, name) : undefined;

  const fields = fieldsOf(schema, object);
  const reserved = ['id', 'type', ...fields.map((field) => relationshipDirective(field).key)];
  const attributes = fields.filter(
    ({ name, definition }) => !reserved.includes(name) && isValueField(schema, definition),
  );
  return {
    name: directive.type,
    object,
    listed: directive.listed ?? true,
    id: own('id'),
    version: directive.version ? own(directive.version) : undefined,
    attributes: new Map(attributes.map((field) => [field.name, field])),
    relationships: new Map(),
    one: directive.one ? query(directive.one) : undefined,
    many: describeListing(query(directive.many), object, directive.filter ?? 'filter'),
    create: mutation(directive.create),
    update: mutation(directive.update),
    delete: mutation(directive.delete),
    actions: new Map(directive.actions?.map((action) => [action.name, describeMutation(schema, action.mutation)])),
  };
}

function describeMutation(schema: GraphQLSchema, name: string): Mutation {
  const field = required(fieldOf(schema, schema.getMutationType(), name), `mutation ${name}`);
  const inputType = getNamedType(field.definition.args.find((arg) => arg.name === 'input')?.type);
  const { authorize, precheck } = field.definition.extensions as Pick<Mutation, 'authorize' | 'precheck'>;
  return {
    field,
    input: isInputObjectType(inputType) ? inputType.getFields() : Object.create(null),
    authorize,
    precheck,
  };
}

function addRelationships(schema: GraphQLSchema, type: ResourceType, types: readonly ResourceType[]): void {
  for (const field of fieldsOf(schema, type.object)) {
    const target = types.find(({ object }) => object === getNamedType(field.definition.type));
    if (!target || field.definition.args.some(isRequiredArgument)) continue;
    const { inverse, key, order } = relationshipDirective(field);
    type.relationships.set(field.name, {
      name: field.name,
      index: type.relationships.size,
      field,
      target,
      toMany: isListType(getNullableType(field.definition.type)),
      inverse,
      key: key ? required(fieldOf(schema, type.object, key), `field ${type.object.name}.${key}`) : undefined,
      order: order && target.many.sortType?.parseValue(order),
    });
  }
}

function addThrough(type: ResourceType, relationship: Relationship): void {
  const { through, meta = [] } = relationshipDirective(relationship.field);
  if (!through) return;
  const first = type.relationships.get(through);
  const second = [...(first?.target.relationships.values() ?? [])].find(
    ({ name, target, toMany }) => target === relationship.target && !toMany && name !== first?.inverse,
  );
  if (!first || !second)
    throw new Error(`${type.object.name}.${through} does not lead on to ${relationship.target.name}`);
  const attribute = (name: string): Field =>
    required(first.target.attributes.get(name), `attribute ${name} on ${first.target.name}`);
  relationship.through = {
    first,
    second,
    meta: meta.map(attribute),
    writeMeta: meta.length > 0 ? objectWriter(meta.map(attribute)) : undefined,
  };
}
