// Parses an upstream response into a JSON:API document or an error.

import type { Document } from '../../client/document.js';
import { JsonApiError, MalformedResponseError } from '../../client/errors.js';
import { parseDocument } from '../../client/responses.js';
import { StatusError } from '../errors.js';
import type { RequestHeaders } from './headers.js';
import type { HttpResponse } from './http.js';

/** Quotes each number beyond the safe integer range, so that it reaches a `String` or an `ID` without rounding. */
function withExactNumbers(json: string): string {
  // The first test is a fast path: V8 scans ten times as fast for a repeated `\d` as for a quantifier.
  if (!/\d\d\d\d\d\d\d\d\d{8}/.test(json) || !/[:,[]\s*-?\d{16}/.test(json)) return json;
  let isInString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    const isTooLarge =
      !isInString && /^-?\d{16,}(\.\d+)?$/.test(token) && Math.abs(Number(token)) > Number.MAX_SAFE_INTEGER;
    return isTooLarge ? `"${token}"` : token;
  });
}

const parse = (text: string): unknown => JSON.parse(withExactNumbers(text));

/** Errors never quote a body that is not JSON:API, such as a proxy's error page, as it is not meant for callers. */
export function parseResponse(response: HttpResponse, headers: RequestHeaders, isAnyJson?: boolean): Document {
  const { status, text } = response;
  try {
    return parseDocument(text, response, parse, isAnyJson);
  } catch (error) {
    if (error instanceof MalformedResponseError && status >= 400) throw new StatusError(status, [], error.retryAfter);
    if (!(error instanceof JsonApiError)) throw error;
    const { errors, retryAfter } = error;
    throw new StatusError(
      status >= 400 ? status : Number(errors[0]?.status) || 502,
      headers.redact(errors),
      retryAfter,
    );
  }
}
