// Validates the options from the user's code, in a call or in a config file.

import { concatAST, type DocumentNode, GraphQLError, Kind, parse, Source } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { isObject } from '../domain/checker.js';
import { unknownName } from '../jsonapi/suggest.js';
import type { Environment } from './config.js';
import { LOG_LEVELS, type Logger } from './logger.js';

/** What the user adds to a site. */
export interface Extensions {
  readonly plugins: readonly Plugin[];
  readonly typeDefs: DocumentNode;
  readonly resolvers: Readonly<Record<string, object>>;
  /** Whether the site is an Apollo Federation subgraph. */
  readonly federation: boolean;
}

export interface Options extends Extensions {
  readonly env: Environment | undefined;
  readonly logger: Logger | undefined;
}

const NAMES = ['env', 'logger', 'plugins', 'typeDefs', 'resolvers', 'federation'];

export const NO_EXTENSIONS: Extensions = { plugins: [], typeDefs: concatAST([]), resolvers: {}, federation: false };

/** An error message for each unknown option. */
export function unknownOptions(input: object, more: readonly string[] = []): string[] {
  const names = [...NAMES, ...more];
  return Object.keys(input).flatMap((name) =>
    names.includes(name) ? [] : unknownName('option', name, undefined, names),
  );
}

/** Throws an error that names the option at fault. */
export function readOptions(input: object): Options {
  const options = input as Record<string, unknown>;
  const { env, logger, plugins = [], typeDefs = [], resolvers = {}, federation = false } = options;
  if (env !== undefined && !isObject(env)) throw new Error('env must be an object of variables.');
  if (logger !== undefined && LOG_LEVELS.some((level) => typeof Object(logger)[level] !== 'function'))
    throw new Error(`logger must have the methods ${LOG_LEVELS.join(', ')}.`);
  if (typeof federation !== 'boolean') throw new Error('federation must be true or false.');
  if (!isObject(resolvers)) throw new Error('resolvers must be one object, with a member for each type.');
  for (const [name, members] of Object.entries(resolvers))
    if (!isObject(members)) throw new Error(`resolvers.${name} must be an object, with a member for each field.`);
  return {
    env: env as Environment | undefined,
    logger: logger as Logger | undefined,
    plugins: readPlugins(plugins),
    typeDefs: concatAST([typeDefs].flat().map(readTypeDefs)),
    resolvers: resolvers as Extensions['resolvers'],
    federation,
  };
}

function readPlugins(plugins: unknown): Plugin[] {
  if (!Array.isArray(plugins)) throw new Error('plugins must be a list.');
  for (const [index, plugin] of plugins.entries()) {
    const name = `plugins[${index}]`;
    if (typeof plugin === 'function')
      throw new Error(`${name} is a function. Call it, as in ${plugin.name || 'useSomething'}().`);
    if (plugin instanceof Promise) throw new Error(`${name} is a promise. Await it.`);
    if (plugin && !isObject(plugin)) throw new Error(`${name} must be a plugin, which is an object of hooks.`);
  }
  return plugins.filter(Boolean);
}

function readTypeDefs(typeDefs: unknown): DocumentNode {
  if (isObject(typeDefs) && typeDefs.kind === Kind.DOCUMENT) return typeDefs as unknown as DocumentNode;
  if (typeof typeDefs !== 'string') throw new Error('typeDefs must be SDL, as text or parsed, or a list of those.');
  try {
    return typeDefs.trim() === '' ? NO_EXTENSIONS.typeDefs : parse(new Source(typeDefs, 'typeDefs'));
  } catch (error) {
    throw error instanceof GraphQLError
      ? new Error(`typeDefs, line ${error.locations?.[0]?.line}: ${error.message}`)
      : error;
  }
}
