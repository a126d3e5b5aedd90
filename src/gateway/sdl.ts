// The gateway's SDL: its directives, the names that it gives a type's root fields, and what it adds where they are missing.

import {
  buildASTSchema,
  concatAST,
  type DocumentNode,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isObjectType,
  isTypeExtensionNode,
  Kind,
  parse,
} from 'graphql';
import { describeResources, type GatewayResource, type OwnResolvers } from './model.js';

const SHARED = parse(`
"Serves a type from the upstream's resources. Its root fields have the usual names, unless others are given here."
directive @resource(
  "The resource type, as the upstream's documents have it."
  type: String!
  "Where its collection is, below the upstream's URL, if not at its type."
  path: String
  one: String
  many: String
  create: String
  update: String
  delete: String
  "False if it has no collection."
  listed: Boolean = true
  "The parameters never to send for it: include, fields, or both."
  refuses: [String!] = []
) on OBJECT

"The name that the upstream has for a field or a value."
directive @member(name: String!) on FIELD_DEFINITION | INPUT_FIELD_DEFINITION | ENUM_VALUE

"Makes a field tell about a resource, instead of being one of its members."
directive @about(its: About!) on FIELD_DEFINITION

enum About {
  "The resource's own meta."
  META
  "The meta of the identifier that led to it."
  IDENTIFIER_META
  "The fields that the upstream left out, which would otherwise look like null."
  NOT_SENT
}

"Any JSON value."
scalar JSON

type PageInfo {
  hasNextPage: Boolean!
  "Stands for the upstream's next link. Pass it as after."
  endCursor: String
}

"A member of a relationship that may lead to several types."
input ResourceIdentifier {
  type: String!
  id: ID!
  meta: JSON
}`);

/** Adds the shared definitions that the SDL lacks and, if it has no queries, the root fields of every resource. */
export function completeSdl(typeDefs: string | DocumentNode, resolvers: OwnResolvers = {}): DocumentNode {
  const own = typeof typeDefs === 'string' ? parse(typeDefs) : typeDefs;
  const nameOf = (each: DocumentNode['definitions'][number]): string =>
    ('name' in each && each.name?.value) || each.kind;
  const defined = new Set(own.definitions.filter((each) => !isTypeExtensionNode(each)).map(nameOf));
  const defines = (name: string): boolean =>
    own.definitions.some((each) => each.kind === Kind.OBJECT_TYPE_DEFINITION && each.name.value === name);
  const document = concatAST([
    own,
    { ...SHARED, definitions: SHARED.definitions.filter((each) => !defined.has(nameOf(each))) },
  ]);
  // The root types that the user's fields extend may be yet to be made.
  const definitions = document.definitions.filter(
    (each) =>
      each.kind !== Kind.OBJECT_TYPE_EXTENSION ||
      !/^(Query|Mutation)$/.test(each.name.value) ||
      defines(each.name.value),
  );
  const schema = buildASTSchema({ ...document, definitions });
  return schema.getQueryType()
    ? document
    : concatAST([parse(rootsOf([...describeResources(schema, resolvers).values()])), document]);
}

function rootsOf(resources: readonly GatewayResource[]): string {
  const listed = resources.filter(({ isListed }) => isListed);
  const queries = resources.flatMap(({ object, roots, isListed }) => [
    `${roots.one}(id: ID!): ${object}`,
    ...(isListed
      ? [`${roots.many}(filter: JSON, sort: [String!], page: JSON, after: String): ${object}Connection!`]
      : []),
  ]);
  const mutations = listed.map(
    ({ object, roots }) => `${roots.create}(input: Create${object}Input!): ${object}!
      ${roots.update}(id: ID!, input: Update${object}Input!): ${object}!
      ${roots.delete}(id: ID!): ID!`,
  );
  // A connection's fields may be null, so that a list that fails does not take the other root fields with it.
  const types = listed.map((resource) => {
    const { object } = resource;
    const values = inputFieldsOf(resource);
    return `type ${object}Connection { nodes: [${object}!], pageInfo: PageInfo, meta: JSON }
      input Create${object}Input { "For a server that takes ids from its clients." id: ID ${values} }
      input Update${object}Input { ${values || 'id: ID'} }`;
  });
  return [
    `type Query { ${queries.join('\n')} }`,
    mutations.length > 0 ? `type Mutation { ${mutations.join('\n')} }` : '',
    ...types,
  ].join('\n');
}

function inputFieldsOf({ members }: GatewayResource): string {
  const fields = [...members.values()].flatMap(({ field: { name, type }, kind, isComputed }) => {
    if (isComputed) return [];
    const named = getNamedType(type);
    if (kind === 'attribute') return `${name}: ${isLeafType(named) ? getNullableType(type) : 'JSON'}`;
    const member = isObjectType(named) ? 'ID' : 'ResourceIdentifier';
    return kind === 'relationship' ? `${name}: ${isListType(getNullableType(type)) ? `[${member}!]` : member}` : [];
  });
  return fields.join('\n');
}
