// Copies a filter's input type, renaming its fields to the JSON:API names of the resources that it filters.

import {
  GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLObjectType,
  getNamedType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql';
import { isOperators } from '../request/operands.js';
import type { Catalog } from './catalog.js';
import { fieldOf, nodeTypeOf } from './field.js';
import { isObject } from './input.js';
import { byMemberName } from './names.js';
import type { Filter } from './types.js';

export function describeFilter(
  catalog: Catalog,
  object: GraphQLObjectType,
  argument: string,
  original: GraphQLInputObjectType,
): Filter {
  const copies = new Map<string, GraphQLInputObjectType>();
  let isRenamed = false;

  function copyOf(input: GraphQLInputObjectType, owner: GraphQLObjectType): GraphQLInputObjectType {
    const name = `${input.name}For${owner.name}`;
    const cached = copies.get(name);
    if (cached) return cached;
    // The fields are added afterwards, as the constructor would reject a member name with a hyphen.
    const copy = new GraphQLInputObjectType({ ...input.toConfig(), name, fields: {} });
    copies.set(name, copy);
    const fields = Object.values(input.getFields());
    const named = byMemberName(catalog, owner, input.name, fields, (each) => catalog.memberName(owner, each.name));
    isRenamed ||= named.size < fields.length;
    for (const [member, field] of named) {
      isRenamed ||= member !== field.name;
      const type = copyWithin(field.type, filteredType(owner, field.name));
      copy.getFields()[member] = { ...field, name: member, type, extensions: { graphqlName: field.name } };
    }
    return copy;
  }

  /** A filter named after a relationship applies to its target. One such as `and` or `some` still applies to `owner`. */
  function filteredType(owner: GraphQLObjectType, name: string): GraphQLObjectType | undefined {
    const field = fieldOf(catalog, owner, name);
    const filtered = field ? (nodeTypeOf(field) ?? getNamedType(field.definition.type)) : owner;
    return isObjectType(filtered) && catalog.settingsOf(filtered) ? filtered : undefined;
  }

  function copyWithin(type: GraphQLInputType, owner: GraphQLObjectType | undefined): GraphQLInputType {
    if (isNonNullType(type)) return new GraphQLNonNull(copyWithin(type.ofType, owner)) as GraphQLInputType;
    if (isListType(type)) return new GraphQLList(copyWithin(type.ofType, owner));
    return owner && isInputObjectType(type) && !isOperators(type) ? copyOf(type, owner) : type;
  }

  const type = copyOf(original, object);
  return isRenamed
    ? { argument, type, valueFor: (filter) => withGraphQLNames(type, filter) }
    : { argument, type: original, valueFor: (filter) => filter };
}

function withGraphQLNames(type: GraphQLInputType | undefined, value: unknown): unknown {
  const named = getNamedType(type);
  if (!isInputObjectType(named)) return value;
  if (Array.isArray(value)) return value.map((item) => withGraphQLNames(type, item));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => {
      const field = named.getFields()[name];
      return [field?.extensions.graphqlName ?? name, withGraphQLNames(field?.type, member)];
    }),
  );
}
