// A variable that is used many times makes a request cost as much as if its value had been written out each time.

import { type DocumentNode, type OperationDefinitionNode, visit } from 'graphql';
import { overLimit } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import type { Variables } from './compile.js';

/** Gives a function that throws if the variables, written out wherever they are repeated, would pass the limit. */
export function repeatedVariablesCheck(
  document: DocumentNode,
  { variableDefinitions = [] }: OperationDefinitionNode,
): (variables: Variables) => void {
  const uses = new Map<string, number>();
  visit(document, {
    VariableDefinition: () => false,
    Variable: ({ name: { value } }) => void uses.set(value, (uses.get(value) ?? 0) + 1),
  });
  const repeated = variableDefinitions.flatMap(({ variable: { name }, defaultValue }) => {
    const count = uses.get(name.value) ?? 0;
    const { start = 0, end = 0 } = defaultValue?.loc ?? {};
    return count > 1 ? { name: name.value, count, defaultLength: end - start } : [];
  });

  return (variables) => {
    let characters = 0;
    for (const { name, count, defaultLength } of repeated)
      characters += count * (JSON.stringify(variables[name])?.length ?? defaultLength);
    if (characters > LIMITS.repeatedVariableCharacters)
      throw overLimit(
        'characters in variables, counted each time that they are used',
        LIMITS.repeatedVariableCharacters,
      );
  };
}
