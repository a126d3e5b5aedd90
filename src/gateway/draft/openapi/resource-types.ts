// Generates the GraphQL type for each resource type in the description.

import pluralize from 'pluralize';
import { pagingArguments } from '../../sdl/default-fields.js';
import {
  aboutFields,
  camelCase,
  directive,
  fieldNameOf,
  memberDirective,
  pascalCase,
  resourceDirective,
  uniqueName,
} from '../names.js';
import { argumentsOf, includesOf, isPaged, sizeOf } from './arguments.js';
import { type DraftContext, nodeTypeOf, operationField } from './context.js';
import type { Operation } from './operations.js';
import type { DescribedRelationship, DescribedType, Linkage } from './resources.js';
import { withDescription } from './value-types.js';

/** The GET operations for a type's related resources or linkage, keyed by relationship name. */
function readsBelow(
  { operations, resources }: DraftContext,
  owner: DescribedType,
  infix: '' | 'relationships/',
): Map<string, Operation> {
  return new Map(
    operations.flatMap((operation) => {
      const [, item = '', name = ''] = new RegExp(`^([^{}]+/\\{\\})/${infix}([^/{}?]+)$`).exec(operation.pattern) ?? [];
      return operation.method === 'GET' && name && resources.at(item) === owner ? [[name, operation]] : [];
    }),
  );
}

/** If a relationship is described only by its links, its type is inferred from its name. */
function assumedLinkage(
  { resources, notices }: DraftContext,
  owner: DescribedType,
  member: string,
  known: Linkage | undefined,
): Linkage | undefined {
  const stem = (name: string): string => pascalCase(pluralize.singular(name)).toLowerCase();
  const type = [...resources.types.keys()].find((each) => stem(each) === stem(member));
  const message = type
    ? "The description does not give the relationship's type, so it is assumed from its name. If it is otherwise, change the field's type."
    : 'The relationship was left out, as the description does not give its type. To serve it, add its field.';
  notices.add(message, `${member} of ${owner.type}`);
  if (type === undefined) return undefined;
  const { toMany = pluralize.singular(member) !== member, hasMeta = false } = known ?? {};
  return { types: [type], toMany, hasMeta };
}

function relationshipFields(context: DraftContext, owner: DescribedType, taken: Set<string>): string[] {
  const { resources, types, covered } = context;
  const [reads, linkageReads] = [readsBelow(context, owner, ''), readsBelow(context, owner, 'relationships/')];
  const findIn = (all: Map<string, Operation>, member: string): Operation | undefined =>
    all.get(member) ?? [...all].find(([name]) => camelCase(name) === camelCase(member))?.[1];
  const all = new Map<string, DescribedRelationship | undefined>(owner.relationships);
  for (const [name, read] of reads)
    if (resources.results.has(read) && ![...all.keys()].some((member) => findIn(reads, member) === read))
      all.set(name, undefined);
  const names = [...all.keys()].map((member) => fieldNameOf(member, taken));

  return [...all].flatMap(([member, relationship], index) => {
    const [read, linkageRead] = [findIn(reads, member), findIn(linkageReads, member)];
    const stated = [
      read && resources.results.get(read),
      relationship?.linkage,
      linkageRead && resources.results.get(linkageRead),
    ];
    const linkage =
      stated.find((each) => each?.types.length) ?? assumedLinkage(context, owner, member, relationship?.linkage);
    if (!linkage) return [];
    for (const operation of [read, linkageRead]) if (operation) covered.add(operation);

    const name = names[index] ?? '';
    const hint = owner.name + pascalCase(member);
    const node = nodeTypeOf(context, linkage.types, hint);
    const { toMany } = linkage;
    const plain = (fieldName: string, rest: string): string =>
      withDescription(relationship?.description, `${fieldName}${rest}${memberDirective(fieldName, member)}`);
    const requested = (operation: Operation, fieldName: string): string => {
      const args = argumentsOf(operation, types, { hint, id: 'owner', result: linkage });
      const type = toMany ? `${node}Connection` : node;
      return operationField(operation, fieldName, args, type) + memberDirective(fieldName, member);
    };
    const needsArguments = read?.parameters.some(({ location, isRequired }) => location === 'query' && isRequired);
    if (read && (!relationship || needsArguments)) return requested(read, name);
    const hasMeta = relationship?.linkage?.hasMeta;
    if (!toMany)
      return [plain(name, `: ${node}`), ...(hasMeta ? [plain(uniqueName(`${name}Edge`, taken), `: ${node}Edge`)] : [])];

    // As a list, a paginated relationship that cannot be included would be read to its last page.
    const isIncluded = [owner.item, owner.collection].some(
      (each) => each && (includesOf(each)?.includes(member) ?? true),
    );
    const { collection } = resources.named(linkage.types[0] ?? '');
    if (read && isPaged(read) && !isIncluded) return requested(read, name);
    if (!read && !relationship?.linkage && collection && isPaged(collection) && !isIncluded)
      return plain(name, `(${pagingArguments(sizeOf(collection))}): ${node}Connection`);
    const second = (): string => uniqueName(`${name}Connection`, taken);
    return [
      plain(name, `: [${node}!]`),
      ...(read ? [requested(read, second())] : hasMeta ? [plain(second(), `: ${node}Connection`)] : []),
    ];
  });
}

export function resourceTypeOf(context: DraftContext, owner: DescribedType): string {
  const { type, name, attributes, description, item, collection } = owner;
  const taken = new Set(['id']);
  const values = context.types.fieldsOf(attributes, name, false, taken);
  const relationships = relationshipFields(context, owner, taken);
  const resource = resourceDirective(type, {
    collection: collection?.path,
    item: item?.path.replace(/\{[^}]*\}/, '{id}'),
    isReadById: item !== undefined,
  });
  const size = sizeOf(collection);
  const fields = ['id: ID!', ...values, ...relationships, ...aboutFields(taken, relationships.length > 0)];
  return withDescription(
    description,
    `type ${name}${resource}${size ? directive('paging', { size }) : ''} { ${fields.join('\n')} }`,
  );
}
