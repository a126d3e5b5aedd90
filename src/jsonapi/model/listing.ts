import {
  type GraphQLEnumType,
  type GraphQLObjectType,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql';
import type { Definition, Field } from './field.js';
import type { ConnectionFields, Listing } from './types.js';

export function required(field: Field | undefined, what: string): Field {
  if (!field) throw new Error(`The schema has no ${what}`);
  return field;
}

/** Learns how to list, filter, sort and page `object` from the query that gives it. */
export function describeListing(field: Field, object: GraphQLObjectType, filterArgument: string): Listing {
  const { type, args } = field.definition;
  const result = getNamedType(type);
  const members = result !== object && isObjectType(result) ? Object.values(result.getFields()) : [];
  const inner = (name: string | undefined): Field => required(field.inner(name ?? ''), `field ${result.name}.${name}`);
  const argumentType = (name: string): unknown => getNamedType(args.find((arg) => arg.name === name)?.type);

  const isConnection = members.some(({ name }) => name === 'pageInfo');
  const items = members.find((member) => getNamedType(member.type) === object);
  const filterType = argumentType(filterArgument);
  const sortArgumentType = argumentType('sort');
  const sortType = isEnumType(sortArgumentType) ? sortArgumentType : undefined;
  return {
    field,
    items: result === object ? undefined : inner(items?.name),
    meta: isConnection
      ? []
      : members.filter((member) => isLeafType(getNamedType(member.type))).map(({ name }) => inner(name)),
    connection: isConnection ? describeConnection(inner) : undefined,
    filter: isInputObjectType(filterType) ? { argument: filterArgument, type: filterType } : undefined,
    sorts: sortType ? sortsOf(sortType, object) : new Map(),
    sortType,
  };
}

function describeConnection(inner: (name: string) => Field): ConnectionFields {
  const edges = inner('edges');
  const pageInfo = inner('pageInfo');
  return {
    totalCount: inner('totalCount'),
    edges,
    node: required(edges.inner('node'), 'field node on an edge'),
    cursor: required(edges.inner('cursor'), 'field cursor on an edge'),
    pageInfo,
    hasNextPage: required(pageInfo.inner('hasNextPage'), 'field hasNextPage'),
    hasPreviousPage: required(pageInfo.inner('hasPreviousPage'), 'field hasPreviousPage'),
  };
}

/** `address.postCode` can be sorted by if the enum has `ADDRESS_POST_CODE_ASC` and `ADDRESS_POST_CODE_DESC`. */
function sortsOf(sortType: GraphQLEnumType, object: GraphQLObjectType): Listing['sorts'] {
  const pathsOf = ({ name, type }: Definition): string[] => {
    const inner = getNullableType(type);
    if (isListType(inner)) return [];
    return isObjectType(inner) ? Object.keys(inner.getFields()).map((member) => `${name}.${member}`) : [name];
  };
  return new Map(
    Object.values(object.getFields())
      .flatMap(pathsOf)
      .flatMap((path) => {
        const stem = path.replace(/\.|(?<=[a-z0-9])(?=[A-Z])/g, '_').toUpperCase();
        const [ascending, descending] = [sortType.getValue(`${stem}_ASC`), sortType.getValue(`${stem}_DESC`)];
        return ascending && descending
          ? [[path, { ascending: ascending.value, descending: descending.value }] as const]
          : [];
      }),
  );
}
