// Describes the queries and mutations, which have either `@request` or a default name.

import {
  type GraphQLArgument,
  type GraphQLObjectType,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql';
import { readDirective } from './directives.js';
import { describeEndpoint, type RequestDirective } from './endpoints.js';
import { PLACEHOLDER, placeholdersIn, withoutSearch } from './paths.js';
import { defaultRelationshipPath, relationshipWritesOf } from './resources.js';
import { describeResult, hasCustomResolver, type ModelContext } from './results.js';
import {
  type GatewayField,
  type GatewayMember,
  type GatewayResource,
  type Payload,
  type Result,
  type Root,
  UNNAMED,
  type UpstreamName,
  type Verb,
} from './types.js';
import { checkUpstream, commonUpstream } from './upstreams.js';

/** The request that a default field name implies. */
interface DefaultField {
  readonly name: string;
  readonly verb: Verb | 'relationship';
  readonly method: string;
  readonly path: string;
  readonly resource: GatewayResource;
  readonly member?: GatewayMember;
}

/** `member` is the relationship that the request writes, if any. */
type RootRequest = RequestDirective & Pick<Root, 'upstream'> & Pick<DefaultField, 'member'>;

function defaultFieldsOf(resource: GatewayResource): DefaultField[] {
  const { roots, path, item } = resource;
  const verbs: [Verb, string, string][] = [
    ['one', 'GET', item],
    ['many', 'GET', path],
    ['create', 'POST', withoutSearch(path)],
    ['update', 'PATCH', item],
    ['delete', 'DELETE', item],
  ];
  return [
    ...verbs.map(([verb, method, at]) => ({ name: roots[verb], verb, method, path: at, resource })),
    ...relationshipWritesOf(resource).map((write) => ({
      ...write,
      verb: 'relationship' as const,
      path: write.member.writePath ?? defaultRelationshipPath(item, write.member.name),
      resource,
    })),
  ];
}

export function describeRoots(context: ModelContext): Root[] {
  const { schema, resources, resolvers, problems } = context;
  const defaults = [...resources.values()].flatMap(defaultFieldsOf);
  return [schema.getQueryType(), schema.getMutationType()].flatMap((parent) =>
    Object.values(parent?.getFields() ?? {}).flatMap((field) => {
      if (!parent || hasCustomResolver(resolvers, parent, field)) return [];
      const isQuery = parent === schema.getQueryType();
      const coordinate = `${parent}.${field.name}`;
      const request = readDirective<RequestDirective>(context, coordinate, field, 'request');
      if (isQuery && (request?.method ?? 'GET') !== 'GET')
        problems.add(coordinate, 'is a query, which may be sent twice, so its @request must be a GET.');
      if (request) {
        const upstream = upstreamOf(context, coordinate, field, request);
        const candidates = defaults.filter(({ resource }) => resource.upstream === upstream);
        const member = memberWrittenBy(request, field, candidates);
        return describeRoot(context, parent, field, { ...request, upstream, member });
      }

      const named = defaults.filter(({ name, method }) => name === field.name && (method === 'GET') === isQuery);
      const verbs = named.filter(({ member }) => !member);
      const [found, conflict] = verbs.length > 0 ? verbs : named;
      if (found && !conflict)
        return describeRoot(context, parent, field, { ...found, upstream: found.resource.upstream }, found);
      const choices = isQuery ? 'one or many' : 'create, update or delete';
      problems.add(
        coordinate,
        `belongs to no one resource. Give it @request or a resolver, or name it in a type's @resource, as ${choices}.`,
      );
      return [];
    }),
  );
}

/** The upstream that `@request` names, or else that of the resources that the field returns or sends. */
function upstreamOf(
  context: ModelContext,
  coordinate: string,
  field: GatewayField,
  request: RequestDirective,
): UpstreamName {
  const targets = describeResult(context, coordinate, field.type)?.targets ?? [];
  const sent = [...context.resources.values()].filter(({ type }) => type === request.type);
  const upstream = request.upstream ?? targets[0]?.upstream ?? commonUpstream(sent) ?? UNNAMED;
  if (request.upstream !== undefined || targets.length === 0) checkUpstream(context, coordinate, upstream);
  const foreign = targets.find((each) => each.upstream !== upstream);
  if (foreign)
    context.problems.add(coordinate, `is one request, so it cannot give ${foreign.object} of another upstream.`);
  return upstream;
}

/** The relationship whose URL the request targets, if the field has an argument that could hold its members. */
function memberWrittenBy(
  { method, path }: RequestDirective,
  { args }: GatewayField,
  defaults: readonly DefaultField[],
): GatewayMember | undefined {
  const patternOf = (text: string): string => text.replace(PLACEHOLDER, '{}').replace(/^\/+|\/$/g, '');
  const { member } =
    defaults.find((each) => each.member && each.method === method && patternOf(each.path) === patternOf(path)) ?? {};
  const isMembers = ({ name, type }: GraphQLArgument): boolean =>
    !placeholdersIn(path).includes(name) &&
    (name === member?.field.name || /^(ID|ResourceIdentifier)$/.test(getNamedType(type).name));
  return args.some(isMembers) ? member : undefined;
}

/** Reports resource types nested in a field that returns the whole document, as those cannot be resolved. */
function wrappedResourcesIn(context: ModelContext, field: GatewayField): string[] {
  const type = getNamedType(field.type);
  const fields = isObjectType(type) ? type.getFields() : {};
  if (fields.pageInfo && (fields.nodes || fields.edges))
    return [`gives ${type}, whose nodes are of no type with @resource.`];
  const isResource = (each: GatewayField): boolean =>
    [...context.resources.values()].some(({ object }) => object === getNamedType(each.type));
  return Object.values(fields)
    .filter((each) => isResource(each) && !hasCustomResolver(context.resolvers, type, each))
    .map((each) => `cannot fill ${type}.${each.name}. Let it give ${getNamedType(each.type)} itself.`);
}

function describeRoot(
  context: ModelContext,
  parent: GraphQLObjectType,
  field: GatewayField,
  request: RootRequest,
  implied?: DefaultField,
): Root {
  const { method = 'GET', path, upstream } = request;
  const coordinate = `${parent}.${field.name}`;
  const report = (problem: string): void => context.problems.add(coordinate, problem);
  const result = describeResult(context, coordinate, field.type);
  const mismatch = implied && signatureProblem(implied, field, result);
  if (mismatch) report(mismatch);
  else if (!result) for (const problem of wrappedResourcesIn(context, field)) report(problem);
  if (result?.edge && !result.connection) report('cannot give edges outside a connection, as it is no relationship.');
  if (method !== 'GET' && result?.connection) report('is a write, so it cannot give a connection.');
  const payload = method === 'GET' ? undefined : payloadOf(context, coordinate, field, request, result);
  const endpoint = describeEndpoint(context, field, {
    coordinate,
    upstream,
    method,
    path,
    result,
    body: payload?.argument,
    hasDefaultName: implied !== undefined,
  });
  return { ...endpoint, parent, field, path, payload, isAsync: request.async === true };
}

/** Checks that a field with a default name has the matching signature, and returns the problem if not. */
function signatureProblem(
  { verb, resource, member }: DefaultField,
  field: GatewayField,
  result: Result | undefined,
): string | undefined {
  const { object } = resource;
  const returnsResource = result?.targets[0] === resource && !result.isAbstract;
  if (verb === 'many')
    return returnsResource && result.connection ? undefined : `must give a type with nodes or edges, of ${object}.`;
  if (verb === 'one' && !resource.isReadById) return `cannot be served, as ${object} has byId: false.`;
  if (/create|update/.test(verb) && !field.args.some(({ name }) => name === 'input'))
    return 'needs the argument input.';
  if (verb === 'delete' || (member && isLeafType(getNullableType(field.type)))) return undefined;
  return returnsResource && !result.toMany ? undefined : `must give ${object}${member ? ', an ID or a Boolean' : ''}.`;
}

function payloadOf(
  context: ModelContext,
  coordinate: string,
  { args }: GatewayField,
  request: RootRequest,
  result: Result | undefined,
): Payload | undefined {
  const report = (problem: string): void => context.problems.add(coordinate, problem);
  const on = <Values extends object>(argument: GraphQLArgument, name: string): Values | undefined =>
    readDirective<Values>(context, `${coordinate}.${argument.name}`, argument, name);
  const free = args.filter((each) => !placeholdersIn(request.path).includes(each.name) && !on(each, 'parameter'));
  const marked = free.filter((each) => on(each, 'linkage') || each.name === 'input' || each.name === 'body');
  const member = marked.some((each) => each.name === 'body') ? undefined : request.member;
  const [argument, conflict] = member && marked.length === 0 ? free : marked;
  if (conflict) report(`can send only one argument as its body, not both ${argument?.name} and ${conflict.name}.`);
  if (member && !argument) report(`needs an argument for the members, such as ${member.field.name}.`);
  if (!argument) return undefined;

  const linkage = on<{ type?: string }>(argument, 'linkage');
  if (member || linkage) {
    const type = linkage?.type ?? (member?.result?.isAbstract ? undefined : member?.result?.targets[0]?.type);
    if (type === undefined && !isInputObjectType(getNamedType(argument.type)))
      report(`cannot tell the type of ${argument.name}. Use ResourceIdentifier, or give it @linkage(type: …).`);
    const toMany = member?.result?.toMany ?? isListType(getNullableType(argument.type));
    return { kind: 'linkage', argument, type, toMany };
  }
  if (argument.name === 'body') return { kind: 'json', argument };
  if (isListType(getNullableType(argument.type))) report('sends its input as one resource, so that cannot be a list.');
  const resource = request.type !== undefined || result?.isAbstract ? undefined : result?.targets[0];
  const type = request.type ?? resource?.type;
  if (type === undefined)
    report('cannot tell which resource type its input is. Give @request a type, or name the argument body.');
  return { kind: 'resource', argument, type: type ?? '', resource };
}
