// Reads the `@requires` directive, which says what role a field needs.

import { type GraphQLField, type GraphQLObjectType, type GraphQLSchema, getDirectiveValues } from 'graphql';
import { assertRole, type Caller, ROLES, type Role } from '../domain/access.js';
import { TeamsheetError } from '../domain/errors.js';

type SchemaField = GraphQLField<unknown, never>;

/** The role that `@requires` names on a field, on the `extend` that adds it, or on its type. Undefined denies all. */
export function roleFor(
  schema: GraphQLSchema,
  type: GraphQLObjectType,
  field: SchemaField | undefined,
): Role | undefined {
  const directive = schema.getDirective('requires');
  const extension = type.extensionASTNodes.find(({ fields }) => fields?.some(({ name }) => name.value === field?.name));
  const declared = [field?.astNode, extension, type.astNode].map(
    (node) => directive && node && getDirectiveValues(directive, node),
  );
  return ROLES.find((role) => role.toUpperCase() === declared.find(Boolean)?.role);
}

export function assertPermitted(caller: Caller, role: Role | undefined, fieldName: string): void {
  if (!role) throw new TeamsheetError('FORBIDDEN', `The field ${fieldName} declares no permission, so it is closed`);
  assertRole(caller, role);
}

/** Checks the permissions of the mutations that a bulk operation replaces. */
export function assertMayRun(schema: GraphQLSchema, caller: Caller, mutations: readonly string[]): void {
  const type = schema.getMutationType();
  for (const name of mutations) {
    const field = type?.getFields()[name];
    assertPermitted(caller, type && field ? roleFor(schema, type, field) : undefined, name);
  }
}
