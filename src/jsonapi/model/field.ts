import {
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getDirectiveValues,
  getNamedType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
  Kind,
  OperationTypeNode,
} from 'graphql';
import type { Eventually } from '../eventually.js';
import { type JsonWriter, jsonWriter } from './json.js';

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
  private write: JsonWriter | undefined;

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
    const { resolve } = this.definition;
    if (!resolve) return (source as Arguments | undefined)?.[this.name];
    const info = alias ? { ...this.info, path: { ...this.info.path, key: alias } } : this.info;
    return resolve(source, args ? { ...this.defaults, ...args } : this.defaults, context, info);
  }

  /** The field's value as JSON text. */
  json(source: unknown, context: unknown): Eventually<string> {
    this.write ??= jsonWriter(this.definition.type, (object) => fieldsOf(this.schema, object));
    const { write } = this;
    const value = this.resolve(source, context);
    return value instanceof Promise ? value.then((settled) => write(settled, context)) : write(value, context);
  }

  async read(source: unknown, context: unknown): Promise<unknown> {
    return JSON.parse(await this.json(source, context));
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

export function fieldsOf(schema: GraphQLSchema, object: GraphQLObjectType): Field[] {
  return Object.values(object.getFields()).map((definition) => new Field(schema, object, definition));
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
