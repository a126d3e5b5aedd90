// What the parts of a draft from OpenAPI share, and how an operation's field is written.

import { directive, nodeTypeName } from '../names.js';
import type { Notices } from '../notices.js';
import type { FieldArguments } from './arguments.js';
import type { Operation } from './operations.js';
import type { Resources } from './resources.js';
import { described, type ValueTypes } from './value-types.js';

export interface Drafting {
  readonly operations: readonly Operation[];
  readonly resources: Resources;
  readonly types: ValueTypes;
  readonly notices: Notices;
  /** The operations that a resource's field stands for, so that they need no root field. */
  readonly covered: Set<Operation>;
  /** By their members. */
  readonly unions: Map<string, string>;
}

/** The type of a resource of one of these types. `hint` names a new union. */
export function nodeTypeOf({ resources, types, unions }: Drafting, members: readonly string[], hint: string): string {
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
  return described(
    description,
    `${name}${list}: ${type}${directive('request', request, ['method'])}${args.directives}${isDeprecated ? ' @deprecated' : ''}`,
  );
}
