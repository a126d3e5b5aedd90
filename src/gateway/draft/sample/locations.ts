// Finds where each type's collection is, which parameters it requires, and where one resource is.

import querystring from 'node:querystring';
import pluralize from 'pluralize';
import type { Document, Links } from '../../../client/document.js';
import { collectionsIn, withParameters } from '../../../client/links.js';
import { isObject } from '../../../domain/checker.js';
import { hasStatus, OutsideUpstreamError } from '../../errors.js';
import { defaultItemPath } from '../../model/resources.js';
import { INCLUDE_OR_FIELDS, pagingRoleOf } from '../../upstream/parameters.js';
import type { UpstreamResponse } from '../../upstream/upstream.js';
import { camelCase, uniqueName } from '../names.js';
import { findNextLink } from './paging.js';
import { isUnsupported, type Outcome, resourcesOf } from './reader.js';
import type { SampledType, Survey } from './survey.js';

const PAGES_READ = 3;

function needsParameter(outcome: Outcome): boolean {
  return hasStatus(outcome, 400, 422);
}

function filterAdvice(path: string): string {
  return `If it needs a filter, name it with one that matches, as in --draft '${path}?filter[NAME]=VALUE'.`;
}

export async function entryPoint(survey: Survey): Promise<Map<string, URL>> {
  const { reader } = survey;
  const advice = 'Name its collections, as in --draft books,authors.';
  const outcome = await reader.send(reader.boundary.base, true);
  if (outcome instanceof OutsideUpstreamError && outcome.target) {
    const target = reader.headers.redact(outcome.target.origin + outcome.target.pathname);
    throw new Error(
      `The upstream's entry point redirects to ${target}. If that is the service, use --upstream ${target}`,
    );
  }
  if (outcome instanceof Error)
    throw new Error(`The upstream's entry point cannot be read: ${reader.explain(outcome)} ${advice}`);
  const document: Document = isObject(outcome.document) ? outcome.document : {};
  // Django REST framework has the links in `data`.
  const isLink = ([, value]: [string, unknown]): boolean => typeof value === 'string' && /^https?:\/\//.test(value);
  const inData = Object.entries(isObject(document.data) && !document.data.id ? document.data : {}).filter(isLink);
  const links = collectionsIn(
    { ...document, links: { ...(Object.fromEntries(inData) as Links), ...document.links } },
    outcome.url,
  );
  if (links.size === 0) throw new Error(`The upstream's entry point links to nothing. ${advice}`);
  const followed = [...links].map(([name, { href }]) => [name, survey.follow(href, outcome.url, name)] as const);
  return new Map(followed.flatMap(([name, url]) => (url ? [[name, url]] : [])));
}

/** Returns the reason if the collection cannot be read. */
export async function readCollection(survey: Survey, name: string, start: URL): Promise<string | undefined> {
  const { reader, notices } = survey;
  const first = await reader.get(start);
  if (first instanceof Error)
    return `${reader.explain(first)}${needsParameter(first) ? ` ${filterAdvice(survey.pathOf(start))}` : ''}`;
  if (!resourcesOf(first)) return 'It is no collection. To serve it, add a query with @request.';

  const types = new Set<string>();
  let page: Outcome | undefined = first;
  for (let count = 1; page && !(page instanceof Error); count++) {
    survey.record(page);
    for (const { type } of resourcesOf(page) ?? []) types.add(type);
    const href = findNextLink(page);
    const next: URL | undefined = href === undefined ? undefined : survey.follow(href, page.url);
    page = next && count < PAGES_READ ? await reader.get(next) : undefined;
  }
  const [type, other] = types;
  if (type === undefined) survey.empty.set(name, first);
  else if (other !== undefined)
    notices.add(
      'The collection has several types, so it has no list. Add a query with @request that gives a connection of their union.',
      name,
    );
  else await recordCollection(survey, survey.typeNamed(type), name, first);
  return undefined;
}

/** A type's collection is the first that is found, unless a later one has the type's own name. */
async function recordCollection(
  survey: Survey,
  type: SampledType,
  name: string,
  page: UpstreamResponse,
): Promise<void> {
  const { reader, notices } = survey;
  const { url } = page;
  const redacted = reader.headers.redactLink(url, () => false);
  const plain = withParameters(
    redacted,
    [],
    (parameter) => INCLUDE_OR_FIELDS.test(parameter) || pagingRoleOf(parameter) !== undefined,
  );
  if (type.collection && !(name === type.name && !plain.search)) {
    if (type.collection.url.href !== url.href)
      notices.add(
        'The collection is a second one of its type, and has no list. To serve it, add a query with @request.',
        name,
      );
    return;
  }

  let needed = plain;
  for (const parameter of new Set(plain.searchParams.keys())) {
    const without = withParameters(needed, [], (each) => each === parameter);
    const outcome = await reader.get(without);
    // Without a required filter, some servers return an error and others an empty list.
    const isEmptied = resourcesOf(outcome)?.length === 0 && Boolean(resourcesOf(page)?.length);
    if (!needsParameter(outcome) && !isEmptied) needed = without;
  }
  const taken = new Set(['filter', 'where', 'sort', 'page', 'first', 'after', 'input']);
  const required = [...new Set(needed.searchParams.keys())];
  const placeholders = required.map(
    (parameter) =>
      `${encodeURI(parameter).replace(/%5B/g, '[').replace(/%5D/g, ']')}={${uniqueName(camelCase(parameter.replace(/^(filter|where)\[/, '')), taken)}}`,
  );
  const fixed = withParameters(plain, [], (parameter) => required.includes(parameter));
  const path =
    reader.boundary.relative(fixed).slice('./'.length) +
    (placeholders.length > 0 ? `${fixed.search ? '&' : '?'}${placeholders.join('&')}` : '');
  if (required.length > 0)
    notices.add(
      `The list of ${type.name} gives nothing without ${required.join(' and ')}, so that is a required argument. For another search, add a query with @request.`,
    );
  if (fixed.search) notices.add(`The only link to ${type.name} has a query, which its list will always send: ${path}`);
  type.collection = { path, url, page };
}

/** For a type seen only in relationships, tries the parent path of its resources and then the type's name. */
export async function findCollection(survey: Survey, type: SampledType): Promise<void> {
  const { reader, notices, empty } = survey;
  const known = empty.get(type.name);
  if (known) return recordCollection(survey, type, type.name, known);
  const above = /^(.+?)\/\{id\}(\/?)$/.exec(type.item?.path ?? '');
  for (const path of new Set([...(above ? [`${above[1]}${above[2]}`] : []), encodeURIComponent(type.name)])) {
    const bare = reader.boundary.resolve(path);
    if (!bare) continue;
    const outcome = await reader.get(bare);
    const url = (needsParameter(outcome) && survey.searches.get(bare.pathname.replace(/\/$/, ''))) || bare;
    const resources = resourcesOf(await reader.get(url));
    if (resources?.some((each) => each.type === type.name)) await readCollection(survey, type.name, url);
    if (type.collection) return;
    if (outcome instanceof Error && (needsParameter(outcome) || !isUnsupported(outcome)))
      return notices.add(
        `It has no list and no mutations, as its collection could not be read: ${reader.explain(outcome)} ${needsParameter(outcome) ? filterAdvice(path) : 'Draft again, or add a query with @request.'}`,
        type.name,
      );
  }
  notices.add(
    'No collection was found, so it has no list and no mutations. If there is one, name its path after --draft.',
    type.name,
  );
}

/** Finds the URL that reads a resource by id, by trying self links and then the conventional paths. */
export async function findItem(survey: Survey, type: SampledType): Promise<void> {
  const { reader, notices } = survey;
  const { name, collection } = type;
  let failure: Error | undefined;
  const ids = type.sent.size > 0 ? type.sent : new Map([...type.linked].map((id) => [id, undefined]));
  for (const [id, self] of ids) {
    const isPath = /^(https?:\/)?\/.+\/[^/]+$/.test(id);
    const segment = isPath ? querystring.unescape(id.replace(/.*\//, '')) : id;
    const plural = pluralize(name)
      .replace(/(?<=[a-z\d])[A-Z]/g, '_$&')
      .toLowerCase();
    const linked = survey.pathWithId(self ?? (isPath ? reader.boundary.resolve(id) : undefined), segment);
    const paths = new Set([
      ...(linked ? [linked] : []),
      ...(collection ? [defaultItemPath(name, collection.path)] : []),
      ...[name, plural].map((each) => `${encodeURIComponent(each)}/{id}`),
    ]);
    for (const path of paths) {
      let outcome: Outcome;
      try {
        outcome = await reader.get(reader.boundary.urlOf(path, { id }, isPath));
      } catch {
        continue; // this id cannot be put in a URL
      }
      if (outcome instanceof Error) {
        if (!isUnsupported(outcome)) failure ??= outcome;
        continue;
      }
      const { data } = outcome.document;
      if (Array.isArray(data) || data?.type !== name || String(data.id) !== id) continue;
      survey.record(outcome);
      if (isPath) survey.conventions.ids = 'PATHS';
      // After a redirect, such as to a trailing slash, writes must use the final URL.
      const isRedirected = outcome.url.pathname !== reader.boundary.urlOf(path, { id }, isPath).pathname;
      type.item = { path: (isRedirected && survey.pathWithId(outcome.url, segment)) || path, url: outcome.url };
      return;
    }
  }
  if (failure) {
    notices.add(
      `It is assumed to be read by id at the usual URL, as that could not be checked: ${reader.explain(failure)} If it is elsewhere, give its @resource an item.`,
      name,
    );
  } else if (ids.size > 0) {
    type.isReadById = false;
    notices.add(
      'No URL was found that gives one by its id, so it has no such query. If there is one, add the query, and replace byId: false with item: "PATH/{id}".',
      name,
    );
  }
}
