// Builds the schema and the gateway's model from an SDL, or throws with all of its problems.

import { makeExecutableSchema } from '@graphql-tools/schema';
import {
  buildASTSchema,
  type DocumentNode,
  type GraphQLSchema,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  validateSchema,
} from 'graphql';
import { createProblems } from '../../jsonapi/problems.js';
import { completeSdl } from '../sdl/complete.js';
import { withoutUnknownNames } from '../sdl/names.js';
import type { Service } from '../upstream/services.js';
import { readDirective } from './directives.js';
import { PLACEHOLDER } from './paths.js';
import { describeResources } from './resources.js';
import type { ModelContext } from './results.js';
import { describeRoots } from './roots.js';
import type { CustomResolvers, Gateway, Root, UpstreamName } from './types.js';
import { readConventions } from './upstreams.js';

type Services = ReadonlyMap<UpstreamName, Service>;

export function describeGateway(typeDefs: DocumentNode, resolvers: CustomResolvers, services: Services): Gateway {
  const problems = createProblems('The SDL');
  const document = withoutUnknownNames(completeSdl(typeDefs, resolvers), problems);
  const schema: GraphQLSchema =
    problems.attempt('The SDL', () => buildASTSchema(document) && makeExecutableSchema({ typeDefs: document })) ??
    buildASTSchema(document, { assumeValidSDL: true });
  const sdl = { schema, problems, resolvers, upstreams: [...services.keys()] };
  const resources = describeResources(sdl);
  const context = { ...sdl, resources };
  const conventions = readConventions(context);
  const roots = describeRoots(context);
  for (const resource of resources.values()) {
    const reads = roots.filter(({ method, upstream }) => method === 'GET' && upstream === resource.upstream);
    resource.supports = reads.find(({ path }) => path === resource.item)?.supports ?? {};
    resource.listSupports = reads.find(({ path }) => path === resource.path)?.supports ?? {};
  }

  if (resources.size === 0 && roots.length === 0)
    problems.add('The SDL', 'marks no type with @resource. Start from the SDL that --draft prints.');
  else for (const { message } of validateSchema(schema)) problems.add('The SDL', `is not valid: ${message}`);
  if (schema.getSubscriptionType())
    problems.add(
      schema.getSubscriptionType(),
      'cannot be served: the gateway has no subscriptions, as JSON:API has none.',
    );
  checkPaths(context, roots, services);
  checkOtherTypes(context);
  problems.throwIfAny();
  const members = [...resources.values()].flatMap((resource) => [...resource.members.values()]);
  const results = [...roots, ...members].flatMap(({ result }) => result ?? []);
  return { schema, conventions, resources, roots, results };
}

function checkPaths({ resources, problems }: ModelContext, roots: readonly Root[], services: Services): void {
  /** A path nested under one of these has the same fault, which is reported only once. */
  const faulty: string[] = [];
  function check(place: unknown, upstream: UpstreamName, path: string | undefined): void {
    const boundary = services.get(upstream)?.boundary;
    if (!boundary || path === undefined || faulty.some((each) => path.startsWith(each))) return;
    const filled = path.replace(PLACEHOLDER, 'x').replace(/^\/+/, '');
    const isOutside = !boundary.resolve(filled);
    if (!isOutside && !/^[^?]*[{}]/.test(filled)) return;
    faulty.push(path);
    const fault = isOutside ? "which is not below the upstream's URL" : "whose braces do not hold an argument's name";
    problems.add(place, `has the path ${path}, ${fault}.`);
  }
  for (const { object, upstream, path, item, isListed, isReadById, batch, members } of resources.values()) {
    if (isListed || batch) check(object, upstream, path);
    if (isReadById) check(object, upstream, item);
    for (const { endpoint } of members.values())
      if (endpoint) check(endpoint.coordinate, endpoint.upstream, endpoint.path);
  }
  for (const { coordinate, upstream, path } of roots) check(coordinate, upstream, path);
}

/** Validates directives on inputs, enums and attribute types, which are otherwise read only at request time. */
function checkOtherTypes(context: ModelContext): void {
  const { schema, resources, problems } = context;
  const served = new Set([
    schema.getQueryType(),
    schema.getMutationType(),
    ...[...resources.values()].map(({ object }) => object),
  ]);
  for (const type of Object.values(schema.getTypeMap())) {
    if (isEnumType(type))
      for (const value of type.getValues()) readDirective(context, `${type}.${value.name}`, value, 'member');
    if (isObjectType(type) && type !== schema.getQueryType() && readDirective(context, type, type, 'upstream'))
      problems.add(type, 'has @upstream, which only Query or the schema can have.');
    if (!isInputObjectType(type) && (!isObjectType(type) || served.has(type))) continue;
    for (const field of Object.values(type.getFields())) {
      const place = `${type}.${field.name}`;
      readDirective(context, place, field, 'member');
      const linkage = readDirective<{ type?: string }>(context, place, field, 'linkage');
      if (linkage && linkage.type === undefined && !isInputObjectType(getNamedType(field.type)))
        problems.add(place, 'must be a ResourceIdentifier, or have a type in @linkage.');
      if (readDirective(context, place, field, 'request'))
        problems.add(place, 'has @request, which only a root field or a field of a @resource can have.');
    }
  }
}
