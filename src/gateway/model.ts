// What the gateway learns from its SDL: which upstream type and member each GraphQL type and field stands for.

import {
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isAbstractType,
  isListType,
  isObjectType,
} from 'graphql';
import pluralize from 'pluralize';
import { directiveOn } from '../jsonapi/model/catalog.js';

export type GatewayField = GraphQLField<unknown, unknown>;

const ARGUMENTS = {
  one: ['id'],
  many: ['filter', 'sort', 'page', 'after'],
  create: ['input'],
  update: ['id', 'input'],
  delete: ['id'],
} as const;
export type Verb = keyof typeof ARGUMENTS;

export interface GatewayMember {
  readonly field: GatewayField;
  /** The upstream's. */
  readonly name: string;
  readonly kind: 'id' | 'attribute' | 'relationship' | 'META' | 'IDENTIFIER_META' | 'NOT_SENT';
  /** The types that a relationship may lead to. */
  readonly targets: readonly GatewayResource[];
  readonly toMany: boolean;
  /** Whether the user's resolver gives its value, in which case the upstream may have no such member. */
  readonly isComputed: boolean;
}

/** The user's, by type and field. */
export type OwnResolvers = Readonly<Record<string, object>>;

function hasOwnResolver(resolvers: OwnResolvers, type: { name: string }, field: { name: string }): boolean {
  return Object.hasOwn(resolvers[type.name] ?? {}, field.name);
}

export interface GatewayResource {
  readonly object: GraphQLObjectType;
  readonly type: string;
  readonly path: string;
  readonly isListed: boolean;
  readonly refuses: readonly string[];
  readonly roots: Readonly<Record<Verb, string>>;
  /** By the GraphQL name. */
  readonly members: Map<string, GatewayMember>;
}

export interface Root {
  readonly parent: GraphQLObjectType;
  readonly field: GatewayField;
  readonly verb: Verb;
  readonly resource: GatewayResource;
}

export interface Gateway {
  readonly schema: GraphQLSchema;
  /** By the upstream's type. */
  readonly resources: ReadonlyMap<string, GatewayResource>;
  readonly roots: readonly Root[];
}

type ResourceDirective = Partial<Record<Verb, string>> & {
  type: string;
  path?: string;
  listed?: boolean;
  refuses?: string[];
};

export function upstreamNameOf(
  schema: GraphQLSchema,
  element: Parameters<typeof directiveOn>[1] & { readonly name: string },
): string {
  return String(directiveOn(schema, element, 'member')?.name ?? element.name);
}

export function usualRoots(name: string): Record<Verb, string> {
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

export function describeResources(schema: GraphQLSchema, resolvers: OwnResolvers): Map<string, GatewayResource> {
  const resources = new Map<string, GatewayResource>();
  for (const object of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    const directive = directiveOn(schema, object, 'resource') as ResourceDirective | undefined;
    if (!directive) continue;
    const { type, path = encodeURIComponent(type), listed = true, refuses = [], ...roots } = directive;
    if (resources.has(type))
      throw new Error(`${resources.get(type)?.object} and ${object} both have the resource type ${type}.`);
    if (refuses.some((name) => name !== 'include' && name !== 'fields'))
      throw new Error(`${object} can refuse only "include" and "fields".`);
    resources.set(type, {
      object,
      type,
      path,
      isListed: listed,
      refuses,
      roots: { ...usualRoots(object.name), ...roots },
      members: new Map(),
    });
  }
  if (resources.size === 0)
    throw new Error('The SDL marks no type with @resource. Start from "teamsheet gateway --draft".');

  const targetsOf = (type: GraphQLNamedType): GatewayResource[] =>
    [...resources.values()].filter(
      ({ object }) => object === type || (isAbstractType(type) && schema.isSubType(type, object)),
    );
  for (const { object, members } of resources.values()) {
    for (const field of Object.values(object.getFields())) {
      const [name, named] = [upstreamNameOf(schema, field), getNamedType(field.type)];
      const targets = targetsOf(named);
      const isComputed = hasOwnResolver(resolvers, object, field);
      if (field.args.length > 0 && !isComputed)
        throw new Error(`${object}.${field.name} has arguments, which only root fields can pass on.`);
      if (!isComputed && isAbstractType(named) && schema.getPossibleTypes(named).length > targets.length)
        throw new Error(`${object}.${field.name} leads to ${named}, which has a type without @resource.`);
      const about = directiveOn(schema, field, 'about')?.its as GatewayMember['kind'] | undefined;
      const kind = about ?? (field.name === 'id' ? 'id' : targets.length > 0 ? 'relationship' : 'attribute');
      members.set(field.name, {
        field,
        name,
        kind,
        targets,
        toMany: isListType(getNullableType(field.type)),
        isComputed,
      });
    }
  }
  return resources;
}

export function describeGateway(schema: GraphQLSchema, resolvers: OwnResolvers): Gateway {
  const resources = describeResources(schema, resolvers);
  if (schema.getSubscriptionType()) throw new Error('The gateway has no subscriptions, as JSON:API has none.');
  const rootsIn = (parent: GraphQLObjectType | null | undefined, verbs: readonly Verb[]): Root[] =>
    Object.values(parent?.getFields() ?? {}).flatMap((field) => {
      if (parent && hasOwnResolver(resolvers, parent, field)) return [];
      const candidates = [...resources.values()].flatMap((resource) => verbs.map((verb) => ({ resource, verb })));
      const [found, rival] = candidates.filter(({ resource, verb }) => resource.roots[verb] === field.name);
      if (!parent || !found || rival)
        throw new Error(
          `${parent}.${field.name} belongs to no one resource. Name it in a type's @resource, as ${verbs.join(' or ')}, or give it a resolver.`,
        );
      return assertFits({ parent, field, ...found });
    });
  const roots = [
    ...rootsIn(schema.getQueryType(), ['one', 'many']),
    ...rootsIn(schema.getMutationType(), ['create', 'update', 'delete']),
  ];
  return { schema, resources, roots };
}

function assertFits(root: Root): Root {
  const { parent, field, verb, resource } = root;
  const allowed: readonly string[] = ARGUMENTS[verb];
  const given = field.args.map(({ name }) => name);
  if (given.some((name) => !allowed.includes(name)) || (verb !== 'many' && given.length < allowed.length))
    throw new Error(`${parent}.${field.name} takes the arguments ${allowed.join(', ')}, and no others.`);
  const type = getNullableType(field.type);
  const fields = verb === 'many' && isObjectType(type) ? type.getFields() : {};
  const isConnection =
    getNamedType(fields.nodes?.type) === resource.object &&
    Object.keys(fields).every((name) => /^(nodes|pageInfo|meta)$/.test(name));
  if (verb === 'many' ? !isConnection : verb !== 'delete' && type !== resource.object)
    throw new Error(
      `${parent}.${field.name} must give ${verb === 'many' ? 'a type with nodes, pageInfo and meta, of ' : ''}${resource.object}.`,
    );
  return root;
}
