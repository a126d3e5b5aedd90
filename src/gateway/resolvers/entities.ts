// The gateway as an Apollo Federation 2 subgraph, whose entities are its resources.

import type { GraphQLSchema } from 'graphql';
import { leaveUncompiled } from '../../graphql/compile.js';
import { directivesNamed } from '../../graphql/federation-directives.js';
import {
  asSubgraph,
  type EntityResolver,
  type ReferenceResolver,
  type Representation,
} from '../../graphql/subgraph.js';
import { keysOf } from '../../graphql/subgraph-sdl.js';
import type { CustomResolvers, Gateway, GatewayResource } from '../model/types.js';
import type { OperationFinder } from '../upstream/operation-finder.js';
import type { Loaded } from '../upstream/session.js';
import { idIn } from './custom-resolvers.js';
import { findById } from './reads.js';

function isFetchable({ isReadById, batch }: GatewayResource): boolean {
  return isReadById || batch !== undefined;
}

/** A type that cannot be fetched is an entity only if it has `@key`, as when it extends another subgraph's entity. */
function isEntity(type: GatewayResource): boolean {
  const key = keysOf(type.object).find(({ fields }) => fields === 'id');
  return key ? key.isResolvable : isFetchable(type) && type.members.get('id')?.isComputed === false;
}

/** Merges in the router's values for `@external` fields, for the resolvers that require them. */
function withExternals({ members }: GatewayResource, found: Loaded, representation: Representation): Loaded {
  const externals = [...members.values()].filter(
    ({ field, kind }) =>
      kind === 'attribute' && field.name in representation && directivesNamed(field.astNode, 'external').length > 0,
  );
  if (externals.length === 0) return found;
  const values = Object.fromEntries(externals.map(({ name, field }) => [name, representation[field.name]]));
  return { ...found, resource: { ...found.resource, attributes: { ...found.resource.attributes, ...values } } };
}

export function gatewaySubgraph(
  schema: GraphQLSchema,
  { resources }: Gateway,
  resolvers: CustomResolvers,
  operationOf: OperationFinder,
): GraphQLSchema {
  const resolverOf =
    (type: GatewayResource): EntityResolver<unknown> =>
    async (id, context, info, representation) => {
      const operation = operationOf(context, info);
      operation.count([id]);
      const found = isFetchable(type)
        ? await findById(operation, type, id, info)
        : { ...operation.session(type.upstream).stub({ type: type.type, id }), isStub: true };
      return found && withExternals(type, found, representation);
    };

  // Like any custom resolver, a `__resolveReference` returns a resource's id.
  const references = Object.entries(resolvers).flatMap(([name, members]) => {
    const [type, resolve] = [resources.get(name), Reflect.get(members, '__resolveReference')];
    if (typeof resolve !== 'function') return [];
    if (!type) return [[name, members] as const];
    const __resolveReference: ReferenceResolver<unknown> = async (representation, context, info) => {
      const returned: unknown = await resolve(representation, context, info);
      return returned == null
        ? null
        : resolverOf(type)(String(idIn(returned, type, `${name}.__resolveReference`)), context, info, representation);
    };
    return [[name, { __resolveReference }] as const];
  });

  const entities = [...resources.values()].filter(isEntity).map((type) => [type.object.name, resolverOf(type)]);
  const subgraph = asSubgraph(schema, {
    entities: Object.fromEntries(entities),
    resolvers: Object.fromEntries(references),
  });
  const field = subgraph.getQueryType()?.getFields()._entities;
  if (field && references.length > 0) leaveUncompiled(field);
  return subgraph;
}
