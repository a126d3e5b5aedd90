// Interprets an HTTP response: redirects, documents, errors and `Retry-After`. The clients and the gateway share it.

import type { Document } from './document.js';
import { MalformedResponseError } from './errors.js';
import { hasErrors, readDocument } from './validate.js';

export interface ResponseHead {
  readonly status: number;
  readonly headers: Pick<Headers, 'get'>;
}

export function isRedirect(status: number): boolean {
  return status >= 300 && status < 400;
}

/**
 * The location to resend the request to. Undefined for a write's 303, which means that the write is done. Any other
 * redirect of a write is an error unless it is a 307 or a 308, as following it with a GET would look like success.
 */
export function redirectOf(
  method: string,
  { status, headers }: ResponseHead,
  redirectsLeft: number,
): string | undefined {
  if (method !== 'GET' && status === 303) return undefined;
  const location = headers.get('location');
  if (location !== null && redirectsLeft > 0 && (method === 'GET' || status === 307 || status === 308)) return location;
  const detail = location === null ? '' : `. Send the ${method} to ${location} instead`;
  throw new MalformedResponseError(`it is a redirect (${status}) that cannot be followed`, status, undefined, detail);
}

/** Parses `Retry-After`, which is a number or a date, into seconds. */
function retryAfterOf({ headers }: ResponseHead): number | undefined {
  const text = headers.get('retry-after')?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  // Each form of an HTTP date starts with the day's name, and is in GMT even where it does not say so.
  const date = /^[a-z]{3}/i.test(text) ? Date.parse(text.replace(/(:\d\d \d{4})$/, '$1 GMT')) : Number.NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, Math.ceil((date - Date.now()) / 1000));
}

/**
 * Throws `JsonApiError` or `MalformedResponseError`. A successful response with no body gives an empty document, and
 * with `isAnyJson` it need not be JSON:API.
 */
export function parseDocument(text: string, head: ResponseHead, parse = JSON.parse, isAnyJson = false): Document {
  const { status } = head;
  if (status < 300 && text.trim() === '') return {};
  const retryAfter = status < 300 ? undefined : retryAfterOf(head);
  let value: unknown;
  try {
    value = parse(text);
  } catch {
    const start = `, but starts with ${JSON.stringify(text.slice(0, 60))}`;
    throw new MalformedResponseError('it is not JSON', status, retryAfter, start);
  }
  return isAnyJson && status < 300 && !hasErrors(value) ? (value as Document) : readDocument(value, status, retryAfter);
}
