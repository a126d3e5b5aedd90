// Adds to an SDL what it may leave out: the gateway's definitions, connection types, and the usual root fields.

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
import type { OwnResolvers } from '../model/types.js';
import { DEFINITIONS } from './definitions.js';
import { nameOf, withoutUnknownNames } from './names.js';
import { usualRootTypes } from './usual-fields.js';

/** Every schema has these. The gateway's other definitions are added only where they are used. */
const ALWAYS = ['@resource', '@member', '@about', 'JSON', 'PageInfo', 'ResourceIdentifier'];

function keyOf(definition: DefinitionNode): string {
  return `${definition.kind === Kind.DIRECTIVE_DEFINITION ? '@' : ''}${nameOf(definition)}`;
}

function documentOf(definitions: readonly DefinitionNode[]): DocumentNode {
  return { kind: Kind.DOCUMENT, definitions };
}

/**
 * Adds each definition that the SDL uses and lacks. The gateway's directives and their enums replace the SDL's own
 * copies, so that a file from an earlier version can use what has been added to them.
 */
function withDefinitions({ definitions }: DocumentNode): DocumentNode {
  const defined = new Map(definitions.filter((each) => !isTypeExtensionNode(each)).map((each) => [keyOf(each), each]));
  const ours = new Map(DEFINITIONS.definitions.map((each) => [keyOf(each), each]));
  const used = new Set(ALWAYS);
  const noteUses = (node: DefinitionNode): void =>
    void visit(node, {
      NamedType: (each) => void used.add(nameOf(each)),
      Directive: (each) => void used.add(`@${nameOf(each)}`),
    });
  definitions.forEach(noteUses);

  const added: DefinitionNode[] = [];
  const replaced = new Set<DefinitionNode | undefined>();
  // The set grows while it is walked, so what an added definition uses is added too.
  for (const key of used) {
    const own = defined.get(key);
    const isReplaced = key.startsWith('@') || (key === 'About' && own?.kind === Kind.ENUM_TYPE_DEFINITION);
    const definition =
      own && !isReplaced ? undefined : (ours.get(key) ?? (own ? undefined : pagingTypeNamed(key, defined)));
    if (!definition) continue;
    replaced.add(own);
    added.push(definition);
    noteUses(definition);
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
  // Its fields may be null, so that a list that fails does not take the other root fields with it.
  const edges = isEdge ? `edges: [${node}Edge!]` : '';
  return parse(`type ${name} { nodes: [${node}!] ${edges} pageInfo: PageInfo, totalCount: Int, meta: JSON }`)
    .definitions[0];
}

/** An SDL with no queries gets the root fields of every resource. `listArguments` replace those of the usual lists. */
export function completeSdl(
  typeDefs: string | DocumentNode,
  resolvers: OwnResolvers = {},
  listArguments?: string,
): DocumentNode {
  const own = typeof typeDefs === 'string' ? parse(typeDefs) : typeDefs;
  const document = withDefinitions(own);
  const isRootExtension = (each: DefinitionNode): boolean =>
    each.kind === Kind.OBJECT_TYPE_EXTENSION && /^(Query|Mutation)$/.test(nameOf(each));
  // The root types that the user's fields extend may be yet to be made. Problems are reported once the SDL is whole.
  const known = withoutUnknownNames(
    documentOf(document.definitions.filter((each) => !isRootExtension(each))),
    createProblems('The SDL'),
  );
  const schema = buildASTSchema(known, { assumeValidSDL: true });
  if (schema.getQueryType()) return document;
  const resources = [...describeResources({ schema, problems: createProblems('The SDL') }, resolvers).values()];
  if (resources.length === 0) return document;
  const ownRoots = own.definitions
    .filter(isRootExtension)
    .flatMap((each) => ('fields' in each && each.fields?.map(nameOf)) || []);
  return withDefinitions(
    concatAST([parse(usualRootTypes(resources, schema.getMutationType() ? undefined : ownRoots, listArguments)), own]),
  );
}
