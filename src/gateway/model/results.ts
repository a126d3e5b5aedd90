// Works out whether a field returns one resource, a list, edges or a connection.

import {
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  getNamedType,
  getNullableType,
  isAbstractType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql';
import type { SdlContext } from './directives.js';
import type { CustomResolvers, GatewayField, GatewayResource, Result } from './types.js';

export interface ModelContext extends SdlContext {
  readonly resources: ReadonlyMap<string, GatewayResource>;
}

const CONNECTION_FIELDS = ['nodes', 'edges', 'pageInfo', 'totalCount', 'meta'];
const EDGE_FIELDS = ['node', 'cursor', 'meta'];
const PAGE_INFO_FIELDS = ['hasNextPage', 'hasPreviousPage', 'startCursor', 'endCursor'];

export function hasCustomResolver(resolvers: CustomResolvers, type: GraphQLNamedType, field: GatewayField): boolean {
  return Object.hasOwn(resolvers[type.name] ?? {}, field.name);
}

function itemTypeOf(type: GraphQLOutputType | undefined): GraphQLOutputType | undefined {
  const list = getNullableType(type);
  return isListType(list) ? (list.ofType as GraphQLOutputType) : undefined;
}

/** Returns undefined if the type holds no resources. */
export function describeResult(context: ModelContext, place: string, type: GraphQLOutputType): Result | undefined {
  const { schema, resources, resolvers, problems } = context;
  const targetsOf = (named: GraphQLNamedType | undefined): GatewayResource[] =>
    [...resources.values()].filter(
      ({ object }) => object === named || (isAbstractType(named) && schema.isSubType(named, object)),
    );
  const typeOfField = (owner: GraphQLNamedType | undefined, name: string): GraphQLOutputType | undefined =>
    isObjectType(owner) && targetsOf(owner).length === 0 ? owner.getFields()[name]?.type : undefined;

  const named = getNamedType(type);
  const [nodes, edges] = [typeOfField(named, 'nodes'), typeOfField(named, 'edges')];
  const connection = nodes || edges ? (named as GraphQLObjectType) : undefined;
  const holder = connection ? getNamedType(edges) : named;
  const edgeNode = typeOfField(holder, 'node');
  const edge = edgeNode && (holder as GraphQLObjectType);
  const node = getNamedType(nodes ?? edgeNode ?? type);
  const targets = targetsOf(node);
  if (targets.length === 0) return undefined;

  const item = itemTypeOf(type);
  if (isAbstractType(node) && schema.getPossibleTypes(node).length > targets.length)
    problems.add(place, `leads to ${node}, which has a type without @resource.`);
  const duplicate = targets.find((each, index) => targets.findIndex(({ type }) => type === each.type) < index);
  if (
    duplicate &&
    !targets.some((each) => each !== duplicate && each.type === duplicate.type && each.upstream === duplicate.upstream)
  )
    problems.add(place, `leads to ${node}, which has the resource type ${duplicate.type} of two upstreams.`);
  if (itemTypeOf(item) || (connection && item)) problems.add(place, 'cannot give a list of lists or of connections.');
  if (nodes && !itemTypeOf(nodes)) problems.add(`${named}.nodes`, 'must be a list.');
  if (edges && (!itemTypeOf(edges) || getNamedType(edgeNode) !== node))
    problems.add(`${named}.edges`, `must be a list of a type with node: ${node}.`);
  const pageInfo = getNamedType(connection?.getFields().pageInfo?.type);
  for (const [owner, known] of [
    [connection, CONNECTION_FIELDS],
    [edge, EDGE_FIELDS],
    [pageInfo, PAGE_INFO_FIELDS],
  ] as const) {
    // For backward compatibility, PageInfo may have unknown fields if they are nullable.
    const unknown = Object.values(isObjectType(owner) ? owner.getFields() : {}).filter(
      (field) => !known.includes(field.name) && (owner !== pageInfo || isNonNullType(field.type)),
    );
    for (const field of unknown)
      if (owner && !hasCustomResolver(resolvers, owner, field))
        problems.add(`${owner}.${field.name}`, `needs a resolver: the gateway gives only ${known.join(', ')}.`);
  }
  return {
    toMany: Boolean(connection ?? item),
    targets,
    isAbstract: isAbstractType(node),
    connection,
    edge,
    allowsNull: !isNonNullType(connection ? itemTypeOf(nodes ?? edges) : item),
  };
}
