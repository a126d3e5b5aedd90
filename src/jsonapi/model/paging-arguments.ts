// Infers a field's pagination arguments from their names, and sets their values.

import { type GraphQLInputField, getNullableType, isInputObjectType, isScalarType } from 'graphql';
import { defaultsOf } from './input.js';
import type { ArgumentPath, Arguments, Field, PagingArguments } from './types.js';

const NAMES = {
  size: /^(first|last|take|top|count|size|(page)?(limit|size)|pagelength|(items|results)?perpage|max(results|items|count))$/,
  offset: /^(offset|skip|start|startindex|startat|from)$/,
  page: /^(page|page(number|num|no|index)|currentpage|number)$/,
  after:
    /^(after|before|since|marker|(start(ing)?after|after(id|key))|\w*cursor|(page|next|nextpage|continuation)token)$/,
};
/** Outside a pagination input object, these are more likely to be filters. */
const AMBIGUOUS = /^(start|startAt|from|number)$/;
/** If another argument has the same role, these usually paginate backwards or filter. */
const LAST_RESORT = /(^|\.)(last|since|(before|prev)\w*)$/i;
const CONTAINER = /^(pag(e|ing|inat)\w*|slice|options|input|params|args|query)$/i;

/** Every scalar argument by its dotted path, down to two levels of input objects. */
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

/** The argument whose name best fits a role. Those inside `filterArgument` belong to the client, and are skipped. */
export function inferArgument(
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

export function defaultOf([first, ...rest]: ArgumentPath): unknown {
  return rest.reduce((value, { name }) => (value as Arguments | undefined)?.[name], first?.defaultValue);
}

/** Sets the value at `path` in a copy of `args`. A new input object gets its defaults, as it would in GraphQL. */
export function withArgument(args: Arguments, path: ArgumentPath | undefined, value: unknown): Arguments {
  const [input, ...rest] = path ?? [];
  if (!input || value === undefined) return args;
  const type = getNullableType(input.type);
  if (!isInputObjectType(type)) return { ...args, [input.name]: value };
  const defaults = defaultsOf(Object.values(type.getFields()));
  const given = { ...defaults, ...((args[input.name] ?? input.defaultValue) as Arguments) };
  return { ...args, [input.name]: withArgument(given, rest, value) };
}
