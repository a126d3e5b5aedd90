// Query parameters, as the upstream wants them written.

import type { Conventions, Paging } from '../model/types.js';

export type Pair = [name: string, value: string];

/** The parameters that say what a document holds, and not which resources. */
export const SHAPING = /^(include$|fields\b)/;

/** JSON:API says that these lists have commas. */
const COMMA_LISTS = /^(sort$|include$|fields\b)/;

/** `{ a: { b: 1 } }` under `filter` gives `filter[a][b]=1`. A list of objects is numbered. */
export function pairsOf(name: string, value: unknown, style: Pick<Conventions, 'lists' | 'booleans'>): Pair[] {
  const isPlain = (item: unknown): boolean => typeof item !== 'object' || item === null || item instanceof Date;
  const textOf = (item: unknown): string =>
    item instanceof Date
      ? item.toISOString()
      : String(typeof item === 'boolean' && style.booleans === 'DIGITS' ? Number(item) : item);
  if (value === undefined) return [];
  if (isPlain(value)) return [[name, textOf(value)]];
  if (!Array.isArray(value) || !value.every(isPlain))
    return Object.entries(value as object).flatMap(([key, member]) => pairsOf(`${name}[${key}]`, member, style));
  // An empty list is still sent: without its parameter, a filter would match everything.
  if (style.lists === 'COMMAS' || COMMA_LISTS.test(name) || value.length === 0)
    return [[name, value.map(textOf).join()]];
  const each = style.lists === 'BRACKETS' && !name.endsWith('[]') ? `${name}[]` : name;
  return value.map((item) => [each, textOf(item)]);
}

export type PagingRole = 'size' | 'number' | 'offset' | 'cursor';

const PAGING_NAMES: readonly (readonly [PagingRole, RegExp])[] = [
  ['size', /^(page[[_.-]?(size|limit|count|itemsPerPage)\]?|per_?page|limit|itemsPerPage)$/i],
  ['number', /^page([[_.-]?(number|page)\]?)?$/i],
  ['offset', /^(page[[_.-]?)?(offset|skip)\]?$/i],
  ['cursor', /^(page[[_.-]?(cursor|after|before)\]?|cursor|starting_after|ending_before)$/i],
];

/** What a parameter does for paging, as `@paging` says or else as its name does. */
export function pagingRoleOf(name: string, paging: Paging = {}): PagingRole | undefined {
  return (PAGING_NAMES.find(([role]) => paging[role] === name) ??
    PAGING_NAMES.find(([, pattern]) => pattern.test(name)))?.[0];
}

/** `filter`, for `filter[a][b]`. */
export function familyOf(name: string): string {
  return name.replace(/\[.*/s, '');
}

/**
 * Whether a server may read two parameters as one: they have the same name, or one is inside the other. Servers differ in
 * what they make of stray brackets, spaces and letter case, so only the words count.
 */
export function overlaps(a: string, b: string): boolean {
  const [first = '', second = ''] = [a, b].map(
    (name) =>
      `${name
        .toLowerCase()
        .split(/[[\]\s]+/)
        .filter(Boolean)
        .join('[')}[`,
  );
  return first.startsWith(second) || second.startsWith(first);
}
