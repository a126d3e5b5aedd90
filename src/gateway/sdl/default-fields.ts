// The root fields and inputs that a resource type gets when the SDL has no queries of its own.

import { getNamedType, getNullableType, isLeafType } from 'graphql';
import { placeholdersIn, withoutSearch } from '../model/paths.js';
import { relationshipWritesOf } from '../model/resources.js';
import type { GatewayMember, GatewayResource } from '../model/types.js';

export const LIST_ARGUMENTS = 'filter: JSON, sort: [String!], page: JSON';

/** A list has `first` only if the page size parameter is known. */
export function pagingArguments(size: string | undefined): string {
  return `${size ? 'first: Int, ' : ''}after: String`;
}

/** `taken` are the names of the SDL's own root fields, or undefined if it defines its mutations itself. */
export function defaultRootTypes(
  resources: readonly GatewayResource[],
  taken: readonly string[] | undefined,
  listArguments = LIST_ARGUMENTS,
): string {
  const listed = taken ? resources.filter(({ isListed }) => isListed) : [];
  const queries = resources.flatMap(({ object, roots, isListed, isReadById, path, item, paging }) => [
    ...(isReadById ? [`${roots.one}(${argumentsOf(item)}): ${object}`] : []),
    ...(isListed
      ? [`${roots.many}(${argumentsOf(path)} ${listArguments} ${pagingArguments(paging.size)}): ${object}Connection!`]
      : []),
  ]);
  const names = new Set([...(taken ?? []), ...resources.flatMap(({ roots }) => Object.values(roots))]);
  const mutations = listed.flatMap((resource) => {
    const { object, roots, path, item, isReadById } = resource;
    const relationshipWrites = relationshipWritesOf(resource)
      .filter(
        ({ name, method, member }) =>
          member.result?.toMany &&
          method !== 'PATCH' &&
          isWritable(resource, member) &&
          !names.has(name) &&
          names.add(name),
      )
      .map(
        ({ name, member }) =>
          `${name}(${argumentsOf(item)} ${member.field.name}: ${linkageTypeOf(member)}!): ${isReadById ? object : 'ID'}!`,
      );
    return [
      `${roots.create}(${argumentsOf(withoutSearch(path))} input: Create${object}Input!): ${object}!`,
      `${roots.update}(${argumentsOf(item)} input: Update${object}Input!): ${object}!`,
      `${roots.delete}(${argumentsOf(item)}): ID!`,
      ...relationshipWrites,
    ];
  });
  const inputs = listed.map((resource) => {
    const values = inputFieldsOf(resource);
    return `input Create${resource.object}Input { "For a server that takes ids from its clients." id: ID ${values} }
      input Update${resource.object}Input { ${values || 'id: ID'} }`;
  });
  return [
    queries.length > 0 ? `type Query { ${queries.join('\n')} }` : 'type Query',
    mutations.length > 0 ? `type Mutation { ${mutations.join('\n')} }` : '',
    ...inputs,
  ].join('\n');
}

function argumentsOf(path: string): string {
  return placeholdersIn(path)
    .map((name) => `${name}: ${name === 'id' ? 'ID' : 'String'}!`)
    .join(' ');
}

/** If several fields map to one relationship, such as a list and a connection, the first is the writable one. */
function isWritable({ members }: GatewayResource, member: GatewayMember): boolean {
  const { name, kind, isComputed, field, endpoint } = member;
  if (isComputed || endpoint?.path !== undefined) return false;
  if (kind !== 'relationship') return kind === 'attribute';
  const isPlain = !member.result?.connection && !member.result?.edge && field.args.length === 0;
  return isPlain || [...members.values()].find((each) => each.kind === kind && each.name === name) === member;
}

function linkageTypeOf({ result }: GatewayMember): string {
  const member = result?.isAbstract ? 'ResourceIdentifier' : 'ID';
  return result?.toMany ? `[${member}!]` : member;
}

function inputFieldsOf(resource: GatewayResource): string {
  return [...resource.members.values()]
    .filter((member) => isWritable(resource, member))
    .map((member) => {
      const { name, type } = member.field;
      if (member.kind === 'relationship') return `${name}: ${linkageTypeOf(member)}`;
      return `${name}: ${isLeafType(getNamedType(type)) ? getNullableType(type) : 'JSON'}`;
    })
    .join('\n');
}
