// Describes how to call a mutation: which arguments take the id and the values, and where the result has the resource.

import {
  type GraphQLArgument,
  GraphQLID,
  type GraphQLInputField,
  type GraphQLInputType,
  GraphQLList,
  GraphQLNonNull,
  getNamedType,
  getNullableType,
  isAbstractType,
  isInputObjectType,
  isLeafType,
  isNonNullType,
  isRequiredInputField,
} from 'graphql';
import { ApiError, apiError } from '../errors.js';
import { quote } from '../suggest.js';
import type { Catalog } from './catalog.js';
import { isList, namedField } from './field.js';
import { defaultsOf, isObject, parseId } from './input.js';
import { byMemberName, idArgumentNames, idWords, joinWords } from './names.js';
import type { Arguments, Field, Mutation, Relationship, ResourceType } from './types.js';

type Purpose = 'create' | 'update' | 'delete' | 'action';
type ArgumentSlot = GraphQLArgument | GraphQLInputField;

export function describeMutation(
  catalog: Catalog,
  type: ResourceType,
  purpose: Purpose,
  name: string,
): Mutation | undefined {
  const { object } = type;
  const owner = object.name;
  const field = namedField(catalog, owner, 'mutation', catalog.schema.getMutationType(), name);
  if (!field) return undefined;
  const report = (reason: string): void =>
    catalog.problems.add(field.coordinate, `cannot ${purpose === 'action' ? 'act on' : purpose} ${owner}: ${reason}.`);
  const query = purpose === 'create' ? 'many' : 'one';
  if (!catalog.settingsOf(object)?.[query]) report(`the type names no "${query}"`);
  const memberName = (slot: ArgumentSlot): string => catalog.memberName(object, slot.name);

  // The values are the fields of one input object, or else the arguments themselves.
  const { args } = field.definition;
  const idNames = idArgumentNames(catalog, object);
  const idIn = (slots: readonly ArgumentSlot[]): ArgumentSlot | undefined =>
    idNames.map((each) => slots.find((slot) => slot.name === each)).find(Boolean);
  const others = args.filter((arg) => arg !== idIn(args));
  const wrapper = others.find(
    (arg) =>
      isInputObjectType(getNullableType(arg.type)) &&
      (arg.name === 'input' || (others.length === 1 && !type.attributes.has(memberName(arg)))),
  );
  const wrapped = getNullableType(wrapper?.type);
  const slots: readonly ArgumentSlot[] = isInputObjectType(wrapped) ? Object.values(wrapped.getFields()) : args;
  const idSlot = idIn(args) ?? idIn(slots);
  const values = slots.filter((slot) => slot !== idSlot);

  // The server generates a field named `id`, even if the mutation accepts one. The client may choose any other key.
  const clientId = purpose === 'create' && catalog.idName(object) !== 'id' ? idSlot : undefined;
  const takesValues = purpose === 'create' || purpose === 'update';
  const unfilled = [
    ...(wrapper ? others.filter((arg) => arg !== wrapper) : []),
    ...(takesValues ? [] : values),
    ...(purpose === 'create' && idSlot && !clientId ? [idSlot] : []),
    ...values.filter((slot) => type.relationships.has(memberName(slot)) && !isLeafType(getNamedType(slot.type))),
  ].filter(isRequiredInputField);
  for (const slot of unfilled) report(`it needs ${slot.name}, which a request has no way to give`);
  if (purpose !== 'create' && !idSlot && type.one?.field.definition.args.length !== 0)
    report(`it takes no id, as ${idNames.join(' or ')}`);

  const returned = getNamedType(field.definition.type);
  const isWanted = (each: Field): boolean => {
    const found = catalog.resourceTypes.get(getNamedType(each.definition.type));
    return !isList(each) && (purpose === 'action' ? found !== undefined : found === type);
  };
  const [result, conflict] = isWanted(field) ? [field] : field.innerFields().filter(isWanted);
  if (isAbstractType(returned)) report(`it gives ${returned.name}, which is an interface or a union`);
  else if (purpose === 'create' && (!result || conflict)) report(`it must give one ${owner}, or a payload with one`);
  const assertSucceeded = outcomeCheck(field, result === field);

  const links = new Map([...type.relationships.values()].flatMap((each) => slotFor(catalog, each, values) ?? []));
  // An input for the id field, other than the one that finds the resource, is a value and keeps its own name.
  const nameOf = (slot: ArgumentSlot): string =>
    links.get(slot)?.name ?? (slot.name === catalog.idName(object) ? slot.name : memberName(slot));
  // Given both a nested input and an id, as in `{ author: AuthorInput, authorId: ID }`, only the id is used.
  const linked = [...links.values()].map((link) => link.name);
  const isSuperseded = (slot: ArgumentSlot): boolean => !links.has(slot) && linked.includes(memberName(slot));
  const usable = values.filter((slot) => !isSuperseded(slot));
  const members = byMemberName(catalog, object, field.coordinate, usable, nameOf);
  const input = Object.fromEntries([...members].map(([key, slot]) => [key, links.get(slot) ?? { ...slot, name: key }]));
  const valuesOf = (sent: Arguments): Arguments =>
    Object.fromEntries(
      Object.entries(sent).map(([key, value]) => {
        const slot = members.get(key);
        return [slot?.name ?? key, slot && links.has(slot) ? parseIds(slot.type, value) : value];
      }),
    );
  const withFieldNames = (sent: Arguments): Arguments =>
    Object.fromEntries(
      Object.entries(sent).map(([key, value]) => [
        (type.attributes.get(key) ?? type.relationships.get(key)?.field)?.definition.name ?? key,
        value,
      ]),
    );

  const { authorize, precheck } = field.definition.extensions as Pick<Mutation, 'authorize' | 'precheck'>;
  return {
    field,
    input: Object.assign(Object.create(null), input),
    resultType: result && !conflict ? catalog.resourceTypes.get(getNamedType(result.definition.type)) : undefined,
    clientId,
    inputPath([first, ...rest]) {
      if (typeof first !== 'string') return first === undefined ? [] : [first, ...rest];
      const slot = values.find((each) => each.name === first);
      return [slot ? nameOf(slot) : catalog.memberName(object, first), ...rest];
    },
    authorize,
    precheck: precheck && ((sent, context) => precheck(withFieldNames(sent), context)),
    async run(context, { id, input: sent }, call) {
      const identity = idSlot && id !== undefined ? { [idSlot.name]: parseIds(idSlot.type, id) } : {};
      const filled = sent ? valuesOf(sent) : defaultsOf(values);
      const isIdInside = !idIn(args);
      const all = wrapper
        ? { ...(!isIdInside && identity), [wrapper.name]: { ...filled, ...(isIdInside && identity) } }
        : { ...identity, ...filled };
      const outcome = await field.resolve(undefined, context, { ...call, args: all });
      await assertSucceeded(outcome, context);
      return outcome != null && result && result !== field ? result.resolve(outcome, context, call) : outcome;
    },
  };
}

/** Pairs the input for a relationship's ids, such as `authorId` or `tagCodes`, with a copy typed `ID` or `[ID!]`. */
function slotFor(
  catalog: Catalog,
  { name, toMany, field, target }: Relationship,
  slots: readonly ArgumentSlot[],
): [[ArgumentSlot, ArgumentSlot]] | undefined {
  const own = field.definition.name;
  const stems = toMany ? [own, own.replace(/ies$/, 'y').replace(/s$/, '')] : [own];
  const words = idWords(catalog, target.object).map((word) => (toMany ? `${word}s` : word));
  const names = [own, ...words.flatMap((word) => stems.map((stem) => joinWords(stem, word)))];
  const slot = names
    .map((each) => slots.find((other) => other.name === each && isLeafType(getNamedType(other.type))))
    .find(Boolean);
  if (!slot) return undefined;
  const ids = toMany ? new GraphQLList(new GraphQLNonNull(GraphQLID)) : GraphQLID;
  return [[slot, { ...slot, name, type: isNonNullType(slot.type) ? new GraphQLNonNull(ids) : ids }]];
}

function parseIds(type: GraphQLInputType, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((each) => parseIds(type, each));
  const id = typeof value === 'string' ? parseId(type, value) : value;
  if (id === undefined) throw apiError(404, `No resource has the id ${quote(value)}`);
  return id;
}

/** A mutation may report failure in its payload, or by returning `false`, instead of throwing. */
function outcomeCheck(field: Field, returnsResource: boolean): (outcome: unknown, context: unknown) => Promise<void> {
  const statusFields = returnsResource
    ? []
    : field.innerFields().filter(({ name }) => /^(errors?|userErrors|ok|success)$/.test(name));
  return async (outcome, context) => {
    const values = outcome == null ? [] : await Promise.all(statusFields.map((each) => each.read(outcome, context)));
    const errors = values.flat().filter((value) => value && value !== true);
    if (errors.length > 0)
      throw new ApiError(
        errors.flatMap((error) => apiError(422, quote(isObject(error) ? (error.message ?? error) : error)).problems),
      );
    const hasFailed = statusFields.some(({ name }, at) => values[at] === /^(errors?|userErrors)$/.test(name));
    if (outcome === false || hasFailed) throw apiError(422, `${field.name} did not succeed`);
  };
}
