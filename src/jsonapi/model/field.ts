// Looks up the schema's fields, and calls their resolvers.

import {
  type FieldNode,
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
} from 'graphql';
import { andThen, type MaybePromise } from '../maybe-promise.js';
import { type Catalog, directiveOn } from './catalog.js';
import { type Completer, completerFor } from './complete.js';
import { defaultsOf } from './input.js';
import { fieldNodeOf } from './selection.js';
import { type Serialiser, serialiserFor } from './serialise.js';
import type { Arguments, Definition, Field, FieldCall, IncludeTree } from './types.js';

const NOTHING_INCLUDED: IncludeTree = new Map();

/**
 * Calls a resolver as graphql-js would. The adapter cannot use that library's executor, whose result tree repeats a
 * resource for every path to it and omits the source objects that a write needs.
 */
class SchemaField implements Field {
  readonly name: string;
  readonly coordinate: string;
  readonly leafType: GraphQLLeafType | undefined;
  private readonly defaults: Arguments;
  private readonly complete: Completer;
  private plainInfo: GraphQLResolveInfo | undefined;
  private last: { readonly include: IncludeTree; readonly info: GraphQLResolveInfo } | undefined;
  private serialiser: Serialiser | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly parentType: GraphQLObjectType,
    readonly definition: Definition,
  ) {
    const { name, type, args } = definition;
    this.name = catalog.memberName(parentType, name);
    this.coordinate = `${parentType.name}.${name}`;
    const nullable = getNullableType(type);
    this.leafType = isLeafType(nullable) ? nullable : undefined;
    this.complete = completerFor(type, this.coordinate);
    this.defaults = defaultsOf(args);
  }

  resolve(source: unknown, context: unknown, call?: FieldCall): MaybePromise<unknown> {
    const { resolve, name } = this.definition;
    const member = resolve ? undefined : (source as Arguments | undefined)?.[name];
    if (!resolve && typeof member !== 'function') return this.complete(member);

    const args = call?.args ? { ...this.defaults, ...call.args } : { ...this.defaults };
    const shared = this.infoFor(call?.include);
    const info = call?.alias ? { ...shared, path: { ...shared.path, key: call.alias } } : shared;
    return this.complete(
      resolve
        ? resolve(source, args, context, info)
        : Reflect.apply(member as () => unknown, source, [args, context, info]),
    );
  }

  serialise(source: unknown, context: unknown): MaybePromise<unknown> {
    this.serialiser ??= serialiserFor(this.definition.type, this.catalog, fieldsOf.bind(undefined, this.catalog));
    return andThen(this.resolve(source, context), this.serialiser, context);
  }

  async read(source: unknown, context: unknown): Promise<unknown> {
    return JSON.parse(JSON.stringify(await this.serialise(source, context)));
  }

  inner(name: string): Field | undefined {
    const type = getNamedType(this.definition.type);
    return isObjectType(type) ? fieldOf(this.catalog, type, name) : undefined;
  }

  innerFields(): Field[] {
    const type = getNamedType(this.definition.type);
    return isObjectType(type) ? fieldsOf(this.catalog, type) : [];
  }

  directive(name: string): Arguments | undefined {
    const { schema, problems } = this.catalog;
    return problems.attempt(this.coordinate, () => directiveOn(schema, this.definition, name));
  }

  /** A field is resolved for many resources in a row with the same includes. */
  private infoFor(include: IncludeTree | undefined): GraphQLResolveInfo {
    if (!include?.size) {
      this.plainInfo ??= this.createInfo(NOTHING_INCLUDED);
      return this.plainInfo;
    }
    if (this.last?.include !== include) this.last = { include, info: this.createInfo(include) };
    return this.last.info;
  }

  private createInfo(include: IncludeTree): GraphQLResolveInfo {
    const { catalog, parentType, definition } = this;
    const { name } = definition;
    const { schema } = catalog;
    // Few resolvers read their selection, so it is built lazily.
    let built: FieldNode | undefined;
    const node = (): FieldNode => {
      built ??= fieldNodeOf(catalog, definition, include);
      return built;
    };
    return {
      schema,
      parentType,
      fieldName: name,
      get fieldNodes() {
        return [node()];
      },
      returnType: definition.type,
      path: { prev: undefined, key: name, typename: parentType.name },
      get operation(): OperationDefinitionNode {
        return {
          kind: Kind.OPERATION_DEFINITION,
          operation: parentType === schema.getMutationType() ? OperationTypeNode.MUTATION : OperationTypeNode.QUERY,
          selectionSet: { kind: Kind.SELECTION_SET, selections: [node()] },
        };
      },
      fragments: {},
      rootValue: undefined,
      variableValues: {},
    };
  }
}

export function fieldOf(catalog: Catalog, type: GraphQLObjectType | null | undefined, name: string): Field | undefined {
  const definition = type?.getFields()[name];
  return type && definition ? new SchemaField(catalog, type, definition) : undefined;
}

export function fieldsOf(catalog: Catalog, object: GraphQLObjectType): Field[] {
  return Object.values(object.getFields()).map((definition) => new SchemaField(catalog, object, definition));
}

export function isList({ definition }: Field): boolean {
  return isListType(getNullableType(definition.type));
}

/** Returns the node type of a Relay connection, or undefined if the field is not one. */
export function nodeTypeOf(field: Field): GraphQLNamedType | undefined {
  const node = field.inner('nodes') ?? field.inner('edges')?.inner('node');
  return field.inner('pageInfo') && getNamedType(node?.definition.type);
}

/** Looks up the field that a setting of `place` names, and reports it if there is none. */
export function namedField(
  catalog: Catalog,
  place: unknown,
  what: 'field' | 'query' | 'mutation',
  type: GraphQLObjectType | null | undefined,
  name: string | undefined,
): Field | undefined {
  if (!name) return undefined;
  catalog.checkNames(place, what, [name], Object.keys(type?.getFields() ?? {}));
  return fieldOf(catalog, type, name);
}
