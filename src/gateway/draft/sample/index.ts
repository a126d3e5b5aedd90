// Samples an upstream's documents and sends probe requests, to learn its types and conventions.

import { probeFilters } from './filters.js';
import {
  followRelationship,
  probeDeepIncludes,
  probeFields,
  probeIncludes,
  probeInverses,
  probeRelatedSize,
} from './includes.js';
import { entryPoint, findCollection, findItem, readCollection } from './locations.js';
import { defaultPaging, findPaging } from './paging.js';
import type { Reader } from './reader.js';
import { Survey } from './survey.js';

const MAX_TYPES = 200;

/** `names` are the collections to read. Without them, the entry point's links are used. */
export async function surveyUpstream(reader: Reader, names: readonly string[] | undefined): Promise<Survey> {
  const { notices } = reader;
  const survey = new Survey(reader, notices);

  const named = names?.map((name): [string, URL] => [name, reader.boundary.follow(name.replace(/^\/+/, ''))]);
  // A link with a query may return only some of its type's resources, so links without one come first.
  for (const [name, url] of [...(named ?? (await entryPoint(survey)))].sort(
    ([, a], [, b]) => a.search.length - b.search.length,
  )) {
    const problem = await readCollection(survey, name, url);
    if (problem && names) throw new Error(`The collection ${name} cannot be read: ${problem}`);
    if (problem) notices.add(`The link was left out: ${problem}`, name);
  }

  // Examining a type can discover more types, so repeat until none is left.
  const examined = new Set<string>();
  while (examined.size < survey.types.size) {
    for (const type of [...survey.types.values()].filter(({ name }) => !examined.has(name))) {
      if (survey.types.size > MAX_TYPES)
        throw new Error(
          `The upstream has more than ${MAX_TYPES} types. Name the collections that you need, as in --draft books,authors.`,
        );
      examined.add(type.name);
      await findItem(survey, type);
      if (!type.collection) await findCollection(survey, type);
      type.paging = await findPaging(survey, type);
      await probeIncludes(survey, type);
    }
    for (const type of survey.types.values())
      for (const relationship of type.relationships.values()) await followRelationship(survey, relationship);
  }
  for (const name of survey.empty.keys())
    if (!survey.types.has(name))
      notices.add(
        'The collection is empty, so its members are not known, and it was left out. Add a resource and draft again, name it with a filter if it needs one, or write its type yourself.',
        name,
      );
  if (survey.types.size === 0) throw new Error(['No collection could be read.', ...notices.all()].join('\n'));

  survey.paging = await defaultPaging(survey);
  for (const type of [...survey.types.values()]) {
    await probeInverses(survey, type);
    await probeFields(survey, type);
    await probeDeepIncludes(survey, type);
    for (const relationship of type.relationships.values()) {
      const [target = ''] = relationship.targets;
      await probeRelatedSize(survey, relationship, (survey.types.get(target)?.paging ?? survey.paging).size);
    }
  }
  await probeFilters(survey);
  if ([...survey.types.values()].some(({ collection }) => collection?.page.mediaType?.startsWith('application/json')))
    notices.add(
      'The upstream answers as application/json. If it does not take writes as JSON:API\'s media type, give @upstream mediaType: "application/json".',
    );
  return survey;
}
