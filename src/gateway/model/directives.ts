// Reads the gateway's directives from a schema.

import type { GraphQLSchema } from 'graphql';
import { directiveOn } from '../../jsonapi/model/catalog.js';
import type { Problems } from '../../jsonapi/problems.js';
import type { CustomResolvers, Paging, UpstreamName } from './types.js';

type Directed = Parameters<typeof directiveOn>[1];

export interface SdlContext {
  readonly schema: GraphQLSchema;
  readonly problems: Problems;
  readonly resolvers: CustomResolvers;
  /** The configured upstreams. Undefined while defaults are being added to an SDL. */
  readonly upstreams?: readonly UpstreamName[];
}

/** Returns a directive's non-null arguments. Invalid arguments are reported as a problem at `place`. */
export function readDirective<Values extends object>(
  { schema, problems }: SdlContext,
  place: unknown,
  element: Directed,
  name: string,
): Values | undefined {
  const values = problems.attempt(place, () => directiveOn(schema, element, name));
  return values && withoutNulls<Values>(values);
}

export function withoutNulls<Values>(values: object): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null)) as Values;
}

export function upstreamNameOf(schema: GraphQLSchema, element: Directed & { readonly name: string }): string {
  return String(directiveOn(schema, element, 'member')?.name ?? element.name);
}

/** Reads `@paging` on a type or field. Each has one upstream, so the directive may appear only once. */
export function readPaging(context: SdlContext, place: unknown, element: Directed): Paging | undefined {
  const paging = readDirective<Paging & { upstream?: string }>(context, place, element, 'paging');
  const nodes = [element.astNode ?? [], element.extensionASTNodes ?? []].flat();
  if (nodes.flatMap(({ directives = [] }) => directives).filter(({ name }) => name.value === 'paging').length > 1)
    context.problems.add(place, 'has @paging twice.');
  if (paging?.upstream !== undefined)
    context.problems.add(place, 'has an upstream in @paging, which only that of Query or the schema can have.');
  return validatePaging(context, place, paging);
}

export function validatePaging(context: SdlContext, place: unknown, paging: Paging | undefined): Paging | undefined {
  if ([paging?.number, paging?.offset, paging?.cursor].filter(Boolean).length > 1)
    context.problems.add(place, 'can have only one of number, offset and cursor in @paging.');
  if (paging?.cursor && paging.next === 'links.next')
    context.problems.add(place, 'has a cursor in @paging, so next must say where its value is.');
  return paging;
}
