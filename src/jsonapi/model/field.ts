import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getDirectiveValues,
  getNamedType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredArgument,
  Kind,
  OperationTypeNode,
} from 'graphql';
import { andThen, type Eventually, mapAll } from '../eventually.js';

export type Arguments = Readonly<Record<string, unknown>>;
export type Definition = GraphQLField<unknown, unknown>;

/**
 * A field of the schema, whose resolver the adapter calls itself. Running a GraphQL document would build a tree, and
 * repeat a resource for each way that leads to it.
 */
export class Field {
  readonly name: string;
  private readonly info: GraphQLResolveInfo;
  private readonly defaults: Arguments;
  private toJson: Serializer | undefined;

  constructor(
    private readonly schema: GraphQLSchema,
    parentType: GraphQLObjectType,
    readonly definition: Definition,
  ) {
    const { name, type, args } = definition;
    const node = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: name } } as const;
    const operation = parentType === schema.getMutationType() ? OperationTypeNode.MUTATION : OperationTypeNode.QUERY;
    this.name = name;
    this.defaults = Object.fromEntries(
      args.flatMap((arg) => (arg.defaultValue === undefined ? [] : [[arg.name, arg.defaultValue]])),
    );
    this.info = {
      schema,
      parentType,
      fieldName: name,
      fieldNodes: [node],
      returnType: type,
      path: { prev: undefined, key: name, typename: parentType.name },
      operation: {
        kind: Kind.OPERATION_DEFINITION,
        operation,
        selectionSet: { kind: Kind.SELECTION_SET, selections: [node] },
      },
      fragments: {},
      rootValue: undefined,
      variableValues: {},
    };
  }

  /** `alias` is the name that an error's path will give the call. */
  resolve(source: unknown, context: unknown, args?: Arguments, alias?: string): Eventually<unknown> {
    const info = alias ? { ...this.info, path: { ...this.info.path, key: alias } } : this.info;
    const resolve = this.definition.resolve ?? defaultFieldResolver;
    return resolve(source, args ? { ...this.defaults, ...args } : this.defaults, context, info);
  }

  /** The field's value as JSON:API shows it: enums in lower case, and objects with all their fields. */
  read(source: unknown, context: unknown): Eventually<unknown> {
    this.toJson ??= serializer(this.schema, this.definition.type);
    const value = this.resolve(source, context);
    const { toJson } = this;
    return value instanceof Promise ? value.then((settled) => toJson(settled, context)) : toJson(value, context);
  }

  /** A field of the object that this one gives. */
  inner(name: string): Field | undefined {
    const type = getNamedType(this.definition.type);
    return isObjectType(type) ? fieldOf(this.schema, type, name) : undefined;
  }

  directive(name: string): Arguments | undefined {
    return directiveOn(this.schema, this.definition, name);
  }
}

export function fieldOf(
  schema: GraphQLSchema,
  type: GraphQLObjectType | null | undefined,
  name: string,
): Field | undefined {
  const definition = type?.getFields()[name];
  return type && definition ? new Field(schema, type, definition) : undefined;
}

export function directiveOn(
  schema: GraphQLSchema,
  { astNode }: { readonly astNode?: Parameters<typeof getDirectiveValues>[1] | null },
  name: string,
): Arguments | undefined {
  const directive = schema.getDirective(name);
  return directive && astNode ? getDirectiveValues(directive, astNode) : undefined;
}

/** Whether a field can be shown as a value: it needs no argument, and leads to no resource and round no cycle. */
export function isValueField(
  schema: GraphQLSchema,
  { type, args }: Definition,
  within: readonly unknown[] = [],
): boolean {
  const named = getNamedType(type);
  if (args.some(isRequiredArgument)) return false;
  if (!isObjectType(named)) return isLeafType(named);
  if (within.includes(named) || directiveOn(schema, named, 'resource')) return false;
  return Object.values(named.getFields()).every((field) => isValueField(schema, field, [...within, named]));
}

/** Reads several fields of one source into an object. */
export function readFields(
  fields: readonly Field[],
  source: unknown,
  context: unknown,
): Eventually<Record<string, unknown>> {
  return andThen(
    mapAll(fields, (field) => field.read(source, context)),
    (values) => {
      const object: Record<string, unknown> = {};
      fields.forEach(({ name }, index) => {
        object[name] = values[index];
      });
      return object;
    },
  );
}

type Serializer = (value: unknown, context: unknown) => Eventually<unknown>;

function serializer(schema: GraphQLSchema, type: GraphQLOutputType): Serializer {
  if (isNonNullType(type)) return serializer(schema, type.ofType);
  const orNull =
    (serialize: Serializer): Serializer =>
    (value, context) =>
      value == null ? null : serialize(value, context);
  if (isListType(type)) {
    const serializeItem = serializer(schema, type.ofType);
    return orNull((items, context) => mapAll(items as unknown[], (item) => serializeItem(item, context)));
  }
  if (isEnumType(type)) {
    const words = new Map(type.getValues().map(({ name, value }) => [value, name.toLowerCase()]));
    return orNull((value) => words.get(value) ?? type.serialize(value));
  }
  if (isLeafType(type)) return orNull((value) => type.serialize(value));
  const object = type as GraphQLObjectType;
  const fields = Object.values(object.getFields()).map((definition) => new Field(schema, object, definition));
  return orNull((value, context) => readFields(fields, value, context));
}
