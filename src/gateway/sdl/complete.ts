// Adds what an SDL may omit: the gateway's definitions, connection types and default root fields.

import {
  buildASTSchema,
  concatAST,
  type DefinitionNode,
  type DocumentNode,
  isTypeExtensionNode,
  Kind,
  parse,
  visit,
} from 'graphql';
import { createProblems } from '../../jsonapi/problems.js';
import { describeResources } from '../model/resources.js';
import type { CustomResolvers } from '../model/types.js';
import { defaultRootTypes } from './default-fields.js';
import { DEFINITIONS } from './definitions.js';
import { nameOf, withoutUnknownNames } from './names.js';

/** Every schema has these. The gateway's other definitions are added only where they are used. */
const ALWAYS = ['@resource', '@member', '@about', 'JSON', 'PageInfo', 'ResourceIdentifier'];

function keyOf(definition: DefinitionNode): string {
  return `${definition.kind === Kind.DIRECTIVE_DEFINITION ? '@' : ''}${nameOf(definition)}`;
}

function documentOf(definitions: readonly DefinitionNode[]): DocumentNode {
  return { kind: Kind.DOCUMENT, definitions };
}

/**
 * Adds each definition that the SDL uses but lacks. The gateway's directives and their enums replace the SDL's own
 * copies, so that a file from an earlier version can use newer arguments and values.
 */
function withDefinitions({ definitions }: DocumentNode): DocumentNode {
  const defined = new Map(definitions.filter((each) => !isTypeExtensionNode(each)).map((each) => [keyOf(each), each]));
  const builtIn = new Map(DEFINITIONS.definitions.map((each) => [keyOf(each), each]));
  const used = new Set(ALWAYS);
  const collectUses = (node: DefinitionNode): void =>
    void visit(node, {
      NamedType: (each) => void used.add(nameOf(each)),
      Directive: (each) => void used.add(`@${nameOf(each)}`),
    });
  definitions.forEach(collectUses);

  const added: DefinitionNode[] = [];
  const replaced = new Set<DefinitionNode | undefined>();
  // The set grows during iteration, so the dependencies of added definitions are added too.
  for (const key of used) {
    const own = defined.get(key);
    const isReplaced = key.startsWith('@') || (key === 'About' && own?.kind === Kind.ENUM_TYPE_DEFINITION);
    const definition =
      own && !isReplaced ? undefined : (builtIn.get(key) ?? (own ? undefined : pagingTypeNamed(key, defined)));
    if (!definition) continue;
    replaced.add(own);
    added.push(definition);
    collectUses(definition);
  }
  return documentOf([...definitions.filter((each) => !replaced.has(each)), ...added]);
}

/** `BookConnection` or `BookEdge`, if there is a type `Book`. */
function pagingTypeNamed(name: string, defined: ReadonlyMap<string, DefinitionNode>): DefinitionNode | undefined {
  const [, node = '', suffix] = /^(\w+)(Connection|Edge)$/.exec(name) ?? [];
  if (!suffix || !defined.has(node)) return undefined;
  if (suffix === 'Edge') return parse(`type ${name} { node: ${node}, cursor: String!, meta: JSON }`).definitions[0];
  const edge = defined.get(`${node}Edge`);
  const isEdge = !edge || (edge.kind === Kind.OBJECT_TYPE_DEFINITION && edge.fields?.map(nameOf).includes('node'));
  // The fields are nullable, so that a failed list does not null the other root fields.
  const edges = isEdge ? `edges: [${node}Edge!]` : '';
  return parse(`type ${name} { nodes: [${node}!] ${edges} pageInfo: PageInfo, totalCount: Int, meta: JSON }`)
    .definitions[0];
}

/** An SDL with no Query type gets every resource's default root fields. `listArguments` overrides their list arguments. */
export function completeSdl(
  typeDefs: string | DocumentNode,
  resolvers: CustomResolvers = {},
  listArguments?: string,
): DocumentNode {
  const own = typeof typeDefs === 'string' ? parse(typeDefs) : typeDefs;
  const document = withDefinitions(own);
  const isRootExtension = (each: DefinitionNode): boolean =>
    each.kind === Kind.OBJECT_TYPE_EXTENSION && /^(Query|Mutation)$/.test(nameOf(each));
  // The root types that the user extends may not exist yet. Problems are reported later, on the completed SDL.
  const problems = createProblems('The SDL');
  const known = withoutUnknownNames(
    documentOf(document.definitions.filter((each) => !isRootExtension(each))),
    problems,
  );
  const schema = buildASTSchema(known, { assumeValidSDL: true });
  if (schema.getQueryType()) return document;
  const resources = [...describeResources({ schema, problems, resolvers }).values()];
  if (resources.length === 0) return document;
  const ownRoots = own.definitions
    .filter(isRootExtension)
    .flatMap((each) => ('fields' in each && each.fields?.map(nameOf)) || []);
  const roots = defaultRootTypes(resources, schema.getMutationType() ? undefined : ownRoots, listArguments);
  return withDefinitions(concatAST([parse(roots), own]));
}
