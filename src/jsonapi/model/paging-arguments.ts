// Recognises a field's paging arguments by their names, and gives them values.

import { type GraphQLInputField, getNullableType, isInputObjectType, isScalarType } from 'graphql';
import type { ArgumentPath, Arguments, Field, PagingArguments } from './types.js';

const NAMES = {
  size: /^(first|last|take|top|count|size|(page)?(limit|size)|pagelength|(items|results)?perpage|max(results|items|count))$/,
  offset: /^(offset|skip|start|startindex|startat|from)$/,
  page: /^(page|page(number|num|no|index)|currentpage|number)$/,
  after:
    /^(after|before|since|marker|(start(ing)?after|after(id|key))|\w*cursor|(page|next|nextpage|continuation)token)$/,
};
/** Outside an input object for paging, these are more likely to filter. */
const AMBIGUOUS = /^(start|startAt|from|number)$/;
/** Beside another argument of their role, these go backwards or filter. */
const LAST_RESORT = /(^|\.)(last|since|(before|prev)\w*)$/i;
const CONTAINER = /^(pag(e|ing|inat)\w*|slice|options|input|params|args|query)$/i;

/** Every scalar that a field takes, by its dotted path, down to those in an input object within an input object. */
export function argumentPaths({ definition }: Field): Map<string, ArgumentPath> {
  const pathsFrom = (path: ArgumentPath): ArgumentPath[] => {
    const type = getNullableType(path.at(-1)?.type);
    if (!isInputObjectType(type)) return isScalarType(type) ? [path] : [];
    return path.length < 3 ? Object.values(type.getFields()).flatMap((inner) => pathsFrom([...path, inner])) : [];
  };
  return new Map(definition.args.flatMap((arg) => pathsFrom([arg])).map((path) => [pathName(path), path]));
}

/** The dotted path as `paging` spells it, with GraphQL's names. */
export function pathName(path: ArgumentPath | readonly Field[]): string {
  return path.map((step) => ('definition' in step ? step.definition : step).name).join('.');
}

/** The argument that looks most like one of a role. What is inside `filterArgument` is the caller's to give. */
export function argumentLike(
  role: keyof PagingArguments,
  field: Field,
  filterArgument?: string,
): ArgumentPath | undefined {
  const candidates = [...argumentPaths(field).values()].filter((path) => {
    const { name, type } = path.at(-1) as GraphQLInputField;
    const containers = path.slice(0, -1);
    return (
      NAMES[role].test(name.replaceAll('_', '').toLowerCase()) &&
      (role === 'after' || !/^(String|ID|Boolean|Date\w*|Time\w*)!?$/.test(String(type))) &&
      !AMBIGUOUS.test(pathName(path)) &&
      containers.every((each) => CONTAINER.test(each.name) && each.name !== filterArgument)
    );
  });
  return (
    candidates.find((path) => defaultOf(path) != null) ??
    candidates.find((path) => !LAST_RESORT.test(pathName(path))) ??
    candidates[0]
  );
}

/** The value that the schema gives an argument when the adapter leaves it out. */
export function defaultOf([first, ...rest]: ArgumentPath): unknown {
  return rest.reduce((value, { name }) => (value as Arguments | undefined)?.[name], first?.defaultValue);
}

/** `args` with a value at `path`. An input object that this brings in gets its defaults, as it would in GraphQL. */
export function withArgument(args: Arguments, path: ArgumentPath | undefined, value: unknown): Arguments {
  const [input, ...rest] = path ?? [];
  if (!input || value === undefined) return args;
  const type = getNullableType(input.type);
  if (!isInputObjectType(type)) return { ...args, [input.name]: value };
  const defaults = Object.values(type.getFields()).flatMap(({ name, defaultValue }) =>
    defaultValue === undefined ? [] : [[name, defaultValue]],
  );
  const given = { ...Object.fromEntries(defaults), ...((args[input.name] ?? input.defaultValue) as Arguments) };
  return { ...args, [input.name]: withArgument(given, rest, value) };
}
