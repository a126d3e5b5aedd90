// Builds the executable schema for a sport, from the SDL in schema/ and the resolvers.

import { readdirSync, readFileSync } from 'node:fs';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { type DocumentNode, type GraphQLSchema, visit } from 'graphql';
import type { Sport } from '../domain/sport/sport.js';
import { extend, type SchemaExtension, takeUserContext } from './extension.js';
import { guardResolvers } from './guards.js';
import { baseResolvers } from './resolvers/base.js';
import { entityPrechecks, entityResolvers } from './resolvers/entities.js';
import { nodeResolvers } from './resolvers/nodes.js';
import { playerPrechecks, playerResolvers } from './resolvers/players.js';
import { rotationResolvers } from './resolvers/rotation.js';
import { sampleResolvers } from './resolvers/sample.js';
import { savedSideResolvers } from './resolvers/saved-sides.js';
import { selectionResolvers } from './resolvers/selection.js';
import { sideResolvers } from './resolvers/sides.js';
import { skillPrechecks, skillResolvers } from './resolvers/skills.js';
import { sportPrechecks, sportResolvers, wordResolvers } from './resolvers/sport.js';
import { teamPrechecks, teamResolvers } from './resolvers/teams.js';
import { rosterSubgraph } from './roster-subgraph.js';
import { typeDefinitionsFor } from './sport-sdl.js';

const SDL_FOLDER = new URL('../../schema/', import.meta.url);

export function readTypeDefinitions(): string[] {
  return readdirSync(SDL_FOLDER)
    .filter((name) => name.endsWith('.graphql'))
    .sort()
    .map((name) => readFileSync(new URL(name, SDL_FOLDER), 'utf8'));
}

/** The arguments of `@resource` and `@relationship` that the roster's own types do not need, with their input types. */
const OPTIONAL_SETTINGS = { id: undefined, rename: 'ResourceRename', paging: 'ResourcePaging' };

/** Keeps those settings out of the public schema, unless a user's `typeDefs` use them. */
function withoutUnusedSettings(builtIn: DocumentNode, added: DocumentNode | undefined): DocumentNode {
  const unused = new Map(Object.entries(OPTIONAL_SETTINGS));
  const isAdapterDirective = (name: string): boolean => name === 'resource' || name === 'relationship';
  for (const document of added ? [builtIn, added] : [builtIn])
    visit(document, {
      Directive({ name, arguments: given = [] }) {
        if (isAdapterDirective(name.value)) for (const each of given) unused.delete(each.name.value);
      },
    });
  return visit(builtIn, {
    InputObjectTypeDefinition: ({ name }) => ([...unused.values()].includes(name.value) ? null : undefined),
    DirectiveDefinition: (node) =>
      isAdapterDirective(node.name.value)
        ? { ...node, arguments: node.arguments?.filter(({ name }) => !unused.has(name.value)) }
        : undefined,
  });
}

/** With an `extension`, its resolvers must be passed a user's context. It throws if the extension is invalid. */
export function createSchema(
  sport: Sport,
  files: readonly string[] = readTypeDefinitions(),
  extension?: SchemaExtension,
  federation = false,
): GraphQLSchema {
  const builtIn = makeExecutableSchema({
    typeDefs: withoutUnusedSettings(typeDefinitionsFor(sport, files), extension?.typeDefs),
    // A later resolver replaces an earlier one for the same field.
    resolvers: [
      ...entityResolvers,
      baseResolvers,
      wordResolvers(sport),
      sportResolvers,
      playerResolvers,
      sampleResolvers,
      skillResolvers,
      teamResolvers,
      selectionResolvers,
      nodeResolvers,
      sideResolvers,
      savedSideResolvers,
      rotationResolvers,
    ],
  });
  const extended = extension ? extend(builtIn, sport, extension, federation) : builtIn;
  const schema = federation ? rosterSubgraph(extended, extension?.resolvers) : extended;
  guardResolvers(schema, {
    ...entityPrechecks,
    ...sportPrechecks,
    ...playerPrechecks,
    ...skillPrechecks,
    ...teamPrechecks,
  });
  if (extension) takeUserContext(schema);
  return schema;
}
