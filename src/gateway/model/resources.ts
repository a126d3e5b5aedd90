// Describes the types that have `@resource`, and their members.

import { getNamedType, getNullableType, isListType, isObjectType } from 'graphql';
import pluralize from 'pluralize';
import { leaveUncompiled } from '../../graphql/compile.js';
import type { Problems } from '../../jsonapi/problems.js';
import { readDirective, readPaging, type SdlContext } from './directives.js';
import { describeEndpoint, type RequestDirective } from './endpoints.js';
import { pathBelow, placeholdersIn, withoutSearch } from './paths.js';
import { describeResult, hasCustomResolver, type ModelContext } from './results.js';
import { type GatewayField, type GatewayMember, type GatewayResource, UNNAMED, type Verb } from './types.js';
import { checkUpstream, commonUpstream, readDefaultPaging } from './upstreams.js';

type ResourceDirective = Partial<Record<Verb, string>> & {
  type: string;
  upstream?: string;
  batch?: string;
  path?: string;
  item?: string;
  listed?: boolean;
  byId?: boolean;
  refuses?: string[];
};

const RELATIONSHIP_METHODS = { add: 'POST', remove: 'DELETE', set: 'PATCH' };

export function defaultRoots(name: string): Record<Verb, string> {
  const one = name.replace(/^[A-Z]+(?=[A-Z][a-z]|$)|^./, (start) => start.toLowerCase());
  const plural = pluralize(one);
  return {
    one,
    many: plural === one ? `${one}List` : plural,
    create: `create${name}`,
    update: `update${name}`,
    delete: `delete${name}`,
  };
}

/** The mutations that can write a type's relationships directly, such as `addBookTags`. */
export function relationshipWritesOf(type: GatewayResource): { name: string; method: string; member: GatewayMember }[] {
  return [...type.members.values()]
    .filter(({ kind, isComputed }) => kind === 'relationship' && !isComputed)
    .flatMap((member) =>
      Object.entries(RELATIONSHIP_METHODS)
        .filter(([verb]) => verb === 'set' || member.result?.toMany)
        .map(([verb, method]) => ({
          name: `${verb}${type.object}${member.field.name.replace(/^./, (start) => start.toUpperCase())}`,
          method,
          member,
        })),
    );
}

export function defaultRelationshipPath(item: string, member: string): string {
  return pathBelow(item, `relationships/${encodeURIComponent(member)}`);
}

export function defaultItemPath(type: string, path = encodeURIComponent(type)): string {
  const collection = withoutSearch(path);
  return pathBelow(placeholdersIn(collection).length > 0 ? encodeURIComponent(type) : collection, '{id}');
}

export function describeResources(sdl: SdlContext): Map<string, GatewayResource> {
  const { schema, problems } = sdl;
  const resources = new Map<string, GatewayResource>();
  const context = { ...sdl, resources };
  const defaultPaging = readDefaultPaging(context);
  for (const object of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    const directive = readDirective<ResourceDirective>(context, object, object, 'resource');
    if (!directive) continue;
    const {
      type,
      upstream = UNNAMED,
      batch,
      path = encodeURIComponent(type),
      item,
      listed = true,
      byId = true,
      refuses = [],
      ...roots
    } = directive;
    checkUpstream(context, object, upstream);
    const conflict = [...resources.values()].find((each) => each.type === type && each.upstream === upstream);
    if (conflict) problems.add(`${conflict.object} and ${object}`, `both have the resource type ${type}.`);
    if (batch === '') problems.add(object, 'must name a parameter in batch, such as "filter[id]".');
    if (batch && placeholdersIn(path).length > 0)
      problems.add(object, `cannot have batch, as the path of its collection has a placeholder: ${path}.`);
    if (refuses.some((name) => !/^(fields|include(=.+)?)$/.test(name)))
      problems.add(object, 'can refuse only "fields", "include" and "include=PATH".');
    if (item !== undefined && placeholdersIn(item).join() !== 'id')
      problems.add(object, 'must have {id}, and no other placeholder, in the item of its @resource.');
    resources.set(object.name, {
      object,
      upstream,
      type,
      batch,
      path,
      item: item ?? defaultItemPath(type, path),
      isListed: listed,
      isReadById: byId,
      refuses,
      paging: readPaging(context, object, object) ?? defaultPaging(upstream) ?? {},
      roots: { ...defaultRoots(object.name), ...roots },
      supports: {},
      listSupports: {},
      members: new Map(),
    });
  }
  for (const owner of resources.values())
    for (const field of Object.values(owner.object.getFields()))
      owner.members.set(field.name, describeMember(context, owner, field));
  for (const resource of resources.values()) checkOmitted(resource, problems);
  return resources;
}

function checkOmitted({ object, members }: GatewayResource, problems: Problems): void {
  const all = [...members.values()];
  for (const { field, name } of all.filter(({ kind }) => kind === 'OMITTED')) {
    if (!isListType(getNullableType(field.type)) && getNamedType(field.type).name !== 'JSON')
      problems.add(`${object}.${field.name}`, 'lists omitted members, so it must be a list or JSON.');
    if (name !== field.name && !all.some((each) => each.result && !each.endpoint && each.name === name))
      problems.add(`${object}.${field.name}`, `names ${name} in @member, which is no relationship without arguments.`);
  }
}

function describeMember(context: ModelContext, owner: GatewayResource, field: GatewayField): GatewayMember {
  const { object } = owner;
  const coordinate = `${object}.${field.name}`;
  const read = <Values extends object>(directive: string): Values | undefined =>
    readDirective<Values>(context, coordinate, field, directive);
  const isComputed = hasCustomResolver(context.resolvers, object, field);
  const about = read<{ its: GatewayMember['kind'] }>('about')?.its;
  // Its resolver finds sibling fields through `info.path`, which lacks type names in compiled code.
  if (about === 'OMITTED') leaveUncompiled(field);
  const result = isComputed || about ? undefined : describeResult(context, coordinate, field.type);
  const kind = about ?? (field.name === 'id' ? 'id' : result ? 'relationship' : 'attribute');
  const request = read<RequestDirective>('request');
  const [directive] = ['request', 'paging', 'supports'].filter((name) => read(name));
  const hasRequest = !isComputed && (directive !== undefined || field.args.length > 0);
  if (hasRequest && !result)
    context.problems.add(
      coordinate,
      `has ${directive ? `@${directive}` : 'arguments'}, which only a root field or a relationship can have.`,
    );
  if ((request?.method ?? 'GET') !== 'GET')
    context.problems.add(coordinate, 'is no mutation, so its @request must be a GET.');
  const upstream = request?.upstream ?? commonUpstream(result?.targets) ?? owner.upstream;
  if (request?.upstream !== undefined) checkUpstream(context, coordinate, upstream);
  const options = { coordinate, upstream, method: 'GET', path: request?.path, result, hasOwner: true };
  const endpoint = hasRequest && result ? describeEndpoint(context, field, options) : undefined;
  const writePath = read<{ path: string }>('relationship')?.path;
  if (writePath !== undefined && (!result || placeholdersIn(writePath).join() !== 'id'))
    context.problems.add(
      coordinate,
      'can have @relationship only if it is one, and its path has {id} and no other placeholder.',
    );
  const name = read<{ name: string }>('member')?.name ?? field.name;
  return { writePath, field, name, kind, result, endpoint, isComputed };
}
