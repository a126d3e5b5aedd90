import type { GraphQLInputField } from 'graphql';
import { ApiError, type Locate, type Path, type Problem, problemsOf } from '../errors.js';
import type { InputReader } from '../model/input.js';
import type { Mutation, ResourceType } from '../model/types.js';
import { type Changes, metaIn, takesIds } from './changes.js';
import type { Writing } from './steps.js';

/** Maps a path in a mutation's input to the part of the document that it came from. */
export function locator(type: ResourceType, { relationships, at }: Changes): (path: Path) => { pointer: Path } {
  return ([name, ...rest]) => {
    const change = relationships.find(({ relationship }) => relationship.name === name);
    if (change) return { pointer: change.wanted[Number(rest[0])]?.at ?? change.at };
    if (name === undefined) return { pointer: at };
    return { pointer: [...at, type.relationships.has(String(name)) ? 'relationships' : 'attributes', name, ...rest] };
  };
}

/** The mutation's `input` argument for some changes. Throws 422 with every fault, the schema's and its resolver's. */
export function inputFor(
  writing: Writing,
  type: ResourceType,
  mutation: Mutation,
  changes: Changes,
  reader: InputReader,
): object {
  const input: Record<string, unknown> = {};
  const read = (name: string, value: unknown, at: Path): void => {
    input[name] = reader.read((mutation.input[name] as GraphQLInputField).type, value, at);
  };
  for (const { name, value, at } of changes.attributes) read(name, value, at);
  for (const { relationship, wanted, at } of changes.relationships) {
    const ids = wanted.map(({ id }) => id);
    if (takesIds(mutation, relationship)) read(relationship.name, relationship.toMany ? ids : (ids[0] ?? null), at);
  }
  const locate = locator(type, changes);
  reader.complete(Object.values(mutation.input), input, (name) => locate([name]).pointer);
  assertNoFaults(writing, mutation, input, reader, locate);
  return input;
}

export function noteSlipsInMeta({ relationships }: Changes, reader: InputReader): void {
  for (const { relationship, wanted } of relationships) for (const each of wanted) metaIn(relationship, each, reader);
}

export function assertNoFaults(
  { context }: Writing,
  mutation: Mutation,
  input: Record<string, unknown>,
  reader: InputReader,
  locate: Locate,
): void {
  if (reader.faults.length === 0) return;
  const problems = reader.faults.map(
    ({ path, detail }): Problem => ({ status: 422, code: 'BAD_USER_INPUT', detail, pointer: path }),
  );
  try {
    mutation.precheck?.(input, context);
  } catch (error) {
    const more = problemsOf(error, locate);
    if (!more) throw error;
    problems.push(...more.filter(({ pointer = [] }) => !reader.faults.some(({ path }) => overlap(path, pointer))));
  }
  throw new ApiError(problems);
}

/** A value that could not be read also looks wrong to the resolver, and so may whatever holds it. */
function overlap(a: Path, b: Path): boolean {
  return a.slice(0, b.length).every((step, index) => step === b[index]);
}
