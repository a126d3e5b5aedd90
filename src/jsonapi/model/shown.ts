// Serialises a field's value for a document: enums in lower case, and objects with all their fields.

import {
  type GraphQLObjectType,
  type GraphQLOutputType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
} from 'graphql';
import { andThen, type Eventually, mapAll } from '../eventually.js';
import type { Field } from './types.js';

export type Presenter = (value: unknown, context: unknown) => Eventually<unknown>;
export type ShownFields = Record<string, unknown>;
type FieldsOf = (object: GraphQLObjectType) => readonly Field[];

export function showFields(fields: readonly Field[], source: unknown, context: unknown): Eventually<ShownFields> {
  const values = mapAll(fields, (field) => field.shown(source, context));
  return andThen(values, byName, fields);
}

function byName(values: readonly unknown[], fields: readonly Field[]): ShownFields {
  const object: ShownFields = {};
  for (let index = 0; index < fields.length; index++) object[(fields[index] as Field).name] = values[index];
  return object;
}

export function presenterFor(type: GraphQLOutputType, fieldsOf: FieldsOf): Presenter {
  const serialise = presenterOfValues(getNullableType(type), fieldsOf);
  return (value, context) => (value === null ? null : serialise(value, context));
}

function presenterOfValues(type: GraphQLOutputType, fieldsOf: FieldsOf): Presenter {
  if (isEnumType(type)) return (value) => String(type.serialize(value)).toLowerCase();
  if (isLeafType(type)) return (value) => type.serialize(value) ?? null;
  if (isListType(type)) {
    const serialiseItem = presenterFor(type.ofType, fieldsOf);
    return (items, context) => mapAll(items as unknown[], (item) => serialiseItem(item, context));
  }
  const fields = fieldsOf(type as GraphQLObjectType);
  return (value, context) => showFields(fields, value, context);
}
