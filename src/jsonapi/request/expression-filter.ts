// Converts a parsed `filter=` expression into the GraphQL filter argument.

import { type GraphQLInputObjectType, type GraphQLSchema, getNullableType, isInputObjectType } from 'graphql';
import { type Comparison, type Expression, ExpressionError } from './expression.js';
import {
  comparesIds,
  FilterError,
  fieldValue,
  isOperators,
  isText,
  memberOf,
  operatorField,
  readText,
} from './operands.js';

/** The filter type must have `and`, `or` and `not`. */
export function filterOf(
  schema: GraphQLSchema,
  type: GraphQLInputObjectType,
  place: string,
  expression: Expression,
): object {
  const inner = (part: Expression): object => filterOf(schema, type, place, part);
  if (expression.kind === 'not') return { not: inner(expression.part) };
  if (expression.kind !== 'comparison') return { [expression.kind]: expression.parts.map(inner) };

  const steps = expression.path.split('.');
  const isOfIds = steps.length === 2 && steps[1] === 'id' && comparesIds(type.getFields()[steps[0] ?? '']?.type);
  const names = isOfIds ? steps.slice(0, 1) : steps;
  const operators = at(expression.position, () => operatorsAt(type, names, place));
  return names.reduceRight((value: object, name) => ({ [name]: value }), conditionOf(schema, operators, expression));
}

function at<Value>(position: number, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof FilterError ? new ExpressionError(error.message, position) : error;
  }
}

function operatorsAt(root: GraphQLInputObjectType, names: readonly string[], place: string): GraphQLInputObjectType {
  let type: unknown = root;
  for (const [index, name] of names.entries()) {
    const hasFields = isInputObjectType(type) && !isOperators(type);
    type = hasFields
      ? getNullableType(memberOf(type as GraphQLInputObjectType, name, names[index - 1] ?? place).type)
      : undefined;
    if (type === root) break;
  }
  if (!isOperators(type)) throw new FilterError(`"${names.join('.')}" is not a field that can be compared.`);
  return type as GraphQLInputObjectType;
}

function conditionOf(schema: GraphQLSchema, type: GraphQLInputObjectType, comparison: Comparison): object {
  const { path, operator, values, position } = comparison;
  const field = at(position, () => operatorField(type, operator, values.length, path));
  if (field.name === 'eq' && values[0]?.text === 'null' && !values[0].quoted && !isText(field.type))
    return { eq: null };
  const operands = values.map((value) => at(value.position, () => readText(schema, field.type, value.text, path)));
  return { [field.name]: at(position, () => fieldValue(field, operands)) };
}
