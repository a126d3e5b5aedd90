// The JSON:API names of a resource's fields, where the settings `id` and `rename` make them differ from GraphQL's.

import { type GraphQLInputField, type GraphQLObjectType, isRequiredInputField } from 'graphql';
import type { Catalog } from './catalog.js';

export const MEMBER_NAME = /^[a-z\d]([\w-]*[a-z\d])?$/i;

/** A resource object's own members. A field with one of these names would be mistaken for it in a request. */
const RESERVED = ['id', 'lid', 'type', 'attributes', 'relationships', 'links', 'meta'];

/** Reports each invalid entry of `rename`. `hidden` lists the fields that are not attributes or relationships. */
export function checkRenames(catalog: Catalog, object: GraphQLObjectType, hidden: readonly unknown[]): void {
  const { id = 'id', rename = {}, actions = [] } = catalog.settingsOf(object) ?? {};
  const fields = Object.keys(object.getFields());

  function renameProblem(field: string, name: unknown): string | undefined {
    if (field === id) return 'it is the id';
    if (hidden.includes(field)) return 'it is not shown, as "omit" or a "key" names it';
    if (typeof name !== 'string' || !MEMBER_NAME.test(name))
      return 'a member name has only letters and digits, with hyphens or underscores between them';
    if (RESERVED.includes(name)) return 'JSON:API reserves that name';
    if (actions.some((action) => action.name === name)) return 'an action has that name';
    const conflict = fields.find(
      (other) => other !== field && !hidden.includes(other) && catalog.memberName(object, other) === name,
    );
    return conflict && `${object.name}.${conflict} has that name too`;
  }

  for (const [field, name] of Object.entries(rename)) {
    const reason = fields.includes(field) && renameProblem(field, name);
    if (reason)
      catalog.problems.add(`${object.name}.${field}`, `cannot be renamed to ${JSON.stringify(name)}: ${reason}.`);
  }
}

/** Whether this is an omitted field whose name another field has taken, as `id` is when `code` is the id. */
export function isShadowed(catalog: Catalog, object: GraphQLObjectType, name: string): boolean {
  return (
    catalog.settingsOf(object)?.omit?.includes(name) === true &&
    catalog.memberName(object, name) === name &&
    Object.keys(object.getFields()).some((other) => other !== name && catalog.memberName(object, other) === name)
  );
}

/** Keys a filter's or mutation's inputs by JSON:API name, and reports duplicates as problems of `place`. */
export function byMemberName<Input extends GraphQLInputField>(
  catalog: Catalog,
  object: GraphQLObjectType,
  place: string,
  inputs: readonly Input[],
  nameOf: (input: Input) => string,
): Map<string, Input> {
  const named = new Map<string, Input>();
  for (const input of inputs) {
    if (isShadowed(catalog, object, input.name) && !isRequiredInputField(input)) continue;
    const name = nameOf(input);
    const conflict = named.get(name);
    if (conflict)
      catalog.problems.add(
        place,
        `takes ${conflict.name} and ${input.name}, which "id" and "rename" of ${object.name} both call "${name}".`,
      );
    named.set(name, input);
  }
  return named;
}

/** Such as `countryCode`, from `country` and `code`. */
export function joinWords(first: string, second: string): string {
  return first + second.charAt(0).toUpperCase() + second.slice(1);
}

/** The words that an argument may use for a resource's id. `id` is excluded if it names another field. */
export function idWords(catalog: Catalog, object: GraphQLObjectType): string[] {
  const id = catalog.idName(object);
  return id === 'id' || object.getFields().id ? [id] : [id, 'id'];
}

/** The names that an argument for a resource's own id may have, the likeliest first. */
export function idArgumentNames(catalog: Catalog, object: GraphQLObjectType): string[] {
  const owner = object.name.charAt(0).toLowerCase() + object.name.slice(1);
  return idWords(catalog, object).flatMap((word) => [word, joinWords(owner, word)]);
}
