// Converts the id in a URL or a document into the value that an argument takes.

import { type GraphQLInputType, getNamedType, isLeafType } from 'graphql';

/** Parses a JSON:API id, which is always a string, as an argument's type. Returns undefined if it is invalid. */
export function idAs(type: GraphQLInputType, id: string): unknown {
  const named = getNamedType(type);
  const isNumber = named.name === 'Int' || named.name === 'Float';
  try {
    return isLeafType(named) ? named.parseValue(isNumber && String(Number(id)) === id ? Number(id) : id) : undefined;
  } catch {
    return undefined;
  }
}
