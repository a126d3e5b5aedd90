// From the text of an upstream's answer to its document, or to the error that it stands for.

import type { Document, ErrorObject } from '../../client/document.js';
import { JsonApiError, MalformedResponseError } from '../../client/errors.js';
import { readDocument } from '../../client/validate.js';
import { isObject } from '../../domain/checker.js';
import { malformed, Refusal } from '../errors.js';
import type { RequestHeaders } from './headers.js';

/** Puts quotes round each number whose whole part a double cannot hold, so that it reaches a `String` or an `ID` exactly. */
function withExactNumbers(json: string): string {
  if (!/[:,[]\s*-?\d{16}/.test(json)) return json;
  let isInString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    const isTooLarge =
      !isInString && /^-?\d{16,}(\.\d+)?$/.test(token) && Math.abs(Number(token)) > Number.MAX_SAFE_INTEGER;
    return isTooLarge ? `"${token}"` : token;
  });
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(withExactNumbers(text));
  } catch {
    return undefined;
  }
}

/**
 * What is not JSON:API, such as a proxy's error page, is not quoted: it was not written for the gateway's callers.
 * With `isAnyJson`, a good answer need not be a JSON:API document.
 */
export function documentIn(text: string, response: Response, headers: RequestHeaders, isAnyJson = false): Document {
  const { status } = response;
  const refusal = (code: number, errors: readonly ErrorObject[]): Refusal =>
    new Refusal(code, headers.redact(errors), response.headers.get('retry-after'));
  if (status < 300 && text.trim() === '') return {};
  const value = parsed(text);
  if (status >= 400) {
    // Some servers give one error without a list, or a list of sentences.
    const errors = [(isObject(value) && value.errors) || []].flat();
    throw refusal(
      status,
      errors.map((each) => (isObject(each) ? each : { detail: each as string })),
    );
  }
  if (value === undefined) throw malformed('it is not JSON', status);
  const { errors, ...rest } = isObject(value) ? value : { errors: undefined };
  const hasErrors = errors != null && !(Array.isArray(errors) && errors.length === 0);
  if (isAnyJson && !hasErrors) return value as Document;
  try {
    return readDocument(hasErrors || errors === undefined ? value : rest, response);
  } catch (error) {
    if (error instanceof JsonApiError) throw refusal(Number(error.errors[0]?.status) || 502, error.errors);
    throw malformed(error instanceof MalformedResponseError ? error.problem : 'it cannot be read', status);
  }
}
