// Reads some of an upstream's documents, and tries some requests, to learn its types and its conventions.

import type { Conventions, Paging } from '../../model/types.js';
import { USUAL_CONVENTIONS } from '../../model/upstreams.js';
import type { UpstreamAnswer } from '../../upstream/upstream.js';
import type { Notices } from '../notices.js';
import { probeFilters } from './filters.js';
import { entryPoint, findCollection, findItem, readCollection } from './locations.js';
import { Observations } from './observations.js';
import { findPaging, usualPaging } from './paging.js';
import type { Reader } from './reader.js';
import {
  followRelationship,
  probeDeepIncludes,
  probeFields,
  probeIncludes,
  probeInverses,
  probeRelatedSize,
} from './shaping.js';

const MOST_TYPES = 200;

export interface Survey {
  readonly reader: Reader;
  readonly seen: Observations;
  readonly notices: Notices;
  /** The collections that had no resources, by their names. */
  readonly empty: Map<string, UpstreamAnswer>;
  readonly conventions: { -readonly [Name in keyof Conventions]: Conventions[Name] };
  paging: Paging;
  /** Whether it filters by `where[…]`, and sorts by `order`. */
  hasWhere: boolean;
  sortsByOrder: boolean;
}

/** `names` are collections. Without them, the entry point says which there are. */
export async function surveyUpstream(
  reader: Reader,
  notices: Notices,
  names: readonly string[] | undefined,
): Promise<Survey> {
  const seen = new Observations(reader, notices);
  const conventions = { ...USUAL_CONVENTIONS };
  const survey: Survey = {
    reader,
    seen,
    notices,
    conventions,
    empty: new Map(),
    paging: {},
    hasWhere: false,
    sortsByOrder: false,
  };

  const named = names?.map((name): [string, URL] => [name, reader.boundary.follow(name.replace(/^\/+/, ''))]);
  // A link with a query may give only some of its type's resources, so those without one come first.
  for (const [name, url] of [...(named ?? (await entryPoint(survey)))].sort(
    ([, a], [, b]) => a.search.length - b.search.length,
  )) {
    const problem = await readCollection(survey, name, url);
    if (problem && names) throw new Error(`The collection ${name} cannot be read: ${problem}`);
    if (problem) notices.add(`The link was left out: ${problem}`, name);
  }

  // The map grows while it is walked, so types that are only linked to get their turn too.
  const examined = new Set<string>();
  while (examined.size < seen.types.size) {
    for (const type of [...seen.types.values()].filter(({ name }) => !examined.has(name))) {
      if (seen.types.size > MOST_TYPES)
        throw new Error(
          `The upstream has more than ${MOST_TYPES} types. Name the collections that you need, as in --draft books,authors.`,
        );
      examined.add(type.name);
      await findItem(survey, type);
      if (!type.collection) await findCollection(survey, type);
      type.paging = await findPaging(survey, type);
      await probeIncludes(survey, type);
    }
    for (const type of seen.types.values())
      for (const relationship of type.relationships.values()) await followRelationship(survey, relationship);
  }
  for (const name of survey.empty.keys())
    if (!seen.types.has(name))
      notices.add(
        'The collection is empty, so its members are not known, and it was left out. Add a resource and draft again, name it with a filter if it needs one, or write its type yourself.',
        name,
      );
  if (seen.types.size === 0) throw new Error(['No collection could be read.', ...notices.all()].join('\n'));

  survey.paging = await usualPaging(survey);
  for (const type of [...seen.types.values()]) {
    await probeInverses(survey, type);
    await probeFields(survey, type);
    await probeDeepIncludes(survey, type);
    for (const relationship of type.relationships.values()) {
      const [target = ''] = relationship.targets;
      await probeRelatedSize(survey, relationship, (seen.types.get(target)?.paging ?? survey.paging).size);
    }
  }
  await probeFilters(survey);
  if ([...seen.types.values()].some(({ collection }) => collection?.page.mediaType?.startsWith('application/json')))
    notices.add(
      'The upstream answers as application/json. If it does not take writes as JSON:API\'s media type, give @upstream mediaType: "application/json".',
    );
  return survey;
}
