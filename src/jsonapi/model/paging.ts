// Decides how a list that is no Relay connection is read: as the setting `paging` says, to its end, or not at all.

import { getNamedType, getNullableType, isLeafType, isListType, isRequiredInputField } from 'graphql';
import type { Catalog, PagingSettings } from './catalog.js';
import type { Field } from './field.js';
import {
  type ArgumentPath,
  argumentPaths,
  argumentsLike,
  defaultOf,
  type PagingArguments,
  pathName,
} from './paging-arguments.js';
import type { DeclaredPaging } from './types.js';

const ROLES = ['size', 'after', 'offset', 'page'] as const;
const CURSOR_FIELD = /(^|\.)(next|(next|end|last)?_?cursor|next\w*token|after)$/i;
const HAS_MORE_FIELD = /(^|\.)(more|has_?(more|next)\w*)$/i;
const TO_ACCEPT = 'If one call gives all that you want served, set "paging" to { whole: true }';

export function isList({ definition }: Field): boolean {
  return isListType(getNullableType(definition.type));
}

/** The scalars in a field's result and in the objects directly in it, by their dotted paths. */
function resultPaths(field: Field): Map<string, Field[]> {
  const paths = (isList(field) ? [] : field.innerFields())
    .filter((each) => !isList(each))
    .flatMap((each) => (each.leafType ? [[each]] : each.innerFields().map((inner) => [each, inner])));
  return new Map(paths.map((path) => [path.map(({ definition }) => definition.name).join('.'), path]));
}

/** Undefined without `paging`, and for a list that it calls whole. `items` is the list in the result, unless that is one itself. */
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
  return { items, size, after, offset, page, start, cursor, hasMore, isCounted: false, goesBack: false };
}

/**
 * The arguments with which a list can be read to its end. A schema does not say whether a resolver that is given none of
 * them returns all rows or only the first few, so the adapter asks for more to find out.
 */
export function continuationOf(field: Field, filterArgument?: string): PagingArguments | undefined {
  const [size, offset, page] = (['size', 'offset', 'page'] as const).map(
    (role) => argumentsLike(role, field, filterArgument)[0],
  );
  return offset ? { size, offset } : page ? { size, page } : size && { size };
}

/** Why a list that has no `paging` cannot be read to its end, with the setting that would mend that. */
export function objectionToPaging(field: Field, filterArgument?: string): string | undefined {
  const [sizes = [], cursors = [], offsets = [], pages = []] = ROLES.map((role) =>
    argumentsLike(role, field, filterArgument),
  );
  const results = [...resultPaths(field).keys()];
  const [cursor, hasMore] = [CURSOR_FIELD, HAS_MORE_FIELD].map((name) => results.find((path) => name.test(path)));
  const position = offsets[0] ? { offset: offsets[0] } : pages[0] ? { page: pages[0] } : { after: cursors[0] };
  // By itself, an argument such as `after` is as likely to filter by date as to take a cursor.
  const needsCursor =
    position.after &&
    (cursor || hasMore || (sizes.length === 0 && cursors.some((path) => /cursor|token/i.test(pathName(path)))));
  const needed = [...sizes, ...offsets, ...pages].find((path) => path.every(isRequiredInputField));
  const objection =
    objectionToDefault(sizes) ??
    (needed && `it is no connection, and needs the argument ${pathName(needed)}`) ??
    (needsCursor && `it is no connection, and gives only its first page without ${pathName(position.after ?? [])}`);
  if (!objection) return undefined;

  const named = Object.entries({ size: sizes[0], ...position }).map(([role, path]) => [role, path && pathName(path)]);
  const guess = [...named, ['cursor', position.after && cursor], ['hasMore', hasMore]].filter(([, name]) => name);
  const setting = guess.map(([key, name]) => `${key}: "${name}"`).join(', ');
  const canBePaged = position.offset ?? position.page ?? (position.after && cursor);
  const remedies = [canBePaged && `To page it, set "paging" to { ${setting} }`, !needed && TO_ACCEPT];
  return [objection, ...remedies].filter(Boolean).join('. ');
}

/** An attribute is read with one call. Its `size` or `count` need not be about the length of its list. */
export function objectionToLimitedValue(field: Field): string | undefined {
  const holdsList =
    isList(field) || (!isLeafType(getNamedType(field.definition.type)) && field.innerFields().some(isList));
  const sizes = argumentsLike('size', field).filter((path) => !/^(size|count|top)$/.test(pathName(path)));
  const objection = holdsList ? objectionToDefault(sizes) : undefined;
  return objection && `${objection}. ${TO_ACCEPT}`;
}

/** A list is taken for the whole, so a default limit would hide the rest, and a write would remove it. */
function objectionToDefault(sizes: readonly ArgumentPath[]): string | undefined {
  const limit = sizes.find((path) => defaultOf(path) != null);
  return limit && `it is no connection, and gives only ${defaultOf(limit)} unless ${pathName(limit)} says otherwise`;
}
