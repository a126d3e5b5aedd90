// The shared state of a draft from OpenAPI, and the SDL for an operation's field.

import { directive, nodeTypeName } from '../names.js';
import type { Notices } from '../notices.js';
import type { FieldArguments } from './arguments.js';
import type { Operation } from './operations.js';
import type { Resources } from './resources.js';
import { type ValueTypes, withDescription } from './value-types.js';

export interface DraftContext {
  readonly operations: readonly Operation[];
  readonly resources: Resources;
  readonly types: ValueTypes;
  readonly notices: Notices;
  /** The operations that a resource's field already covers, which need no root field. */
  readonly covered: Set<Operation>;
  /** Union names, keyed by their members. */
  readonly unions: Map<string, string>;
}

/** The GraphQL type for these resource types. `hint` names the union, if a new one is needed. */
export function nodeTypeOf(
  { resources, types, unions }: DraftContext,
  members: readonly string[],
  hint: string,
): string {
  const names = members
    .map((type) => resources.named(type).name)
    .sort()
    .join(' | ');
  if (members.length === 1) return names;
  const name = unions.get(names) ?? nodeTypeName(hint, types.taken);
  unions.set(names, name);
  return name;
}

export function operationField(
  operation: Operation,
  name: string,
  args: FieldArguments,
  type: string,
  inputType?: string,
): string {
  const { method, description, isDeprecated, isAsync } = operation;
  const isRead = method === 'GET';
  const request = {
    method: isRead ? undefined : method,
    path: args.path,
    type: inputType,
    async: (!isRead && isAsync) || undefined,
  };
  const list = args.lines.length > 0 ? `(${args.lines.join('\n')})` : '';
  return withDescription(
    description,
    `${name}${list}: ${type}${directive('request', request, ['method'])}${args.directives}${isDeprecated ? ' @deprecated' : ''}`,
  );
}
