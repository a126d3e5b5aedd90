// Generates a field's arguments from an operation's path and query parameters.

import type { Paging } from '../../model/types.js';
import { LIST_ARGUMENTS } from '../../sdl/default-fields.js';
import { familyOf, INCLUDE_OR_FIELDS, pagingRoleOf } from '../../upstream/parameters.js';
import { camelCase, directive, pascalCase, uniqueName } from '../names.js';
import type { OpenApiParameter, Operation } from './operations.js';
import type { Linkage } from './resources.js';
import { constantCase, type ValueTypes, withDescription } from './value-types.js';

export interface FieldArguments {
  readonly lines: string[];
  readonly taken: Set<string>;
  /** The operation's path, with the arguments' names. */
  readonly path: string;
  /** `@supports` and `@paging`, if the field needs them. */
  readonly directives: string;
}

interface ArgumentOptions {
  /** The prefix for the names of new types. */
  readonly hint: string;
  /** What the path's last placeholder is: the argument `id`, or the id of the resource that has the field. */
  readonly id?: 'argument' | 'owner' | undefined;
  /** The resources that it returns, if any. */
  readonly result: Linkage | undefined;
}

const FILTER = /^filter(\[[^[\]]+\])+$/;

/** Expands an object parameter, such as `page`, into one parameter for each property, such as `page[size]`. */
function queryOf({ parameters }: Operation): OpenApiParameter[] {
  return parameters.flatMap((parameter) => {
    const { location, name, schema, isDeepObject, isExploded, isRequired } = parameter;
    if (location !== 'query') return [];
    const isBracketed = isDeepObject || /^(page|filter|fields)$/.test(name);
    if (schema.kind !== 'object' || schema.isOpen || !(isBracketed || isExploded)) return parameter;
    return [...schema.properties]
      .filter(([key]) => key !== '')
      .map(([key, inner]) => ({
        ...parameter,
        ...{ name: isBracketed ? `${name}[${key}]` : key, schema: inner, description: inner.description },
        ...{ isRequired: isRequired && schema.requires(key), isExploded: !isBracketed, isDeepObject: true },
      }));
  });
}

/** An exploded object parameter, which is how OpenAPI allows arbitrary query parameters. */
function isFreeForm({ name, schema, isExploded, isDeepObject }: OpenApiParameter): boolean {
  return schema.kind === 'object' && isExploded && !isDeepObject && !/^(page|filter|fields)\b/.test(name);
}

export function sizeOf(operation: Operation | undefined): string | undefined {
  return operation && queryOf(operation).find(({ name }) => pagingRoleOf(name) === 'size')?.name;
}

export function isPaged(operation: Operation): boolean {
  return queryOf(operation).some(({ name }) => pagingRoleOf(name));
}

/** The include paths that an operation allows, or undefined if it allows any. */
export function includesOf(operation: Operation): string[] | undefined {
  const query = queryOf(operation);
  const schema = query.find(({ name }) => name === 'include')?.schema;
  if (!schema) return query.some(isFreeForm) ? undefined : [];
  return schema.element.values?.map(String);
}

/** The members that an operation's `fields[…]` allows for each type, where it lists them. */
export function fieldsetsOf(operation: Operation): [type: string, members: unknown[]][] {
  return queryOf(operation).flatMap(({ name, schema }) => {
    const [type, members] = [/^fields\[(.+)\]$/.exec(name)?.[1], schema.element.values];
    return type && members ? [[type, members] as [string, unknown[]]] : [];
  });
}

/** Numbered or offset pagination is used only if the response schema has no next link. */
function countedPaging({ response }: Operation, query: readonly OpenApiParameter[]): Paging | undefined {
  const links = response?.property('links');
  if (links && (links.isOpen || links.property('next'))) return undefined;
  const offset = query.find(({ name }) => pagingRoleOf(name) === 'offset');
  const number = query.find(({ name, schema }) => pagingRoleOf(name) === 'number' && schema.kind !== 'object');
  const first = Number(number?.schema.keyword('default') ?? number?.schema.keyword('minimum') ?? 1);
  return offset ? { offset: offset.name } : number && { number: number.name, from: first === 0 ? 0 : undefined };
}

export function argumentsOf(operation: Operation, types: ValueTypes, options: ArgumentOptions): FieldArguments {
  const { hint, id, result } = options;
  const read = operation.method === 'GET' ? result : undefined;
  const isConnection = read?.toMany === true;
  const taken = new Set(['input', 'body', 'first', 'after', ...(id ? ['id'] : [])]);
  const lines: string[] = [];
  const lastPlace = operation.path.lastIndexOf('{');
  const path = operation.path.replace(/\{([^}]+)\}/g, (_all, placeholder: string, at: number) => {
    const isId = id !== undefined && at === lastPlace;
    const name = isId ? 'id' : uniqueName(camelCase(placeholder), taken);
    const { schema, description } =
      operation.parameters.find((each) => each.location === 'path' && each.name === placeholder) ?? {};
    const isEnum = schema?.kind === 'string' && schema.values && !isId;
    const type = isEnum
      ? types.typeOf(schema, hint + pascalCase(placeholder), true)
      : isId || /id$/i.test(placeholder)
        ? 'ID'
        : 'String';
    if (!(isId && id === 'owner')) lines.push(withDescription(description, `${name}: ${type}!`));
    return `{${name}}`;
  });

  const all = queryOf(operation);
  const size = isConnection ? all.find(({ name }) => pagingRoleOf(name) === 'size') : undefined;
  const isPaging = ({ name, schema, isRequired }: OpenApiParameter): boolean =>
    isConnection && !isRequired && schema.kind !== 'object' && pagingRoleOf(name) !== undefined;
  const isPlanned = ({ name, isRequired }: OpenApiParameter): boolean =>
    result !== undefined && !isRequired && INCLUDE_OR_FIELDS.test(name);
  const query = all.filter((each) => each !== size && !isPaging(each) && !isPlanned(each) && !isFreeForm(each));
  const listsOf = ({ schema, isExploded }: OpenApiParameter): string | undefined =>
    schema.kind === 'array' && isExploded ? 'REPEATED' : undefined;

  // Filters share one input type with one list style. A filter with another style becomes a separate argument.
  const filters = query.some(({ name }) => name === 'filter') ? [] : query.filter(({ name }) => FILTER.test(name));
  const [firstList] = filters.filter(({ schema }) => schema.kind === 'array');
  const lists = firstList && listsOf(firstList);
  const grouped = filters.filter((each) => each.schema.kind !== 'array' || listsOf(each) === lists);
  if (grouped.length > 0) {
    const type = filterTypeOf(grouped, types, `${hint}Filter`);
    const isRequired = grouped.some((each) => each.isRequired);
    lines.push(
      `${uniqueName('filter', taken)}: ${type}${isRequired ? '!' : ''}${lists ? directive('parameter', { name: 'filter', lists }, ['lists']) : ''}`,
    );
  }
  for (const parameter of new Map(
    query.filter((each) => !grouped.includes(each)).map((each) => [each.name, each]),
  ).values()) {
    const name = uniqueName(camelCase(parameter.name), taken);
    const type =
      sortTypeOf(parameter, types, hint) ?? types.typeOf(parameter.schema, hint + pascalCase(parameter.name), true);
    const settings = { name: parameter.name, lists: listsOf(parameter) };
    const sent =
      name === parameter.name && !settings.lists && !/^(last|before)$/.test(name)
        ? ''
        : directive('parameter', settings, ['lists']);
    lines.push(withDescription(parameter.description, `${name}: ${type}${parameter.isRequired ? '!' : ''}${sent}`));
  }
  if (isConnection && all.some(isFreeForm))
    lines.push(
      ...LIST_ARGUMENTS.split(', ').filter((line) => !all.some(({ name }) => line.startsWith(`${familyOf(name)}:`))),
    );
  if (size) {
    const first = `first: Int${size.isRequired ? '!' : ''}${directive('parameter', { name: size.name })}`;
    lines.push(withDescription(size.description, first));
  }
  if (isConnection) lines.push('after: String');

  const takesFields = all.some((each) => isFreeForm(each) || /^fields\b/.test(each.name));
  const supports = { include: includesOf(operation), fields: takesFields ? undefined : false };
  const isLimited = read && (supports.include || !takesFields);
  const paging = isConnection && countedPaging(operation, all);
  if (paging)
    types.notices.add(
      'The answer is described with no next link, so the gateway counts pages, as @paging says, and reads one ahead. If it has one, remove that.',
      operation.label,
    );
  return {
    lines,
    taken,
    path,
    directives: `${isLimited ? directive('supports', supports) : ''}${paging ? directive('paging', paging) : ''}`,
  };
}

/** `filter[year][gt]` is the field `gt` of the field `year`. `depth` counts the brackets that lead to this input. */
function filterTypeOf(filters: readonly OpenApiParameter[], types: ValueTypes, hint: string, depth = 0): string {
  const keysOf = ({ name }: OpenApiParameter): string[] => name.slice('filter['.length, -1).split('][').slice(depth);
  const taken = new Set<string>();
  const fields = [...new Set(filters.map((each) => keysOf(each)[0] ?? ''))].flatMap((member) => {
    const all = filters.filter((each) => keysOf(each)[0] === member);
    const own = all.find((each) => keysOf(each).length === 1);
    const inner = all.filter((each) => keysOf(each).length > 1);
    // Without @member it would take the upstream name of the resource's field, and the filter's name may differ.
    const field = (name: string, type: string, parameters: readonly OpenApiParameter[]): string =>
      `${uniqueName(name, taken)}: ${type}${parameters.some(({ isRequired }) => isRequired) ? '!' : ''}${directive('member', { name: member })}`;
    const [name, innerHint] = [camelCase(member), hint + pascalCase(member)];
    return [
      ...(own ? [withDescription(own.description, field(name, types.typeOf(own.schema, innerHint, true), [own]))] : []),
      ...(inner.length > 0
        ? [field(own ? `${name}Where` : name, filterTypeOf(inner, types, innerHint, depth + 1), inner)]
        : []),
    ];
  });
  return types.once(
    `filter ${depth === 0 ? hint : ''} ${fields}`,
    hint,
    (name) => `input ${name} { ${fields.join('\n')} }`,
  );
}

/** `NAME_ASC` and `NAME_DESC`, for `name` and `-name`. */
function sortTypeOf({ name, schema }: OpenApiParameter, types: ValueTypes, hint: string): string | undefined {
  const values = /^(sort|order)$/.test(name) ? schema.element.values?.map(String) : undefined;
  if (!values?.some((value) => value.startsWith('-'))) return undefined;
  const type = types.enumOf(
    `${hint}Sort`,
    [...new Set(values)],
    (value) => `${constantCase(value)}_${value.startsWith('-') ? 'DESC' : 'ASC'}`,
  );
  return schema.kind === 'array' ? `[${type}!]` : type;
}
