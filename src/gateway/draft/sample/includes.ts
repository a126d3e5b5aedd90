// Probes relationships, and which `include` and `fields[…]` parameters the upstream supports.

import pluralize from 'pluralize';
import { keyOf, listOf, type ResourceObject } from '../../../client/document.js';
import { withParameters } from '../../../client/links.js';
import { hasStatus } from '../../errors.js';
import { withFirstPage } from '../../upstream/paging.js';
import { INCLUDE_OR_FIELDS } from '../../upstream/parameters.js';
import { nextLinkPathIn } from './paging.js';
import { isUnsupported, type Outcome } from './reader.js';
import type { SampledRelationship, SampledType, Survey } from './survey.js';

/** Enough to reveal a relationship's members, without reading much of a very large collection. */
const PROBE_SIZE = 25;

function probeUrlOf({ collection, item, paging = {} }: SampledType): URL | undefined {
  if (!collection || !paging.size) return collection?.url ?? item?.url;
  const size = Math.min(PROBE_SIZE, Math.max(primaryIn(collection.page).length, 1));
  return withFirstPage(withParameters(collection.url, [[paging.size, String(size)]]), paging);
}

function primaryIn(outcome: Outcome): ResourceObject[] {
  return outcome instanceof Error ? [] : listOf(outcome.document.data);
}

/** A 500 is attributed to an include only if it repeats, and the request succeeds without the include. */
async function alwaysFails({ reader }: Survey, url: URL, include: string): Promise<boolean> {
  const included = withParameters(url, [['include', include]]);
  return (
    hasStatus(await reader.get(included), 500) &&
    !((await reader.send(url)) instanceof Error) &&
    hasStatus(await reader.send(included), 500)
  );
}

async function refuseIfFailing(survey: Survey, type: SampledType, url: URL, path: string): Promise<boolean> {
  if (!(await alwaysFails(survey, url, path))) return false;
  type.refuses.push(`include=${path}`);
  survey.notices.add(
    'The upstream answers 500 to this include, so it is in refuses, and is never included. Remove it from there once that is mended.',
    `${path} of ${type.name}`,
  );
  return true;
}

export async function probeIncludes(survey: Survey, type: SampledType): Promise<void> {
  const { reader, notices } = survey;
  const url = probeUrlOf(type);
  if (!url) return;
  for (const [name, relationship] of type.relationships) {
    const outcome = await reader.get(url, [['include', name]]);
    if (isUnsupported(outcome)) {
      type.refuses.push(`include=${name}`);
    } else if (outcome instanceof Error) {
      if (!(await refuseIfFailing(survey, type, url, name)))
        notices.add(
          `It is assumed that this can be included, as that could not be checked: ${reader.explain(outcome)} Draft again to check.`,
          `${name} of ${type.name}`,
        );
    } else {
      survey.record(outcome);
      const linkages = primaryIn(outcome).map(({ relationships }) => relationships?.[name]?.data);
      const keys = new Set([...primaryIn(outcome), ...(outcome.document.included ?? [])].map(keyOf));
      const identifiers = linkages.flatMap((linkage) => linkage ?? []);
      relationship.isIncluded =
        identifiers.length > 0
          ? identifiers.some((each) => keys.has(keyOf(each)))
          : linkages.some((each) => each !== undefined);
    }
  }
  if (type.relationships.size > 0 && type.refuses.length === type.relationships.size)
    type.refuses.splice(0, type.refuses.length, 'include');
}

/** Some servers send a to-many relationship only when it is included, so this tries the inverse of each to-one. */
export async function probeInverses(survey: Survey, type: SampledType): Promise<void> {
  const { reader } = survey;
  const url = probeUrlOf(type);
  const leadsTo = (from: SampledType, to: SampledType): boolean =>
    [...from.relationships.values()].some(({ targets }) => targets.has(to.name));
  for (const other of [...survey.types.values()].filter((each) => leadsTo(each, type) && !leadsTo(type, each))) {
    const name = pluralize(other.name);
    const isLinked = [...other.relationships.values()].some(({ hasRelatedLink }) => hasRelatedLink);
    if (!url || isLinked || type.relationships.has(name) || type.refuses.includes('include')) continue;
    const outcome = await reader.get(url, [['include', name]]);
    if (!(outcome instanceof Error)) survey.record(outcome);
    const found = type.relationships.get(name);
    if (found) found.isIncluded = true;
  }
}

/** Finds two-level include paths that fail with 500. A path that is merely rejected costs only a fallback request. */
export async function probeDeepIncludes(survey: Survey, type: SampledType): Promise<void> {
  // One resource is less work for the server than a page, and some servers crash on such a path for a page.
  const url = type.item?.url ?? probeUrlOf(type);
  const includedOf = (each: SampledType | undefined): [string, SampledRelationship][] =>
    [...(each?.relationships ?? [])].filter(([, { isIncluded, targets }]) => isIncluded && targets.size === 1);
  for (const [name, { targets }] of includedOf(type)) {
    const paths = includedOf(survey.types.get([...targets].join())).map(([inner]) => `${name}.${inner}`);
    if (!url || paths.length === 0 || !(await alwaysFails(survey, url, paths.join()))) continue;
    for (const path of paths) await refuseIfFailing(survey, type, url, path);
  }
}

export async function probeFields({ reader, notices, conventions }: Survey, type: SampledType): Promise<void> {
  const { name, attributes, relationships, refuses } = type;
  const url = probeUrlOf(type);
  if (!url || attributes.size + relationships.size === 0) return;
  const keysIn = (outcome: Outcome, part: 'attributes' | 'relationships'): string[] =>
    primaryIn(outcome).flatMap((each) => Object.keys(each[part] ?? {}));
  const baseline = await reader.get(url);
  const request = (members: readonly string[]): Promise<Outcome> =>
    reader.get(url, [[`fields[${name}]`, members.join()]]);
  // A server that spells names differently in fieldsets accepts the request, but omits those members.
  const keepsAll = (outcome: Outcome): boolean =>
    !(outcome instanceof Error) &&
    (['attributes', 'relationships'] as const).every((part) => {
      const kept = new Set(keysIn(outcome, part));
      return keysIn(baseline, part).every((key) => kept.has(key) || key.startsWith('@'));
    });

  if (url.searchParams.has(`fields[${name}]`)) {
    const plain = await reader.get(withParameters(url, [], (parameter) => INCLUDE_OR_FIELDS.test(parameter)));
    if (primaryIn(plain).length > 0 && keysIn(plain, 'attributes').length === 0) conventions.fieldsets = 'REQUIRED';
  }
  if (conventions.fieldsets === 'REQUIRED') return;
  const outcome = await request([...attributes.keys(), ...relationships.keys()]);
  if (keepsAll(outcome)) {
    // A query for ids alone produces an empty fieldset. One server rejects that with 403.
    const empty = conventions.fieldsets === 'MEMBERS' && (await request([]));
    if (empty && (isUnsupported(empty) || hasStatus(empty, 403))) conventions.fieldsets = 'NONEMPTY';
    return;
  }
  if (outcome instanceof Error && !isUnsupported(outcome))
    return notices.add(
      `It is assumed that fields[…] can be sent, as that could not be checked: ${reader.explain(outcome)} If it cannot, add "fields" to refuses.`,
      name,
    );
  const narrow = relationships.size > 0 && attributes.size > 0 && (await request([...attributes.keys()]));
  if (narrow && keysIn(baseline, 'relationships').length > 0 && keepsAll(narrow)) conventions.fieldsets = 'ATTRIBUTES';
  else refuses.unshift('fields');
}

/** Follows a relationship's links until its target types and its pagination are known. */
export async function followRelationship(survey: Survey, relationship: SampledRelationship): Promise<void> {
  const { reader } = survey;
  if (relationship.isFollowed) return;
  relationship.isFollowed = true;
  const isKnown = (): boolean =>
    relationship.targets.size > 0 && [...relationship.targets].every((name) => survey.types.get(name)?.attributes.size);
  const needsAll = relationship.toMany === undefined;
  for (const [index, url] of relationship.links.entries()) {
    if (isKnown() && !needsAll && (index > 0 || !relationship.toMany)) return;
    const outcome = await reader.get(url);
    if (outcome instanceof Error) {
      relationship.failure = hasStatus(outcome, 404)
        ? 'Its link answered 404, as some servers do if it is empty.'
        : reader.explain(outcome);
      continue;
    }
    const { document } = outcome;
    survey.recordLinkage(relationship, document.data);
    if (relationship.hasRelatedLink) survey.record(outcome);
    relationship.isPaged ||=
      ['next', 'first', 'last'].some((name) => Object.hasOwn(document.links ?? {}, name)) ||
      nextLinkPathIn(document) !== undefined;
  }
}

/** Checks whether the related link accepts the same page size parameter as its members' collection. */
export async function probeRelatedSize(
  { reader }: Survey,
  relationship: SampledRelationship,
  size: string | undefined,
): Promise<void> {
  const [url] = relationship.links;
  if (!url || !size || !relationship.toMany || !relationship.hasRelatedLink) return;
  const outcome = await reader.get(url, [[size, '1']]);
  relationship.refusesSize = isUnsupported(outcome) && !((await reader.get(url)) instanceof Error);
  relationship.isPaged ||= !(outcome instanceof Error) && Boolean(outcome.document.links?.next);
}
