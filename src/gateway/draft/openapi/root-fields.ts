// A query or a mutation for each operation that no resource's field stands for.

import { usualRoots } from '../../model/resources.js';
import { camelCase, directive, fieldNameOf, memberDirective, pascalCase, unused } from '../names.js';
import { argumentsOf } from './arguments.js';
import { type Drafting, nodeTypeOf, operationField } from './drafting.js';
import type { Operation } from './operations.js';
import type { DescribedType } from './resources.js';
import type { Schema } from './schema.js';
import { described } from './value-types.js';

const VERBS: Readonly<Record<string, string>> = { POST: 'add', DELETE: 'remove', PATCH: 'set', PUT: 'set' };

/** The usual name of an operation on a type's own collection or resource. */
function usualNameOf({ resources }: Drafting, operation: Operation): string | undefined {
  const { method, pattern } = operation;
  const [, item = '', member = ''] = /^(.+\{\})\/relationships\/([^/]+)$/.exec(pattern) ?? [];
  const owner = resources.at(item);
  if (owner && method !== 'GET') return `${VERBS[method]}${owner.name}${pascalCase(member)}`;
  const target = resources.at(method === 'POST' ? `${pattern}/{}` : pattern);
  const listed = [...resources.types.values()].find(({ collection }) => collection === operation);
  if (listed) return usualRoots(listed.name).many;
  const roots = target && usualRoots(target.name);
  return (
    roots &&
    { GET: roots.one, POST: roots.create, PATCH: roots.update, PUT: roots.update, DELETE: roots.delete }[method]
  );
}

function otherNameOf({ id, method, path }: Operation): string {
  return camelCase(id ?? `${method === 'GET' ? '' : method.toLowerCase()} ${path.replace(/\{[^}]*\}/g, '') || 'root'}`);
}

export function rootFields(drafting: Drafting): { queries: string[]; mutations: string[] } {
  const operations = drafting.operations.filter((each) => !drafting.covered.has(each));
  const taken = new Set<string>();
  // The usual names are given out first, so that no operation's id takes one.
  const usual = operations.map((operation) => {
    const name = usualNameOf(drafting, operation);
    return name === undefined || taken.has(name) ? undefined : unused(name, taken);
  });
  const named = operations.map(
    (operation, index) => [operation, usual[index] ?? unused(otherNameOf(operation), taken)] as const,
  );
  return {
    queries: named
      .filter(([{ method }]) => method === 'GET')
      .map(([operation, name]) => queryOf(drafting, operation, name)),
    mutations: named
      .filter(([{ method }]) => method !== 'GET')
      .map(([operation, name]) => mutationOf(drafting, operation, name)),
  };
}

/** The type of the resource that a path is at or below. */
function ownerOf({ resources }: Drafting, { pattern }: Operation): DescribedType | undefined {
  return resources.at(pattern.replace(/(\{\})[^{}]*$/, '$1'));
}

function queryOf(drafting: Drafting, operation: Operation, name: string): string {
  const { resources, types } = drafting;
  const result = resources.results.get(operation);
  const node = result && nodeTypeOf(drafting, result.types, `${pascalCase(name)}Item`);
  const hint =
    result && resources.named(result.types[0] ?? '').collection === operation ? String(node) : pascalCase(name);
  const id = ownerOf(drafting, operation) && 'argument';
  const args = argumentsOf(operation, types, {
    hint,
    id,
    isConnection: result?.toMany ?? false,
    givesResources: result !== undefined,
  });
  return operationField(
    operation,
    name,
    args,
    result?.toMany ? `${node}Connection!` : (node ?? documentTypeOf(drafting, operation, name)),
  );
}

/** For an answer that has no resources. */
function documentTypeOf({ types }: Drafting, { answer }: Operation, name: string): string {
  return answer?.kind === 'object' ? types.typeOf(answer, `${pascalCase(name)}Result`, false) : 'JSON';
}

/** The id alone is enough for an identifier, unless its meta is required. */
function linkageArgument({ resources }: Drafting, data: Schema | undefined, isRequired: boolean): string | undefined {
  const linkage = resources.linkageOf(data);
  if (!data || !linkage) return undefined;
  const type = linkage.types.length === 1 && !data.element.requires('meta') ? linkage.types[0] : undefined;
  const each = type === undefined ? 'ResourceIdentifier' : 'ID';
  return `${linkage.toMany ? `[${each}!]` : each}${isRequired && !data.isNullable ? '!' : ''}${directive('linkage', { type })}`;
}

function inputTypeOf(
  drafting: Drafting,
  data: Schema,
  name: string,
  takesId: boolean,
): { type: string; isRequired: boolean } {
  const { types } = drafting;
  const hint = pascalCase(name);
  const taken = new Set(['id']);
  const [attributes, relationships] = [data.property('attributes'), data.property('relationships')];
  const id = data.property('id');
  const members = [...(relationships?.properties ?? [])].filter(([member]) => !member.startsWith('openapi:'));
  const fields = [
    ...(id && takesId ? [described(id.description, `id: ID${data.requires('id') ? '!' : ''}`)] : []),
    ...(attributes ? types.fieldsOf(attributes, hint, true, taken) : []),
    ...members.map(([member, schema]) => {
      const field = fieldNameOf(member, taken);
      const type = linkageArgument(drafting, schema.property('data'), relationships?.requires(member) ?? false);
      return described(
        schema.description,
        `${field}: ${type ?? 'ResourceIdentifier @linkage'}${memberDirective(field, member)}`,
      );
    }),
  ];
  if (attributes?.isOpen && attributes.properties.size === 0) return { type: 'JSON', isRequired: true };
  const type = types.once(
    `input ${name}`,
    `${hint}Input`,
    (own) => `input ${own} { ${fields.join('\n') || 'id: ID'} }`,
  );
  return { type, isRequired: fields.length > 0 };
}

function mutationOf(drafting: Drafting, operation: Operation, name: string): string {
  const { resources, types, notices } = drafting;
  const { method, pattern, body, answer, label, isBodyRequired } = operation;
  const owner = ownerOf(drafting, operation);
  const member = /\/relationships\/([^/{}]+)$/.exec(pattern)?.[1];
  const result = member === undefined ? resources.results.get(operation) : undefined;
  const args = argumentsOf(operation, types, {
    hint: pascalCase(name),
    id: owner && 'argument',
    givesResources: result !== undefined,
  });
  const isOnOwner = owner !== undefined && (member !== undefined || resources.at(pattern) === owner);

  const data = body?.property('data');
  const others = [body, data].flatMap((schema, depth) =>
    [...(schema?.properties.keys() ?? [])]
      .filter(
        (key) =>
          !(depth === 0 ? ['data'] : ['type', 'id', 'lid', 'attributes', 'relationships', 'links']).includes(key),
      )
      .map((key) => ({ key, isRequired: schema?.requires(key) })),
  );
  const [stated, rival] = resources.linkageOf(data)?.types ?? [];
  const type = stated ?? (isOnOwner ? owner.type : result?.types[0]);
  const isResource =
    data?.kind === 'object' && type !== undefined && !rival && !others.some(({ isRequired }) => isRequired);
  const linkage = member === undefined ? undefined : linkageArgument(drafting, data, true);
  if (member !== undefined && linkage) {
    args.lines.push(`${unused(camelCase(member), args.taken)}: ${linkage}`);
  } else if (isResource) {
    const input = inputTypeOf(drafting, data, name, method === 'POST' || !isOnOwner);
    args.lines.push(`input: ${input.type}${input.isRequired ? '!' : ''}`);
    for (const { key } of others)
      notices.add(
        `The body's ${key} has no argument. To send it, replace input with body: JSON!, which is sent as it is.`,
        label,
      );
  } else if (body) {
    args.lines.push(`body: ${types.inputTypeOf(body, `${pascalCase(name)}Body`, isBodyRequired)}`);
  }

  const node = result && nodeTypeOf(drafting, result.types, `${pascalCase(name)}Result`);
  const isDeletion = method === 'DELETE' && member === undefined;
  const readBack = isOnOwner && !operation.isAsync && (isDeletion ? 'ID!' : owner.item && `${owner.name}!`);
  const given = node && (result.toMany ? `[${node}!]!` : isDeletion ? node : `${node}!`);
  const other = (): string => (answer && member === undefined ? documentTypeOf(drafting, operation, name) : 'Boolean!');
  return operationField(operation, name, args, given || readBack || other(), isResource && !linkage ? type : undefined);
}
