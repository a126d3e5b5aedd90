// Builds a mutation's input from a request's changes, and maps its errors back to the document.

import type { GraphQLInputField } from 'graphql';
import { ApiError, type Locate, type PointerPath, problemsOf } from '../errors.js';
import { type InputReader, membersOf } from '../model/input.js';
import type { Mutation, Relationship, ResourceType } from '../model/types.js';
import type { IdentifierInput } from '../request/document.js';
import { nearest, unknownName } from '../suggest.js';
import { type Changes, takesIds } from './changes.js';
import type { WriteState } from './mutation-runner.js';

/** Maps a path in a mutation's input to the part of the document that it came from. */
export function locator(
  type: ResourceType,
  { relationships, at }: Changes,
): (path: PointerPath) => { pointer: PointerPath } {
  return ([name, ...rest]) => {
    const change = relationships.find(({ relationship }) => relationship.name === name);
    if (change) return { pointer: change.wanted[Number(rest[0])]?.at ?? change.at };
    if (name === undefined) return { pointer: at };
    if (name === 'id') return { pointer: [...at, 'id'] };
    return { pointer: [...at, type.relationships.has(String(name)) ? 'relationships' : 'attributes', name, ...rest] };
  };
}

/** Throws 422 with every validation error, from both the schema and the mutation's `precheck`. */
export function inputFor(
  state: WriteState,
  type: ResourceType,
  mutation: Mutation,
  changes: Changes,
  reader: InputReader,
): Record<string, unknown> {
  const input: Record<string, unknown> = {};
  const read = (name: string, value: unknown, at: PointerPath): void => {
    input[name] = reader.read((mutation.input[name] as GraphQLInputField).type, value, at);
  };
  for (const { name, value, at } of changes.attributes) read(name, value, at);
  for (const { relationship, wanted, at } of changes.relationships) {
    const ids = wanted.map(({ id }) => id);
    if (takesIds(mutation, relationship)) read(relationship.name, relationship.toMany ? ids : (ids[0] ?? null), at);
  }
  const locate = locator(type, changes);
  reader.complete(Object.values(mutation.input), input, (name) => locate([name]).pointer);
  if (reader.errors.length === 0) return input;

  precheck(state, mutation, input, reader, locate);
  throw new ApiError(
    reader.errors.map(({ path, detail }) => ({ status: 422, code: 'BAD_USER_INPUT', detail, pointer: path })),
  );
}

export function checkMeta(state: WriteState, { relationships }: Changes, reader: InputReader): void {
  for (const { relationship, wanted } of relationships) {
    const update = relationship.through?.first.target.update;
    for (const each of wanted)
      precheck(state, update, metaInput(relationship, each, reader), reader, metaLocator(each));
  }
}

export function metaLocator({ at }: IdentifierInput): Locate {
  return (path) => ({ pointer: [...at, 'meta', ...path] });
}

/** Converts an identifier's `meta` to the join resource's input. An unknown member is ignored unless it looks misspelt. */
export function metaInput(
  relationship: Relationship,
  { meta, at }: IdentifierInput,
  reader: InputReader,
): Record<string, unknown> {
  const join = relationship.through?.first.target;
  const kept = relationship.through?.meta.map(({ name }) => name) ?? [];
  const input: Record<string, unknown> = {};
  for (const [name, value] of membersOf(meta)) {
    const place = [...at, 'meta', name];
    const field = join?.update?.input[name];
    if (field && kept.includes(name)) input[name] = reader.read(field.type, value, place);
    else if (field)
      reader.addError(place, `"${name}" cannot be set on ${relationship.name}. Set it on the ${join?.name}.`);
    else if (!kept.includes(name) && nearest(name, kept))
      reader.addError(place, unknownName('meta member', name, undefined, kept));
  }
  return input;
}

/** Adds the errors from a mutation's own validation. */
function precheck(
  { context }: WriteState,
  mutation: Mutation | undefined,
  input: Record<string, unknown>,
  reader: InputReader,
  locate: Locate,
): void {
  try {
    mutation?.precheck?.(input, context);
  } catch (error) {
    const problems = problemsOf(error, (path) => locate(mutation?.inputPath(path) ?? path));
    if (!problems) throw error;
    const fresh = problems.filter(({ pointer = [] }) => !reader.errors.some(({ path }) => overlap(path, pointer)));
    for (const { pointer = [], detail } of fresh) reader.addError(pointer, detail);
  }
}

/** A value that failed to parse also fails `precheck`, as may its parents, and is reported only once. */
function overlap(a: PointerPath, b: PointerPath): boolean {
  return a.slice(0, b.length).every((step, index) => step === b[index]);
}
