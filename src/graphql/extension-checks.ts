// Validates a schema extension, beyond what graphql-js checks.

import {
  type DocumentNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isInputObjectType,
  isObjectType,
  isScalarType,
  isTypeExtensionNode,
  Kind,
  print,
  typeFromAST,
  type ValueNode,
  visit,
} from 'graphql';
import { roleFor } from './permissions.js';
import { SPORT_TYPES } from './sport-sdl.js';

export interface AddedField {
  readonly type: GraphQLObjectType;
  readonly field: GraphQLField<unknown, unknown>;
  readonly isOnBuiltInType: boolean;
}

/** Finds what would change the built-in schema, be ignored by it, or become invalid after a change of sport. */
export function conflictsOf(
  builtIn: GraphQLSchema,
  typeDefs: DocumentNode,
  resolvers: Readonly<Record<string, object>>,
): string[] {
  const conflicts: string[] = [];
  for (const node of typeDefs.definitions.filter(isTypeExtensionNode)) {
    const name = node.name.value;
    const directives = node.directives?.map((directive) => directive.name.value) ?? [];
    if (!builtIn.getType(name)) continue;
    if (SPORT_TYPES.has(name)) conflicts.push(`${name} cannot be extended, as its members come from the sport.`);
    else if (node.kind !== Kind.OBJECT_TYPE_EXTENSION)
      conflicts.push(`${name} cannot be extended, as Teamsheet's resolvers would ignore what is added.`);
    else if (directives.includes('resource') || (directives.includes('requires') && !node.fields?.length))
      conflicts.push(`An extension of ${name} cannot change how its own fields are served, or who may read them.`);
  }
  for (const [name, members] of Object.entries(resolvers)) {
    if (isScalarType(members) && members.name !== name && builtIn.getType(members.name))
      conflicts.push(`The resolver of ${name} is a scalar named ${members.name}, which exists already.`);
    const type = builtIn.getType(name);
    const taken = isObjectType(type)
      ? Object.keys(members).flatMap((key) => (key in type.getFields() || key.startsWith('__') ? `${name}.${key}` : []))
      : [type?.name ?? []].flat();
    conflicts.push(...taken.map((each) => `${each} has Teamsheet's own resolver. To change it, wrap it in a plugin.`));
  }
  return conflicts;
}

/** Default values that name a position or a skill. graphql-js would drop them under a sport that lacks it. */
export function unstableDefaults(schema: GraphQLSchema, typeDefs: DocumentNode): string[] {
  function namesWord(value: ValueNode, type: GraphQLType | undefined): boolean {
    const named = getNamedType(type);
    if (value.kind === Kind.LIST) return value.values.some((each) => namesWord(each, named));
    if (value.kind !== Kind.NULL && SPORT_TYPES.has(named?.name ?? '')) return true;
    if (value.kind !== Kind.OBJECT || !isInputObjectType(named)) return false;
    return value.fields.some((each) => namesWord(each.value, named.getFields()[each.name.value]?.type));
  }
  const problems: string[] = [];
  visit(typeDefs, {
    InputValueDefinition({ name, type, defaultValue }) {
      if (defaultValue && namesWord(defaultValue, typeFromAST(schema, type)))
        problems.push(`${name.value} cannot have the default ${print(defaultValue)}, which another sport may lack.`);
    },
  });
  return problems;
}

export function problemsWith(schema: GraphQLSchema, { type, field, isOnBuiltInType }: AddedField): string[] {
  const name = `${type.name}.${field.name}`;
  const isSubscription = type === schema.getSubscriptionType();
  const problems: string[] = [];
  try {
    if (!roleFor(schema, type, field))
      problems.push(`${name} is covered by no @requires. Add one, such as @requires(role: READER).`);
  } catch {
    problems.push(`The role that ${name} requires must be READER, EDITOR or ADMIN.`);
  }
  if (isOnBuiltInType && !(isSubscription ? field.subscribe : field.resolve))
    problems.push(`${name} has no resolver${isSubscription ? ' of the form { subscribe }' : ''}.`);
  return problems;
}
