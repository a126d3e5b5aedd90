// Compiles repeated queries with graphql-jit. Ten teams with their players are served 2.4 times as fast.
// test/graphql/one-answer.test.ts checks that its results equal those of graphql-js.

import { createRequire } from 'node:module';
import {
  type ASTVisitor,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLField,
  type GraphQLInputType,
  GraphQLScalarType,
  GraphQLSchema,
  getNullableType,
  getVariableValues,
  isScalarType,
  Kind,
  type OperationDefinitionNode,
  parseType,
  print,
  TypeInfo,
  type ValueNode,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { memoized } from '../domain/memoized.js';
import { measureOf } from './measure.js';

export type Variables = Readonly<Record<string, unknown>>;
/** Returns undefined if graphql-js must handle these variables. */
export type Compiled = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult> | undefined;

const MAX_FIELDS = 200;

/** graphql-jit differs on directives, and on aliases and variables named like `Object`'s members, such as `valueOf`. */
const UNSUPPORTED = new RegExp(`@|__(?!typename)|\\b(${Object.getOwnPropertyNames(Object.prototype).join('|')})\\b`);

const COERCED = new GraphQLScalarType({ name: 'AlreadyCoerced' });

const withCoercedScalar = memoized((schema: GraphQLSchema) => {
  const config = schema.toConfig();
  return new GraphQLSchema({ ...config, types: [...config.types, COERCED], assumeValid: true });
});

/** No query that selects this field is compiled. */
export function leaveUncompiled(field: GraphQLField<unknown, unknown>): void {
  field.extensions = { ...field.extensions, isUncompiled: true };
}

/** graphql-jit does not support every result that a resolver may return, such as a promise of a type's name. */
export function selectsUncompiledField(schema: GraphQLSchema, document: DocumentNode): boolean {
  const types = new TypeInfo(schema);
  let isFound = false;
  const Field = (): void => {
    const { isAdded, isUncompiled } = types.getFieldDef()?.extensions ?? {};
    isFound ||= isAdded === true || isUncompiled === true;
  };
  visit(document, visitWithTypeInfo(types, { Field }));
  return isFound;
}

/** graphql-jit drops a variable that is inside the literal of a scalar, as in `filter: { title: $title }` for `JSON`. */
function hasVariableInScalar(schema: GraphQLSchema, document: DocumentNode): boolean {
  const types = new TypeInfo(schema);
  let isFound = false;
  const check = (type: GraphQLInputType | null | undefined, node: ValueNode): void => {
    isFound ||= isScalarType(getNullableType(type)) && print(node).includes('$');
  };
  const visitor: ASTVisitor = {
    ObjectValue: (node) => check(types.getInputType(), node),
    // On entering a list, the input type is already that of its items.
    ListValue: (node) => check(types.getParentInputType(), node),
  };
  visit(document, visitWithTypeInfo(types, visitor));
  return isFound;
}

/**
 * Compiles a query to JavaScript, where that is safe.
 *
 * graphql-jit's variable coercion grows exponentially on a recursive type, which every filter is. So graphql-js coerces
 * the variables, and they are declared to graphql-jit as a scalar that accepts anything.
 */
export function compile(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): Compiled | undefined {
  if (UNSUPPORTED.test(print(document)) || measureOf(document).fields > MAX_FIELDS) return undefined;
  if (selectsUncompiledField(schema, document) || hasVariableInScalar(schema, document)) return undefined;
  const { variableDefinitions = [] } = operation;
  const type = parseType(COERCED.name);
  const untyped = {
    ...operation,
    variableDefinitions: variableDefinitions.map((each) => ({ ...each, type, defaultValue: undefined })),
  };
  const fragments = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);

  // Loaded lazily, as most commands run their one query once.
  const { compileQuery, isCompiledQuery }: typeof import('graphql-jit') = createRequire(import.meta.url)('graphql-jit');
  const rewritten = { ...document, definitions: [untyped, ...fragments] };
  const options = { disablingCapturingStackErrors: true };
  const compiled = compileQuery(withCoercedScalar(schema), rewritten, undefined, options);
  if (!isCompiledQuery(compiled)) return undefined;
  const nested = nestedVariables(document);
  return ({ rootValue, contextValue, variableValues }) => {
    const { errors, coerced } = getVariableValues(schema, variableDefinitions, variableValues ?? {});
    if (errors) return { errors };
    return nested.some((name) => coerced[name] == null) ? undefined : compiled.query(rootValue, contextValue, coerced);
  };
}

/** The variables inside object or list literals. graphql-jit replaces a missing one with null, unchecked. */
function nestedVariables(document: DocumentNode): string[] {
  const names: string[] = [];
  const add = (node: ValueNode): void => void (node.kind === Kind.VARIABLE && names.push(node.name.value));
  visit(document, { ObjectField: ({ value }) => add(value), ListValue: ({ values }) => values.forEach(add) });
  return names;
}
