// Validates a JSON:API document. A problem's pointer is built only when there is a problem.

import type { Document } from './document.js';
import { JsonApiError, MalformedResponseError } from './errors.js';

export const MEDIA_TYPE = 'application/vnd.api+json';

type JsonMembers = Record<string, unknown>;
/** Returns the problem, as the rest of a sentence that starts with the value's pointer. */
type Check = (value: unknown) => string | undefined;

const NOT_AN_OBJECT = ' is not an object';

function isObject(value: unknown): value is JsonMembers {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function at(place: string, problem: string | undefined): string | undefined {
  return problem && `/${place}${problem}`;
}

function checkEach(items: unknown, check: Check): string | undefined {
  if (!Array.isArray(items)) return ' is not an array';
  for (let index = 0; index < items.length; index++) {
    const problem = check(items[index]);
    if (problem) return at(String(index), problem);
  }
  return undefined;
}

function checkData(holder: unknown, check: Check): string | undefined {
  if (!isObject(holder)) return NOT_AN_OBJECT;
  const { data } = holder;
  return data == null ? undefined : at('data', Array.isArray(data) ? checkEach(data, check) : check(data));
}

const checkIdentifier: Check = (value) => {
  if (!isObject(value)) return NOT_AN_OBJECT;
  if (typeof value.type !== 'string') return ' has no type';
  const hasId = typeof (value.id ?? value.lid) === 'string' || Number.isSafeInteger(value.id);
  return hasId ? undefined : ' has no id that is a string';
};

/** PHP writes an empty object as an empty array. */
function isMembers(value: unknown): boolean {
  return value == null || isObject(value) || (Array.isArray(value) && value.length === 0);
}

const checkResource: Check = (value) => {
  const problem = checkIdentifier(value);
  if (problem) return problem;
  const { attributes, relationships } = value as Record<string, JsonMembers | undefined>;
  if (!isMembers(attributes)) return at('attributes', NOT_AN_OBJECT);
  if (!isMembers(relationships)) return at('relationships', NOT_AN_OBJECT);
  for (const name in relationships) {
    const inner = checkData(relationships[name], checkIdentifier);
    if (inner && !name.startsWith('@')) return at(`relationships/${name}`, inner);
  }
  return undefined;
};

/** The specification requires `data` or `meta` in every document, but an entry point often has only links. */
function isEntryPoint(links: unknown): boolean {
  return isObject(links) && Object.keys(links).some((name) => name !== 'self');
}

function problemOf(value: unknown): string | undefined {
  if (!isObject(value)) return `the document${NOT_AN_OBJECT}`;
  const { data, included, meta, links, 'atomic:results': results } = value;
  if (data === undefined && meta === undefined && results === undefined && !isEntryPoint(links))
    return 'it has no data, errors or meta';
  return (
    checkData(value, checkResource) ??
    at('included', checkEach(included ?? [], checkResource)) ??
    at(
      'atomic:results',
      checkEach(results ?? [], (result) => checkData(result, checkResource)),
    )
  );
}

/** Some servers send null or empty `errors` in a successful response. */
export function hasErrors(value: unknown): value is JsonMembers {
  return isObject(value) && value.errors != null && !(Array.isArray(value.errors) && value.errors.length === 0);
}

/** Validates as much of a document's shape as its readers rely on, and throws any errors that it contains. */
export function readDocument(value: unknown, status?: number, retryAfter?: number): Document {
  const fail = (problem: string): never => {
    throw new MalformedResponseError(problem, status, retryAfter);
  };
  const isErrorStatus = status !== undefined && status >= 400;
  if (hasErrors(value) || (isErrorStatus && isObject(value) && value.errors)) {
    // With an error status, some servers send one error without an array, or an array of strings.
    const errors = isErrorStatus
      ? [value.errors].flat().map((each) => (isObject(each) ? each : { detail: each }))
      : value.errors;
    const problem = at(
      'errors',
      checkEach(errors, (each) => (isObject(each) ? undefined : NOT_AN_OBJECT)),
    );
    if (problem) fail(problem);
    const objects = errors as JsonMembers[];
    const meta = isObject(value.meta) ? value.meta : undefined;
    throw new JsonApiError(status ?? Number(objects[0]?.status ?? 0), objects, meta, retryAfter);
  }
  const problem = isErrorStatus && isObject(value) ? 'it has no errors' : problemOf(value);
  return problem ? fail(problem) : (value as Document);
}
