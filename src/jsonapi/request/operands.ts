// Reads the operators and values of a filter, for both brackets and expressions.

import { distance } from 'fastest-levenshtein';
import {
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isListType,
} from 'graphql';
import { InputReader } from '../model/input.js';
import { unknownName } from '../suggest.js';

/** An error in one part of a filter. The code that catches it adds the parameter or position. */
export class FilterError extends Error {}

const LIST_FORMS: Readonly<Record<string, string>> = { eq: 'in', ne: 'notIn' };
/** Other servers' names for operators. The nearest spelling among ours would be the wrong suggestion for these. */
const ALIASES: Readonly<Record<string, RegExp>> = {
  contains: /^(i?like|i?contain|cont|match(es)?|search|includes?|regexp?|fuzzy.*|icontains)$/,
  startsWith: /^(prefix|starts?|begins.*)$/,
  endsWith: /^(suffix|ends?)$/,
  eq: /^(equals?|eql|is|exact)$/,
  ne: /^(neq|not|not_?eq)$/,
  notIn: /^(nin|not_in)$/,
  gte: /^(ge|gteq|min|from)$/,
  lte: /^(le|lteq|max|to)$/,
  isNull: /^(null|exists|empty)$/,
};
const FROM_TEXT: Readonly<Record<string, (text: string) => unknown>> = {
  Int: (text) => (/^-?\d{1,15}$/.test(text) ? Number(text) : text),
  Float: (text) => (/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(text) ? Number(text) : text),
  Boolean: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : text),
};

/** Whether an input type holds the operators for one field. */
export function isOperators(type: unknown): boolean {
  return isInputObjectType(type) && 'eq' in type.getFields();
}

/** Whether its operators compare ids, so that `author.id` means the same as `author`. */
export function comparesIds(type: unknown): boolean {
  return isInputObjectType(type) && getNamedType(type.getFields().eq?.type)?.name === 'ID';
}

export function isListOfLists(type: GraphQLInputType): boolean {
  const outer = getNullableType(type);
  return isListType(outer) && isListType(getNullableType(outer.ofType));
}

export function isText(type: GraphQLInputType): boolean {
  return getNamedType(type).name === 'String';
}

export function memberOf(type: GraphQLInputObjectType, name: string, place: string): GraphQLInputField {
  const fields = type.getFields();
  const field = fields[name];
  if (field) return field;
  const names = Object.keys(fields);
  if (!isOperators(type)) throw new FilterError(unknownName('filter', name, place, names));
  const word = name.toLowerCase().replace(/^\$/, '');
  const meant = Object.keys(ALIASES).find((each) => ALIASES[each]?.test(word));
  // Operators are so short that one is two letters away from most words.
  const guess = meant ?? names.find((each) => distance(word, each.toLowerCase()) <= (word.length > 5 ? 2 : 1));
  throw new FilterError(unknownName('operator', name, place, names, names.find((each) => each === guess) ?? null));
}

/** Parses one value from a URL as a type, or as its item type if it is a list. */
export function readText(schema: GraphQLSchema, type: GraphQLInputType, text: string, name: string): unknown {
  const reader = new InputReader(schema);
  const named = getNamedType(type);
  const value = reader.read(named, FROM_TEXT[named.name]?.(text) ?? text, [name]);
  if (reader.errors[0]) throw new FilterError(reader.errors[0].detail);
  return value;
}

/** Returns all the values for a list field, and the single value for any other. */
export function fieldValue({ name, type }: GraphQLInputField, values: readonly unknown[]): unknown {
  if (isListType(getNullableType(type))) return values;
  if (values.length > 1) throw new FilterError(`${name} takes one value, not ${values.length}.`);
  return values[0];
}

/** The field for an operator. With several values, `eq` becomes `in` and `ne` becomes `notIn`. */
export function operatorField(
  type: GraphQLInputObjectType,
  operator: string,
  count: number,
  place: string,
): GraphQLInputField {
  const field = memberOf(type, operator, place);
  return (count > 1 && type.getFields()[LIST_FORMS[operator] ?? '']) || field;
}
