// The OpenAPI descriptions of the query parameters.

import {
  type GraphQLInputField,
  type GraphQLInputObjectType,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isListType,
  isRequiredInputField,
} from 'graphql';
import type { Limits } from '../limits.js';
import { shorthandOf } from '../model/input.js';
import type { ResourceType } from '../model/types.js';
import { isOperators } from '../request/operands.js';
import { type Components, list, type Schema, TEXT } from './values.js';

export function query(name: string, description: string, schema: Schema = TEXT, required = false): object {
  return { name, in: 'query', description, schema, ...(required && { required }) };
}

export function header(name: string, description?: string): object {
  return { name, in: 'header', description, schema: TEXT };
}

/** The `include` and `fields` parameters, for any request that returns resources. */
export function includeParameters(type: ResourceType): object[] {
  const reachable = new Set([type]);
  for (const each of reachable) for (const { target } of each.relationships.values()) reachable.add(target);
  const names = [...type.relationships.keys()].join(', ');
  return [
    ...(names
      ? [query('include', `Comma-separated paths of relationships, each starting with one of: ${names}.`)]
      : []),
    ...[...reachable].map(({ name, attributes, relationships }) =>
      query(
        `fields[${name}]`,
        `The fields to show, from: ${[...attributes.keys(), ...relationships.keys()].join(', ')}.`,
      ),
    ),
  ];
}

export function collectionParameters(components: Components, type: ResourceType, limits: Limits): object[] {
  const { filter, sorts = new Map(), connection } = type.many ?? {};
  const size = { type: 'integer', minimum: 1, maximum: limits.pageSize };
  const paging = [
    query('page[number]', 'The page, from 1.', { type: 'integer', minimum: 1 }),
    query('page[size]', `How many on a page; ${limits.defaultPageSize} by default.`, size),
    query('page', 'The same as page[number].', { type: 'integer', minimum: 1 }),
    query('perPage', 'The same as page[size].', size),
    query('page[offset]', 'How many to skip.', { type: 'integer', minimum: 0 }),
    query('page[limit]', 'How many to take, with page[offset].', size),
    query('page[after]', 'The cursor to start after. Empty for the start.'),
    query('page[before]', 'The cursor to end before.'),
  ];
  return [
    ...(sorts.size > 0
      ? [query('sort', `Comma-separated, with "-" for descending, from: ${[...sorts.keys()].join(', ')}.`)]
      : []),
    ...(connection ? paging : []),
    ...includeParameters(type),
    ...(filter ? filterParameters(components, filter.type) : []),
  ];
}

/** The parameters that compare by equality, and then those with an operator. */
function filterParameters(components: Components, type: GraphQLInputObjectType): object[] {
  const operators: object[] = [];
  function membersOf(object: GraphQLInputObjectType, prefix: string): object[] {
    return Object.values(object.getFields()).flatMap((field) => {
      const named = getNamedType(field.type);
      const name = `${prefix}[${field.name}]`;
      const description = field.description ?? '';
      const shorthand = isInputObjectType(named) ? shorthandOf(components.graphql, named) : undefined;
      if (!isInputObjectType(named) || shorthand)
        return query(
          name,
          `${description} ${shorthand?.description ?? ''}`.trim(),
          operandOf(field),
          isRequiredInputField(field),
        );
      if (named === object || isListType(getNullableType(field.type))) {
        operators.push({
          ...query(name, `${description} A list is numbered, as in [0].`, components.nonNull(field.type)),
          style: 'deepObject',
          explode: true,
          // Without an example, Swagger UI makes one up and sends it.
          example: isListType(getNullableType(field.type)) ? [] : {},
        });
        return [];
      }
      if (!isOperators(named)) return [...expressionOf(named, name), ...membersOf(named, name)];
      const { eq, ...others } = named.getFields();
      for (const each of [eq ?? [], Object.values(others)].flat())
        operators.push(query(`${name}[${each.name}]`, each.description ?? '', operandOf(each)));
      return query(name, description, operandOf(others.in ?? field));
    });
  }
  return [...expressionOf(type, 'filter'), ...membersOf(type, 'filter'), ...operators];
}

function expressionOf(type: GraphQLInputObjectType, name: string): object[] {
  return type.getFields().and ? [query(name, 'A filter expression, such as `a:1,(b:^x|c:>=2)`.')] : [];
}

/** Any value can be sent as a string, and a list with commas or by repeating its parameter. */
function operandOf({ type }: GraphQLInputField): Schema {
  const own = { Int: 'integer', Float: 'number', Boolean: 'boolean', ID: 'integer' }[getNamedType(type).name];
  const one = own ? { type: ['string', own] } : TEXT;
  return isListType(getNullableType(type)) ? { anyOf: [one, list(one)] } : one;
}
