// Converts enum and object values between their GraphQL names and the upstream's.

import {
  type GraphQLEnumValue,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isObjectType,
} from 'graphql';
import type { IdentifierObject, RelationshipObject, ResourceObject } from '../../client/document.js';
import { directiveOn } from '../../jsonapi/model/catalog.js';
import { badInput, gatewayError, malformed } from '../errors.js';
import { upstreamNameOf } from '../model/directives.js';
import type { GatewayResource, Payload } from '../model/types.js';

export type Values = Readonly<Record<string, unknown>>;

export function ownValue<Value>(
  members: Readonly<Record<string, Value>> | null | undefined,
  name: string,
): Value | undefined {
  return members && Object.hasOwn(members, name) ? members[name] : undefined;
}

export function fromUpstream(schema: GraphQLSchema, type: GraphQLOutputType, value: unknown): unknown {
  const inner = getNullableType(type);
  if (value == null) return null;
  if (isListType(inner))
    return Array.isArray(value) ? value.map((item) => fromUpstream(schema, inner.ofType, item)) : value;
  if (isEnumType(inner)) {
    // Matching another spelling would work for reads, but would then write a value that the upstream does not know.
    const named = inner.getValues().find((each) => upstreamNameOf(schema, each) === value);
    if (named) return named.value;
    const advice = 'Give its spelling with @member(name: …).';
    throw gatewayError('UNKNOWN_TYPE', `The enum ${inner.name} has no value ${JSON.stringify(value)}. ${advice}`);
  }
  if (!isObjectType(inner)) return value;
  if (typeof value !== 'object') throw malformed(`it has a ${typeof value}, where the schema has ${inner.name}`);
  const fields = Object.values(inner.getFields());
  return Object.fromEntries(
    fields.map((field) => [
      field.name,
      fromUpstream(schema, field.type, ownValue(value as Values, upstreamNameOf(schema, field))),
    ]),
  );
}

/** An input field or enum value without `@member` uses the upstream name of the resource's matching field. */
function memberNameOf(
  schema: GraphQLSchema,
  field: GraphQLInputField | GraphQLEnumValue | undefined,
  key: string,
  resource?: GatewayResource,
): string {
  const member = resource?.members.get(key);
  const defaultName = member && /^(attribute|relationship)$/.test(member.kind) ? member.name : key;
  return String((field && directiveOn(schema, field, 'member')?.name) ?? defaultName);
}

/** `resource` is the type whose members the value's fields refer to, if any. */
export function toUpstream(
  schema: GraphQLSchema,
  type: GraphQLInputType,
  value: unknown,
  resource?: GatewayResource,
): unknown {
  const inner = getNullableType(type);
  if (value == null) return value;
  if (isListType(inner)) return (value as unknown[]).map((item) => toUpstream(schema, inner.ofType, item, resource));
  if (isEnumType(inner))
    return memberNameOf(schema, inner.getValue(String(value)) ?? undefined, String(value), resource);
  if (!isInputObjectType(inner)) return value;
  const present = Object.values(inner.getFields()).filter(({ name }) => ownValue(value as Values, name) !== undefined);
  const entries = present.map((field) => {
    // A filter nests its own type under `and` or `or`.
    const named = getNamedType(field.type) === inner ? resource : undefined;
    return [
      memberNameOf(schema, field, field.name, resource),
      toUpstream(schema, field.type, (value as Values)[field.name], named),
    ];
  });
  const repeated =
    present[entries.findIndex(([name], index) => entries.findIndex(([other]) => other === name) < index)];
  if (repeated)
    throw badInput(
      repeated.name,
      `${repeated.name} is sent under the same name as another field of ${inner}. Give only one.`,
    );
  return Object.fromEntries(entries);
}

/** An omitted input field is not sent, and an explicit null is sent as null. */
export function upstreamResourceOf(
  schema: GraphQLSchema,
  { type, resource, argument }: Extract<Payload, { kind: 'resource' }>,
  input: Values,
): ResourceObject {
  const named = getNamedType(argument.type);
  const fields = isInputObjectType(named) ? named.getFields() : undefined;
  const attributes: [string, unknown][] = [];
  const relationships: [string, RelationshipObject][] = [];
  for (const [key, value] of Object.entries(input)) {
    if (key === 'id' || value === undefined) continue;
    const field = fields?.[key];
    const name = memberNameOf(schema, field, key, resource);
    const linkage = field && directiveOn(schema, field, 'linkage');
    const result = resource?.members.get(key)?.result;
    if (field && linkage)
      relationships.push([name, { data: linkageOf(linkage.type, isListType(getNullableType(field.type)), value) }]);
    else if (result) relationships.push([name, { data: linkageOf(result.targets[0]?.type, result.toMany, value) }]);
    else attributes.push([name, field ? toUpstream(schema, field.type, value) : value]);
  }
  return {
    type,
    ...(input.id != null && { id: String(input.id) }),
    attributes: Object.fromEntries(attributes),
    ...(relationships.length > 0 && { relationships: Object.fromEntries(relationships) }),
  };
}

/** `value` holds ids of resources of `type`, or complete identifiers. */
export function linkageOf(type: unknown, toMany: boolean, value: unknown): RelationshipObject['data'] {
  const identifiers = [value ?? []]
    .flat()
    .map((each) => (typeof each === 'object' ? (each as IdentifierObject) : { type: String(type), id: String(each) }));
  return toMany ? identifiers : (identifiers[0] ?? null);
}
