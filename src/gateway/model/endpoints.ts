// Classifies a field's arguments as path placeholders, query parameters or the cursor.

import { type GraphQLArgument, getNullableType, isLeafType, isNonNullType } from 'graphql';
import { readDirective, readPaging } from './directives.js';
import { placeholdersIn } from './paths.js';
import type { ModelContext } from './results.js';
import type { Endpoint, GatewayField, ListStyle, Parameter } from './types.js';

/** The arguments of `@request`. */
export interface RequestDirective {
  readonly method?: string;
  readonly path: string;
  readonly upstream?: string;
  readonly type?: string;
  readonly async?: boolean;
}

interface EndpointOptions extends Pick<Endpoint, 'coordinate' | 'upstream' | 'method' | 'path' | 'result'> {
  /** The argument that is sent as the body. */
  readonly body?: GraphQLArgument | undefined;
  /** True for a resource's field, whose `{id}` is that resource's. */
  readonly hasOwner?: boolean;
  /** True for a field with a default name, whose `id` may be optional for backward compatibility. */
  readonly hasDefaultName?: boolean;
}

export function describeEndpoint(
  context: ModelContext,
  field: GatewayField,
  { body, hasOwner, hasDefaultName, ...endpoint }: EndpointOptions,
): Endpoint {
  const { coordinate, path = '', result } = endpoint;
  const report = (problem: string): void => context.problems.add(coordinate, problem);
  const placeholders = placeholdersIn(path);
  for (const name of placeholders) {
    const argument = field.args.find((each) => each.name === name);
    if (!argument && !(hasOwner && name === 'id')) report(`has no argument for the {${name}} in its path.`);
    else if (argument && !(isLeafType(getNullableType(argument.type)) && (hasDefaultName || alwaysHasValue(argument))))
      report(`has {${name}} in its path, so that argument must be a scalar or an enum, and be required.`);
  }

  const paging = readPaging(context, coordinate, field) ?? result?.targets[0]?.paging ?? {};
  const parameters = field.args.flatMap((argument): Parameter[] => {
    const place = `${coordinate}.${argument.name}`;
    const directive = readDirective<{ name: string; lists?: ListStyle }>(context, place, argument, 'parameter');
    const isCursor = argument.name === 'after' && result?.connection !== undefined;
    if (isCursor && directive) report("takes the gateway's own cursors in after, which cannot have @parameter.");
    if (/^(last|before)$/.test(argument.name) && result?.connection && !directive)
      report(`cannot page backwards. To send ${argument.name} to the upstream as it is, give it @parameter.`);
    if (isCursor || argument === body || (placeholders.includes(argument.name) && !directive)) return [];
    const defaultName = (argument.name === 'first' && paging.size) || argument.name;
    return [{ argument, name: directive?.name ?? defaultName, lists: directive?.lists }];
  });
  for (const { name, argument } of parameters) {
    const other = parameters.find((each) => each.name === name)?.argument;
    if (other !== argument) report(`sends both ${other?.name} and ${argument.name} as the parameter ${name}.`);
    if (name === '') report(`has an empty @parameter name for ${argument.name}.`);
  }
  const size = parameters.find(({ argument }) => argument.name === 'first')?.name ?? paging.size;
  const supports = readDirective<Endpoint['supports']>(context, coordinate, field, 'supports') ?? {};
  return { ...endpoint, parameters, paging: { ...paging, size }, supports };
}

function alwaysHasValue({ type, defaultValue }: GraphQLArgument): boolean {
  return isNonNullType(type) || defaultValue != null;
}
