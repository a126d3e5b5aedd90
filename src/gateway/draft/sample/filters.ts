// Detects the upstream's filter syntax for lists and booleans, by filtering for resources that are known to exist.

import { keyOf, type ResourceObject } from '../../../client/document.js';
import type { Conventions } from '../../model/types.js';
import { toParameters } from '../../upstream/parameters.js';
import { resourcesOf } from './reader.js';
import type { Survey } from './survey.js';

const COLLECTIONS_TRIED = 2;
const BOOLEANS_TRIED = 4;

type Syntax = (member: string, value: unknown) => [family: string, filter: object];

const EQUALS: readonly Syntax[] = [
  (member, value) => ['filter', { [member]: value }],
  (member, value) => ['where', { [member]: value }],
];
const ONE_OF: readonly Syntax[] = [
  ...EQUALS,
  (member, value) => ['filter', { [member]: { in: value } }],
  (member, value) => ['filter', { [`${member}.in`]: value }],
  (member, value) => ['filter', { [member]: { operator: 'IN', value } }],
  (member, value) => ['filter', { any: { condition: { path: member, operator: 'IN', value } } }],
];

interface Sample {
  readonly url: URL;
  readonly resources: readonly ResourceObject[];
}

export async function probeFilters(survey: Survey): Promise<void> {
  const { conventions, notices } = survey;
  const pages = [...survey.types.values()].flatMap(({ collection }) => collection ?? []);
  const samples = pages
    .map(({ url, page }) => ({ url, resources: resourcesOf(page) ?? [] }))
    .sort((a, b) => b.resources.length - a.resources.length);
  // Planning Center lists its filterable and sortable fields, and uses its own parameter names.
  const hasMeta = (key: string): boolean => pages.some(({ page }) => page.document.meta?.[key] !== undefined);
  survey.hasWhere = hasMeta('can_query_by');
  survey.sortsByOrder = hasMeta('can_order_by');

  const lists = await findListStyle(
    survey,
    samples.filter(({ resources }) => resources.length > 1).slice(0, COLLECTIONS_TRIED),
  );
  if (lists) conventions.lists = lists;
  else
    notices.add(
      'No filter showed how the upstream wants a list, so commas are assumed. If it wants a[]=1 or a=1&a=2, give @upstream lists: BRACKETS or REPEATED.',
    );

  const hasBooleans = [...survey.types.values()].some(({ attributes }) =>
    [...attributes.values()].flat().some((value) => typeof value === 'boolean'),
  );
  const booleans = await findBooleanStyle(survey, samples);
  if (booleans) conventions.booleans = booleans;
  else if (hasBooleans)
    notices.add(
      'No filter showed how the upstream wants a boolean, so true and false are assumed. If it wants 1 and 0, give @upstream booleans: DIGITS.',
    );
}

async function search(
  survey: Survey,
  url: URL,
  [family, filter]: ReturnType<Syntax>,
  style: Partial<Conventions>,
): Promise<ResourceObject[] | undefined> {
  return resourcesOf(await survey.reader.get(url, toParameters(family, filter, { ...survey.conventions, ...style })));
}

/** A style works if a list of one value finds only its resource, and a list of two finds both. */
async function findListStyle(survey: Survey, samples: readonly Sample[]): Promise<Conventions['lists'] | undefined> {
  for (const { url, resources } of samples) {
    const pair = resources.slice(0, 2);
    const [first = '', second = ''] = pair.map(keyOf);
    const valuesOf = (member: string): unknown[] =>
      pair.map((each) => (member === 'id' ? String(each.id) : each.attributes?.[member]));
    const isDistinctive = (member: string): boolean =>
      new Set(valuesOf(member)).size === 2 &&
      valuesOf(member).every((value) => typeof value === 'string' && /^[^,]{1,80}$/.test(value));
    for (const member of [...new Set(['id', ...Object.keys(pair[0]?.attributes ?? {})])]
      .filter(isDistinctive)
      .slice(0, 2)) {
      for (const syntax of ONE_OF) {
        for (const lists of ['COMMAS', 'BRACKETS', 'REPEATED'] as const) {
          const find = async (count: number): Promise<string[]> =>
            (await search(survey, url, syntax(member, valuesOf(member).slice(0, count)), { lists }))?.map(keyOf) ?? [];
          const one = await find(1);
          if (!one.includes(first) || one.includes(second)) continue;
          survey.hasWhere ||= syntax(member, '')[0] === 'where';
          const both = await find(2);
          if (both.includes(first) && both.includes(second)) return lists;
        }
      }
    }
  }
  return undefined;
}

/** A style works if true finds resources that have true and no others, and false finds none of them. */
async function findBooleanStyle(
  survey: Survey,
  samples: readonly Sample[],
): Promise<Conventions['booleans'] | undefined> {
  const candidates = samples.flatMap(({ url, resources }) => {
    const members = resources.flatMap(({ attributes }) =>
      Object.keys(attributes ?? {}).filter((name) => attributes?.[name] === true),
    );
    return [...new Set(members)].map((member) => ({ url, member }));
  });
  for (const { url, member } of candidates.slice(0, BOOLEANS_TRIED)) {
    for (const syntax of EQUALS) {
      for (const booleans of ['WORDS', 'DIGITS'] as const) {
        const find = async (value: boolean): Promise<unknown[] | undefined> =>
          (await search(survey, url, syntax(member, value), { booleans }))?.map(
            ({ attributes }) => attributes?.[member],
          );
        const found = await find(true);
        if (found?.length && found.every((value) => value === true) && (await find(false))?.includes(true) === false)
          return booleans;
      }
    }
  }
  return undefined;
}
