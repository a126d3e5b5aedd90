// Reads the gateway's directives from a schema.

import type { GraphQLSchema } from 'graphql';
import { MEDIA_TYPE } from '../../client/validate.js';
import { directiveOn } from '../../jsonapi/model/catalog.js';
import type { Problems } from '../sdl/problems.js';
import type { Conventions, Paging } from './types.js';

type Directed = Parameters<typeof directiveOn>[1];

/** What is needed to describe any part of an SDL. */
export interface SdlContext {
  readonly schema: GraphQLSchema;
  readonly problems: Problems;
}

export const USUAL_CONVENTIONS: Conventions = {
  lists: 'COMMAS',
  booleans: 'WORDS',
  ids: 'SEGMENTS',
  fieldsets: 'MEMBERS',
  mediaType: MEDIA_TYPE,
};

/** A directive's arguments, without those that are null. Wrong ones are a problem of `place`. */
export function readDirective<Values extends object>(
  { schema, problems }: SdlContext,
  place: unknown,
  element: Directed,
  name: string,
): Values | undefined {
  const values = problems.attempt(place, () => directiveOn(schema, element, name));
  return values && (Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null)) as Values);
}

export function upstreamNameOf(schema: GraphQLSchema, element: Directed & { readonly name: string }): string {
  return String(directiveOn(schema, element, 'member')?.name ?? element.name);
}

/** Where directives that hold for the whole upstream may be. Relay's compiler cannot read `extend schema`, so Query is one. */
function wholeOf({ schema }: SdlContext): [place: string, element: Directed][] {
  const query = schema.getQueryType();
  return [...(query ? [[query.name, query] as [string, Directed]] : []), ['The schema', schema]];
}

export function readUsualPaging(context: SdlContext): Paging {
  return (
    wholeOf(context)
      .map(([place, element]) => readPaging(context, place, element))
      .find(Boolean) ?? {}
  );
}

export function readConventions(context: SdlContext): Conventions {
  const [given, rival] = wholeOf(context).flatMap(
    ([place, element]) => readDirective(context, place, element, 'upstream') ?? [],
  );
  if (rival) context.problems.add('The schema', 'and Query cannot both have @upstream.');
  const conventions = { ...USUAL_CONVENTIONS, ...given };
  if (!/^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/.test(conventions.mediaType))
    context.problems.add('The schema', 'has a mediaType in @upstream that is no media type.');
  return conventions;
}

export function readPaging(context: SdlContext, place: unknown, element: Directed): Paging | undefined {
  const paging = readDirective<Paging>(context, place, element, 'paging');
  if ([paging?.number, paging?.offset, paging?.cursor].filter(Boolean).length > 1)
    context.problems.add(place, 'can have only one of number, offset and cursor in @paging.');
  if (paging?.cursor && paging.next === 'links.next')
    context.problems.add(place, 'has a cursor in @paging, so next must say where its value is.');
  return paging;
}
