// Reads `fields[TYPE]` (JSON:API 1.1, "Sparse Fieldsets").

import { badParameter } from '../errors.js';
import type { Model, ResourceType } from '../model/types.js';
import { unknownName } from '../suggest.js';
import { type Parameter, splitValue } from './parameters.js';

/** A type with no entry has all its fields selected. */
export type Fieldsets = ReadonlyMap<ResourceType, ReadonlySet<string>>;

export function readFieldsets(parameters: readonly Parameter[], model: Model): Fieldsets {
  const fieldsets = new Map<ResourceType, Set<string>>();
  for (const parameter of parameters) {
    const names = splitValue(parameter, 1);
    const type = typeNamed(parameter, model);
    const known = [...type.attributes.keys(), ...type.relationships.keys()];
    const unknown = names.find((name) => !known.includes(name) && name !== 'id' && name !== 'type');
    if (unknown) throw badParameter(parameter.name, unknownName('field', unknown, type.name, known));
    fieldsets.set(type, new Set([...(fieldsets.get(type) ?? []), ...names]));
  }
  return fieldsets;
}

/** Some clients name the type in the singular here, which is the GraphQL type's name. */
function typeNamed({ name, keys: [key = ''] }: Parameter, { types }: Model): ResourceType {
  const type =
    types.get(key) ?? [...types.values()].find(({ object }) => object.name.toLowerCase() === key.toLowerCase());
  if (!type) throw badParameter(name, unknownName('type', key, undefined, types.keys()));
  return type;
}
