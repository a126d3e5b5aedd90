// "Value Completion" (GraphQL, section 6.4.3) for one field, without descending into objects.

import { type GraphQLOutputType, getNullableType, isListType, isNonNullType } from 'graphql';
import { type MaybePromise, mapAll } from '../maybe-promise.js';

/** Awaits thenables, converts iterables to arrays, and throws on a returned error or a null in a non-null type. */
export type Completer = (value: unknown) => MaybePromise<unknown>;

export function completerFor(type: GraphQLOutputType, field: string): Completer {
  const isRequired = isNonNullType(type);
  const inner = getNullableType(type);
  const completeItem = isListType(inner) ? completerFor(inner.ofType, field) : undefined;

  return function complete(value): MaybePromise<unknown> {
    if (value == null) {
      if (isRequired) throw new Error(`${field} gave null, which its type does not allow.`);
      return null;
    }
    if (typeof value === 'object') {
      if (typeof (value as PromiseLike<unknown>).then === 'function') return Promise.resolve(value).then(complete);
      if (value instanceof Error) throw value;
    }
    if (!completeItem) return value;
    if (typeof value !== 'object' || !(Symbol.iterator in value)) throw new Error(`${field} did not give a list.`);
    return mapAll(Array.isArray(value) ? value : [...(value as Iterable<unknown>)], completeItem);
  };
}
