// Describes pagination for a list that is not a Relay connection: declared in `paging`, or inferred from names.

import { isRequiredInputField } from 'graphql';
import type { Catalog, PagingSettings } from './catalog.js';
import { isList } from './field.js';
import { argumentPaths, defaultOf, inferArgument, pathName } from './paging-arguments.js';
import type { DeclaredPaging, Field, InferredPaging } from './types.js';

const ROLES = ['size', 'after', 'offset', 'page'] as const;
const NEXT_CURSOR_FIELD = /(^|\.)((next\w*|end|last)_?cursor|(next\w*|continuation_?)token)$/i;
const CURSOR_FIELD = /(^|\.)(next|cursor|after)$/i;
const HAS_MORE_FIELD = /(^|\.)(more|has_?(more|next)\w*)$/i;
/** The result paths that may hold pagination data. */
const PAGING_FIELD = /^((\w*info|meta\w*|pag\w*|cursors?)\.)?\w+$/i;

/** The scalars in a field's result and in the objects directly in it, by their dotted paths. */
function resultPaths(field: Field): Map<string, Field[]> {
  const paths = (isList(field) ? [] : field.innerFields())
    .filter((each) => !isList(each))
    .flatMap((each) => (each.leafType ? [[each]] : each.innerFields().map((inner) => [each, inner])));
  return new Map(paths.map((path) => [pathName(path), path]));
}

function inferResultField(name: RegExp, field: Field): Field[] | undefined {
  return [...resultPaths(field)].find(([path]) => name.test(path) && PAGING_FIELD.test(path))?.[1];
}

/** Undefined without `paging`, or with `whole`. `items` is the result's list field, unless the result is the list. */
export function describePaging(
  catalog: Catalog,
  field: Field,
  items: Field | undefined,
  settings: PagingSettings | undefined,
): DeclaredPaging | undefined {
  if (!settings) return undefined;
  const report = (problem: string): void => catalog.problems.add(field.coordinate, `has a "paging" that ${problem}.`);
  const { whole, firstPage, ...names } = settings;
  if (whole) {
    if (Object.keys(settings).length > 1) report('is "whole", and so can say nothing else');
    return undefined;
  }
  function lookUp<Found>(what: string, known: Map<string, Found>, name: string | undefined): Found | undefined {
    if (name !== undefined) catalog.checkNames(field.coordinate, what, [name], [...known.keys()]);
    return known.get(name ?? '');
  }
  const [size, after, offset, page] = ROLES.map((role) => lookUp('argument', argumentPaths(field), names[role]));
  const [cursor, hasMore] = [names.cursor, names.hasMore].map((name) => lookUp('field', resultPaths(field), name));
  if (!isList(items ?? field)) report('it cannot use, as it gives no list');
  if ([names.after, names.offset, names.page].filter(Boolean).length !== 1)
    report('must name one of "after", "offset" and "page", or be { whole: true }');
  else if (!names.after !== !names.cursor) report('must name both "after" and "cursor", or neither');
  if (firstPage !== undefined && !(names.page && Number.isInteger(firstPage)))
    report('can have "firstPage" only as a whole number, beside "page"');
  const start = page ? (firstPage ?? Number(defaultOf(page) ?? 1)) : offset && 0;
  return { items, size, after, offset, page, start, cursor, hasMore, takesOffset: false, takesBefore: false };
}

/**
 * Infers the arguments and result fields for reading a list to its end. A schema does not say whether a resolver called
 * without them returns all rows or only the first page, so the adapter asks for more to find out.
 */
export function inferPaging(field: Field, filterArgument?: string): InferredPaging | undefined {
  const [size, after, offset, page] = ROLES.map((role) => inferArgument(role, field, filterArgument));
  const cursor = inferResultField(NEXT_CURSOR_FIELD, field) ?? inferResultField(CURSOR_FIELD, field);
  // Without a cursor in the result, an argument such as `after` is as likely to filter by date.
  const position = offset ? { offset } : page ? { page } : after && cursor && { after, cursor };
  return (position ?? size) && { field, size, ...position, hasMore: inferResultField(HAS_MORE_FIELD, field) };
}

/** Explains why a list without `paging` cannot be read to its end, and suggests the setting that fixes it. */
export function pagingProblem(field: Field, filterArgument?: string): string | undefined {
  const inferred = inferPaging(field, filterArgument);
  const needed = ROLES.map((role) => inferred?.[role]).find((path) => path?.every(isRequiredInputField));
  if (needed) return `it is no connection, and needs the argument ${pathName(needed)}${suggestPaging(inferred)}`;
  const after = inferred ? undefined : inferArgument('after', field, filterArgument);
  if (!after || !(inferResultField(HAS_MORE_FIELD, field) || /cursor|token/i.test(pathName(after)))) return undefined;
  return `it takes ${pathName(after)}, but its result has no cursor to pass there. If one call gives all that you want served, set "paging" to { whole: true }`;
}

/** A sentence to append to a problem, which suggests a `paging`. It is empty if the list only takes a size. */
export function suggestPaging(inferred: InferredPaging | undefined): string {
  const { size, after, offset, page, cursor, hasMore } = inferred ?? {};
  const setting = Object.entries({ size, after, offset, page, cursor, hasMore }).flatMap(([key, path]) =>
    path ? `${key}: "${pathName(path)}"` : [],
  );
  return (after ?? offset ?? page) ? `. To page it, set "paging" to { ${setting.join(', ')} }` : '';
}
