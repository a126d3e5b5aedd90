// Adds the user's types, fields and resolvers to the schema.

import { addResolversToSchema } from '@graphql-tools/schema';
import {
  assertValidSchema,
  type DocumentNode,
  defaultFieldResolver,
  extendSchema,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isIntrospectionType,
  isObjectType,
} from 'graphql';
import { ROLES } from '../domain/access.js';
import type { Sport } from '../domain/sport/sport.js';
import type { RequestContext } from './context.js';
import { type AddedField, conflictsOf, problemsWith, unstableDefaults } from './extension-checks.js';
import { directivesNamed, withFederationDirectives } from './federation-directives.js';
import { roleFor } from './permissions.js';
import { withRatingTypes } from './sport-sdl.js';
import { requestContextOf } from './user-context.js';

type Field = GraphQLField<unknown, unknown>;

export interface SchemaExtension {
  readonly typeDefs: DocumentNode;
  readonly resolvers: Readonly<Record<string, object>>;
}

/** Throws if the extension is invalid, with a line for each problem. */
export function extend(
  builtIn: GraphQLSchema,
  sport: Sport,
  extension: SchemaExtension,
  federation: boolean,
): GraphQLSchema {
  const { resolvers } = extension;
  const typeDefs = federation ? withFederationDirectives(extension.typeDefs, ['requires']) : extension.typeDefs;
  throwIfAny(conflictsOf(builtIn, typeDefs, resolvers));
  const document = withRatingTypes(sport, typeDefs);
  const schema = addResolversToSchema({
    schema: extendSchema(builtIn, document),
    resolvers: resolvers as Parameters<typeof addResolversToSchema>[0]['resolvers'],
    updateResolversInPlace: true, // a copy would lose which `extend` a field came from
  });
  assertValidSchema(schema);

  const added = fieldsOf(schema).flatMap(({ type, field }): AddedField[] => {
    const original = builtIn.getType(type.name) as GraphQLObjectType | undefined;
    return original?.getFields()[field.name] ? [] : [{ type, field, isOnBuiltInType: original !== undefined }];
  });
  // The value of an `@external` field comes from the router, as a member of its object.
  for (const { field } of federation ? added : [])
    if (directivesNamed(field.astNode, 'external').length > 0) field.resolve ??= defaultFieldResolver;
  throwIfAny([...unstableDefaults(schema, document), ...added.flatMap((each) => problemsWith(schema, each))]);
  for (const { type, field } of added) {
    field.resolve ??= defaultFieldResolver; // it passes the context to a member that is a method
    passContext(field, (context) => (context as RequestContext).userContext);
    // The JSON:API adapter omits a field for callers who may not read it, unless they ask for it by name.
    const minRole = minRoleIndex(schema, type, field, new Set(Object.keys(builtIn.getTypeMap())));
    const needsRouter = federation && directivesNamed(field.astNode, 'external', 'federation__requires').length > 0;
    const isPermitted = (value: unknown): boolean =>
      !needsRouter && ROLES.indexOf(requestContextOf(value).caller.role) >= minRole;
    field.extensions = { ...field.extensions, isAdded: true, isPermitted };
  }
  return schema;
}

/** Wraps the resolvers to accept a user's context, as they and their guards need the request context. */
export function takeUserContext(schema: GraphQLSchema): void {
  for (const { field } of fieldsOf(schema)) passContext(field, requestContextOf);
}

function fieldsOf(schema: GraphQLSchema): { type: GraphQLObjectType; field: Field }[] {
  return Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type))
    .filter(isObjectType)
    .flatMap((type) => Object.values(type.getFields()).map((field) => ({ type, field })));
}

function passContext(field: Field, convert: (context: unknown) => unknown): void {
  for (const kind of ['resolve', 'subscribe'] as const) {
    const inner = field[kind];
    if (inner) field[kind] = (source, args, context, info) => inner(source, args, convert(context), info);
  }
}

/** The index in `ROLES` of the lowest role that may read a field and all of the user's objects within it. */
function minRoleIndex(schema: GraphQLSchema, type: GraphQLObjectType, field: Field, visited: Set<string>): number {
  const own = ROLES.indexOf(roleFor(schema, type, field) ?? 'admin');
  const inner = getNamedType(field.type);
  if (!isObjectType(inner) || visited.has(inner.name)) return own;
  visited.add(inner.name);
  return Math.max(own, ...Object.values(inner.getFields()).map((each) => minRoleIndex(schema, inner, each, visited)));
}

function throwIfAny(problems: readonly string[]): void {
  if (problems.length > 0) throw new Error(problems.join('\n'));
}
