// Makes a schema an Apollo Federation 2 subgraph, for the roster and for the gateway.
//
// @apollo/subgraph only validates the published SDL. Its schema would lack our resolvers' extensions, and its
// `_entities` mutates objects that other requests share, and fails as a whole on one bad representation.

import { createRequire } from 'node:module';
import {
  assertObjectType,
  assertUnionType,
  extendSchema,
  GraphQLError,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isObjectType,
  parse,
} from 'graphql';
import { isObject } from '../domain/checker.js';
import { quote } from '../domain/errors.js';
import { keysOf, printSubgraph } from './subgraph-sdl.js';

/** Above this many malformed representations `_entities` fails as a whole, as each error is costly to create. */
const MAX_MALFORMED = 50;

/** What a router sends for an entity: its `__typename`, its key, and the `@external` fields that `@requires` names. */
export type Representation = Readonly<Record<string, unknown>>;
type Entity = object | null | undefined;

/** All of one `_entities` field's calls are made in the same tick, so a DataLoader batches them. */
export type EntityResolver<Context> = (
  id: string,
  context: Context,
  info: GraphQLResolveInfo,
  representation: Representation,
) => Entity | Promise<Entity>;

export type ReferenceResolver<Context> = (
  representation: Representation,
  context: Context,
  info: GraphQLResolveInfo,
) => Entity | Promise<Entity>;

interface SubgraphOptions<Context> {
  /** The types that can be read by id. Each is published with `@key(fields: "id")`. */
  readonly entities: Readonly<Record<string, EntityResolver<Context>>>;
  /** The user's resolvers. Only `__resolveReference` is read, and it overrides that type's entry in `entities`. */
  readonly resolvers?: Readonly<Record<string, object>> | undefined;
  /** Maps the execution's context to the one that a `__resolveReference` receives. */
  readonly userContextOf?: (context: Context) => unknown;
  /** Called with the number of representations before any is resolved. It throws to reject them all. */
  readonly admit?: (count: number, context: Context) => void;
  /** The server's own directives for each field that is added, such as a permission. */
  readonly directives?: string;
}

/**
 * Returns a copy with `_service` and `_entities`. Throws if that is not a valid subgraph, with a line for each problem.
 */
export function asSubgraph<Context>(schema: GraphQLSchema, options: SubgraphOptions<Context>): GraphQLSchema {
  const { entities, directives = '' } = options;
  const references = referenceResolvers(schema, options);
  const sdl = printSubgraph(schema, Object.keys(entities));
  assertValidSubgraph(sdl);

  const names = [...new Set([...Object.keys(entities), ...references.keys()])];
  const query = assertObjectType(schema.getQueryType()).name;
  const entityDefinitions = `
    scalar _Any
    union _Entity = ${names.join(' | ')}
    extend type ${query} { _entities(representations: [_Any!]!): [_Entity]! ${directives} }`;
  const subgraph = extendSchema(
    schema,
    parse(`
      type _Service { sdl: String! ${directives} }
      extend type ${query} { _service: _Service! ${directives} }
      ${names.length > 0 ? entityDefinitions : ''}`),
  );

  const { _service, _entities } = assertObjectType(subgraph.getQueryType()).getFields();
  if (_service) Object.assign(_service, { resolve: () => ({ sdl }), extensions: { sdl } });
  if (_entities) {
    const typeNames = new WeakMap<object, string>();
    assertUnionType(subgraph.getType('_Entity')).resolveType = (entity) => typeNames.get(entity);
    _entities.resolve = entitiesResolver(options, references, names, typeNames);
  }
  return subgraph;
}

/** The value of `_service { sdl }`. Undefined if the schema is not from `asSubgraph`. */
export function subgraphSdlOf(schema: GraphQLSchema): string | undefined {
  return schema.getQueryType()?.getFields()._service?.extensions.sdl as string | undefined;
}

/** The user's `__resolveReference` functions, by type. It throws if a key has no resolver, or a resolver has no key. */
function referenceResolvers<Context>(
  schema: GraphQLSchema,
  { entities, resolvers = {}, userContextOf = (context) => context }: SubgraphOptions<Context>,
): Map<string, ReferenceResolver<Context>> {
  const references = new Map<string, ReferenceResolver<Context>>();
  const problems: string[] = [];
  for (const type of Object.values(schema.getTypeMap())) {
    const { name } = type;
    const isReadById = Object.hasOwn(entities, name);
    const keys = keysOf(type).filter(({ isResolvable }) => isResolvable);
    const resolve: unknown = Reflect.get(resolvers[name] ?? {}, '__resolveReference');
    if (typeof resolve === 'function' && isObjectType(type)) {
      references.set(name, (representation, context, info) => resolve(representation, userContextOf(context), info));
      if (keys.length === 0 && !isReadById) problems.push(`${name} has a __resolveReference, but no resolvable @key.`);
      continue;
    }
    const advice = isObjectType(type) ? 'Give the type a __resolveReference' : 'Only object types can be resolved';
    for (const { fields } of keys.filter((key) => !isReadById || key.fields !== 'id'))
      problems.push(`Nothing resolves ${name} by @key(fields: "${fields}"). ${advice}; or add resolvable: false.`);
  }
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return references;
}

function assertValidSubgraph(sdl: string): void {
  // Loaded lazily, as it is large, and depends on a package under the Elastic License 2.0.
  const { buildSubgraphSchema }: typeof import('@apollo/subgraph') = createRequire(import.meta.url)('@apollo/subgraph');
  try {
    buildSubgraphSchema(parse(sdl, { noLocation: true }));
  } catch (error) {
    const { causes = [error as Error] } = error as { causes?: Error[] };
    throw new Error(['The schema is not a valid subgraph:', ...causes.map(({ message }) => message)].join('\n'));
  }
}

function entitiesResolver<Context>(
  { entities, admit }: SubgraphOptions<Context>,
  references: ReadonlyMap<string, ReferenceResolver<Context>>,
  names: readonly string[],
  typeNames: WeakMap<object, string>,
) {
  function problemWith(representation: unknown): string | undefined {
    if (!isObject(representation)) return `A representation must be an object, not ${quote(representation)}.`;
    const { __typename: name, id } = representation;
    if (typeof name !== 'string') return 'A representation needs a __typename, as a string.';
    if (!names.includes(name)) return `Unknown entity type "${quote(name)}". Use one of: ${names.join(', ')}.`;
    if (references.has(name) || typeof id === 'string' || Number.isSafeInteger(id)) return undefined;
    return `A representation of ${name} needs an id, as a string or an integer.`;
  }

  async function resolveOne(representation: Representation, context: Context, info: GraphQLResolveInfo) {
    const name = String(representation.__typename);
    const reference = references.get(name);
    const found = await (reference
      ? reference(representation, context, info)
      : entities[name]?.(String(representation.id), context, info, representation));
    if (found == null) return null;
    // One object may be resolved as two types. The second then gets a copy, so that each has one type name.
    const isTaken = (typeNames.get(found) ?? name) !== name;
    const entity: object = isTaken ? Object.assign(Object.create(Object.getPrototypeOf(found)), found) : found;
    typeNames.set(entity, name);
    return entity;
  }

  return async (_root: unknown, args: { representations: unknown[] }, context: Context, info: GraphQLResolveInfo) => {
    const { representations } = args;
    admit?.(representations.length, context);
    const problems = representations.map(problemWith);
    const malformed = problems.filter((problem) => problem !== undefined);
    if (malformed.length > MAX_MALFORMED)
      throw badInput(`${malformed.length} representations are malformed. ${malformed[0]}`);
    // GraphQL reports an error in a list at that item's path.
    return Promise.all(
      problems.map((problem, index) =>
        problem
          ? badInput(problem)
          : resolveOne(representations[index] as Representation, context, info).catch(asError),
      ),
    );
  };
}

function badInput(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT' } });
}

function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(quote(thrown));
}
