// Generates a query or mutation for each operation that no resource's field covers.

import { defaultRoots } from '../../model/resources.js';
import { camelCase, directive, fieldNameOf, memberDirective, pascalCase, uniqueName } from '../names.js';
import { argumentsOf } from './arguments.js';
import { type DraftContext, nodeTypeOf, operationField } from './context.js';
import type { Operation } from './operations.js';
import type { DescribedType } from './resources.js';
import type { Schema } from './schema.js';
import { withDescription } from './value-types.js';

const VERBS: Readonly<Record<string, string>> = { POST: 'add', DELETE: 'remove', PATCH: 'set', PUT: 'set' };
const RESOURCE_KEYS = ['type', 'id', 'lid', 'attributes', 'relationships', 'links'];

/** The default name for an operation on a type's own collection or resource. */
function defaultNameOf({ resources }: DraftContext, operation: Operation): string | undefined {
  const { method, pattern } = operation;
  const [, item = '', member = ''] = /^(.+\{\})\/relationships\/([^/]+)$/.exec(pattern) ?? [];
  const owner = resources.at(item);
  if (owner && method !== 'GET') return `${VERBS[method]}${owner.name}${pascalCase(member)}`;
  const target = resources.at(method === 'POST' ? `${pattern}/{}` : pattern);
  const listed = [...resources.types.values()].find(({ collection }) => collection === operation);
  if (listed) return defaultRoots(listed.name).many;
  const roots = target && defaultRoots(target.name);
  return (
    roots &&
    { GET: roots.one, POST: roots.create, PATCH: roots.update, PUT: roots.update, DELETE: roots.delete }[method]
  );
}

function otherNameOf({ id, method, path }: Operation): string {
  return camelCase(id ?? `${method === 'GET' ? '' : method.toLowerCase()} ${path.replace(/\{[^}]*\}/g, '') || 'root'}`);
}

export function rootFields(context: DraftContext): { queries: string[]; mutations: string[] } {
  const operations = context.operations.filter((each) => !context.covered.has(each));
  const taken = new Set<string>();
  // Reserve the default names first, so that no operation id takes one.
  const defaults = operations.map((operation) => {
    const name = defaultNameOf(context, operation);
    return name === undefined || taken.has(name) ? undefined : uniqueName(name, taken);
  });
  const named = operations.map(
    (operation, index) => [operation, defaults[index] ?? uniqueName(otherNameOf(operation), taken)] as const,
  );
  return {
    queries: named
      .filter(([{ method }]) => method === 'GET')
      .map(([operation, name]) => queryOf(context, operation, name)),
    mutations: named
      .filter(([{ method }]) => method !== 'GET')
      .map(([operation, name]) => mutationOf(context, operation, name)),
  };
}

/** The type of the resource that a path addresses or is nested under. */
function ownerOf({ resources }: DraftContext, { pattern }: Operation): DescribedType | undefined {
  return resources.at(pattern.replace(/(\{\})[^{}]*$/, '$1'));
}

function queryOf(context: DraftContext, operation: Operation, name: string): string {
  const { resources, types } = context;
  const result = resources.results.get(operation);
  const node = result && nodeTypeOf(context, result.types, `${pascalCase(name)}Item`);
  const hint =
    result && resources.named(result.types[0] ?? '').collection === operation ? String(node) : pascalCase(name);
  const args = argumentsOf(operation, types, { hint, id: ownerOf(context, operation) && 'argument', result });
  const type = result?.toMany ? `${node}Connection!` : (node ?? documentTypeOf(context, operation, name));
  return operationField(operation, name, args, type);
}

/** For a response that has no resources. */
function documentTypeOf({ types }: DraftContext, { response }: Operation, name: string): string {
  return response?.kind === 'object' ? types.typeOf(response, `${pascalCase(name)}Result`, false) : 'JSON';
}

/** The id alone is enough for an identifier, unless its meta is required. */
function linkageArgument(
  { resources }: DraftContext,
  data: Schema | undefined,
  isRequired: boolean,
): string | undefined {
  const linkage = resources.linkageOf(data);
  if (!data || !linkage) return undefined;
  const type = linkage.types.length === 1 && !data.element.requires('meta') ? linkage.types[0] : undefined;
  const each = type === undefined ? 'ResourceIdentifier' : 'ID';
  return `${linkage.toMany ? `[${each}!]` : each}${isRequired && !data.isNullable ? '!' : ''}${directive('linkage', { type })}`;
}

function inputTypeOf(context: DraftContext, data: Schema, name: string, takesId: boolean): string {
  const { types } = context;
  const hint = pascalCase(name);
  const taken = new Set(['id']);
  const [attributes, relationships] = [data.property('attributes'), data.property('relationships')];
  const id = data.property('id');
  const members = [...(relationships?.properties ?? [])].filter(([member]) => !member.startsWith('openapi:'));
  const fields = [
    ...(id && takesId ? [withDescription(id.description, `id: ID${data.requires('id') ? '!' : ''}`)] : []),
    ...(attributes ? types.fieldsOf(attributes, hint, true, taken) : []),
    ...members.map(([member, schema]) => {
      const field = fieldNameOf(member, taken);
      const type = linkageArgument(context, schema.property('data'), relationships?.requires(member) ?? false);
      return withDescription(
        schema.description,
        `${field}: ${type ?? 'ResourceIdentifier @linkage'}${memberDirective(field, member)}`,
      );
    }),
  ];
  if (attributes?.isOpen && attributes.properties.size === 0) return 'JSON!';
  const type = types.once(
    `input ${name}`,
    `${hint}Input`,
    (own) => `input ${own} { ${fields.join('\n') || 'id: ID'} }`,
  );
  return fields.length > 0 ? `${type}!` : type;
}

function mutationOf(context: DraftContext, operation: Operation, name: string): string {
  const { resources, types, notices } = context;
  const { method, pattern, body, response, label, isBodyRequired } = operation;
  const owner = ownerOf(context, operation);
  const member = /\/relationships\/([^/{}]+)$/.exec(pattern)?.[1];
  const result = member === undefined ? resources.results.get(operation) : undefined;
  const args = argumentsOf(operation, types, { hint: pascalCase(name), id: owner && 'argument', result });
  const isOnOwner = owner !== undefined && (member !== undefined || resources.at(pattern) === owner);

  const data = body?.property('data');
  const others = [body, data].flatMap((schema, depth) =>
    [...(schema?.properties.keys() ?? [])]
      .filter((key) => !(depth === 0 ? ['data'] : RESOURCE_KEYS).includes(key))
      .map((key) => ({ key, isRequired: schema?.requires(key) })),
  );
  const [stated, other] = resources.linkageOf(data)?.types ?? [];
  const type = stated ?? (isOnOwner ? owner.type : result?.types[0]);
  const isResource =
    data?.kind === 'object' && type !== undefined && !other && !others.some(({ isRequired }) => isRequired);
  const linkage = member === undefined ? undefined : linkageArgument(context, data, true);
  if (member !== undefined && linkage) {
    args.lines.push(`${uniqueName(camelCase(member), args.taken)}: ${linkage}`);
  } else if (isResource) {
    args.lines.push(`input: ${inputTypeOf(context, data, name, method === 'POST' || !isOnOwner)}`);
    for (const { key } of others)
      notices.add(
        `The body's ${key} has no argument. To send it, replace input with body: JSON!, which is sent as it is.`,
        label,
      );
  } else if (body) {
    args.lines.push(`body: ${types.inputTypeOf(body, `${pascalCase(name)}Body`, isBodyRequired)}`);
  }

  const node = result && nodeTypeOf(context, result.types, `${pascalCase(name)}Result`);
  const isDeletion = method === 'DELETE' && member === undefined;
  const readBack = isOnOwner && !operation.isAsync && (isDeletion ? 'ID!' : owner.item && `${owner.name}!`);
  const resultType = node && (result.toMany ? `[${node}!]!` : isDeletion ? node : `${node}!`);
  const fallbackType = (): string =>
    response && member === undefined ? documentTypeOf(context, operation, name) : 'Boolean!';
  return operationField(
    operation,
    name,
    args,
    resultType || readBack || fallbackType(),
    isResource && !linkage ? type : undefined,
  );
}
