// Serialises and classifies query parameters.

import { toBracketParameters, withCommas } from '../../client/links.js';
import type { Conventions, Paging } from '../model/types.js';

export type Pair = [name: string, value: string];

/** The parameters that choose a document's contents, but not its primary resources. */
export const INCLUDE_OR_FIELDS = /^(include$|fields\b)/;

/** JSON:API requires these lists to be comma-separated. */
const COMMA_LISTS = /^(sort$|include$|fields\b)/;

/** Serialises an argument, with lists and booleans in the upstream's style. */
export function toParameters(name: string, value: unknown, style: Pick<Conventions, 'lists' | 'booleans'>): Pair[] {
  const styled = (item: unknown): unknown =>
    typeof item === 'boolean' && style.booleans === 'DIGITS' ? Number(item) : item;
  return toBracketParameters(name, value, (key, plain) => {
    const items = [plain].flat().map(styled);
    // An empty list is still sent: without its parameter, a filter would match everything.
    if (!Array.isArray(plain) || style.lists === 'COMMAS' || COMMA_LISTS.test(key) || items.length === 0)
      return withCommas(key, items);
    const each = style.lists === 'BRACKETS' && !key.endsWith('[]') ? `${key}[]` : key;
    return items.map((item) => [each, String(item)]);
  });
}

export type PagingRole = 'size' | 'number' | 'offset' | 'cursor';

const PAGING_NAMES: readonly (readonly [PagingRole, RegExp])[] = [
  ['size', /^(page[[_.-]?(size|limit|count|itemsPerPage)\]?|per_?page|limit|itemsPerPage)$/i],
  ['number', /^page([[_.-]?(number|page)\]?)?$/i],
  ['offset', /^(page[[_.-]?)?(offset|skip)\]?$/i],
  ['cursor', /^(page[[_.-]?(cursor|after|before)\]?|cursor|starting_after|ending_before)$/i],
];

/** A parameter's role in pagination, from `@paging` or else from its name. */
export function pagingRoleOf(name: string, paging: Paging = {}): PagingRole | undefined {
  return (PAGING_NAMES.find(([role]) => paging[role] === name) ??
    PAGING_NAMES.find(([, pattern]) => pattern.test(name)))?.[0];
}

/** `filter`, for `filter[a][b]`. */
export function familyOf(name: string): string {
  return name.replace(/\[.*/s, '');
}

/**
 * Whether a server may treat two parameters as one, because their names are equal or one is nested in the other.
 * Servers differ on stray brackets, spaces and letter case, so only the words are compared.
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
