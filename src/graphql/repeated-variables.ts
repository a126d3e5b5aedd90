// A variable that is used many times makes a request cost as much as if its value had been written out each time.

import { type DocumentNode, type OperationDefinitionNode, visit } from 'graphql';
import { overLimit } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import { memoized } from '../domain/memoized.js';
import type { Variables } from './compile.js';

const usesIn = memoized((document: DocumentNode) => {
  const uses = new Map<string, number>();
  visit(document, {
    VariableDefinition: () => false,
    Variable: ({ name: { value } }) => void uses.set(value, (uses.get(value) ?? 0) + 1),
  });
  return uses;
});

/** Throws if the variables, expanded wherever they are repeated, would exceed the limit. */
export function assertFewRepeats(
  document: DocumentNode,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Variables,
): void {
  const uses = usesIn(document);
  let characters = 0;
  for (const { variable, defaultValue } of variableDefinitions) {
    const count = uses.get(variable.name.value) ?? 0;
    const { start = 0, end = 0 } = defaultValue?.loc ?? {};
    if (count > 1) characters += count * (JSON.stringify(variables[variable.name.value])?.length ?? end - start);
  }
  if (characters > LIMITS.repeatedVariableCharacters)
    throw overLimit('characters in variables, counted each time that they are used', LIMITS.repeatedVariableCharacters);
}
