import { type GraphQLScalarType, type ValueNode, valueFromASTUntyped } from 'graphql';

/** Gives a scalar of the SDL its parser. A whole new type would take the place of the SDL's description too. */
export function parsedBy(parseValue: (value: unknown) => unknown): GraphQLScalarType {
  return { parseValue, parseLiteral: (node: ValueNode) => parseValue(valueFromASTUntyped(node)) } as GraphQLScalarType;
}
