// Compiles queries that come back, with graphql-jit. Ten teams with their players are served 2.4 times as fast.
// test/graphql/one-answer.test.ts holds its answers to those of graphql-js.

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
/** Undefined where these variables must be left to graphql-js. */
export type Compiled = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult> | undefined;

const MOST_FIELDS_TO_COMPILE = 200;

/** graphql-jit differs from graphql-js on directives, and on aliases and variables that every object has, such as `valueOf`. */
const LEFT_TO_GRAPHQL_JS = new RegExp(
  `@|__(?!typename)|\\b(${Object.getOwnPropertyNames(Object.prototype).join('|')})\\b`,
);

const COERCED = new GraphQLScalarType({ name: 'AlreadyCoerced' });

const withCoercedScalar = memoized((schema: GraphQLSchema) => {
  const config = schema.toConfig();
  return new GraphQLSchema({ ...config, types: [...config.types, COERCED], assumeValid: true });
});

/** No query that selects this field is compiled. */
export function leaveUncompiled(field: GraphQLField<unknown, unknown>): void {
  field.extensions = { ...field.extensions, isUncompiled: true };
}

/** graphql-jit does not take all that graphql-js does from a resolver, such as a promise of a type's name. */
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
 * graphql-jit's own reader of variables grows exponentially on a type that refers to itself, as every filter does.
 * So graphql-js coerces the variables, and graphql-jit is told that they are all of a scalar that takes anything.
 */
export function compile(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): Compiled | undefined {
  if (LEFT_TO_GRAPHQL_JS.test(print(document)) || measureOf(document).fields > MOST_FIELDS_TO_COMPILE) return undefined;
  if (selectsUncompiledField(schema, document) || hasVariableInScalar(schema, document)) return undefined;
  const { variableDefinitions = [] } = operation;
  const type = parseType(COERCED.name);
  const untyped = {
    ...operation,
    variableDefinitions: variableDefinitions.map((each) => ({ ...each, type, defaultValue: undefined })),
  };
  const fragments = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);

  // Loaded at first use, as most commands run their one query once.
  const { compileQuery, isCompiledQuery }: typeof import('graphql-jit') = createRequire(import.meta.url)('graphql-jit');
  const compiled = compileQuery(
    withCoercedScalar(schema),
    { ...document, definitions: [untyped, ...fragments] },
    undefined,
    {
      disablingCapturingStackErrors: true,
    },
  );
  if (!isCompiledQuery(compiled)) return undefined;
  const nested = nestedVariables(document);
  return ({ rootValue, contextValue, variableValues }) => {
    const { errors, coerced } = getVariableValues(schema, variableDefinitions, variableValues ?? {});
    if (errors) return { errors };
    return nested.some((name) => coerced[name] == null) ? undefined : compiled.query(rootValue, contextValue, coerced);
  };
}

/** The variables inside object or list literals. Where one has no value, graphql-jit puts in null and checks nothing. */
function nestedVariables(document: DocumentNode): string[] {
  const names: string[] = [];
  const note = (node: ValueNode): void => void (node.kind === Kind.VARIABLE && names.push(node.name.value));
  visit(document, { ObjectField: ({ value }) => note(value), ListValue: ({ values }) => values.forEach(note) });
  return names;
}
