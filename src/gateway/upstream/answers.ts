// From the text of an upstream's answer to its document, or to the error that it stands for.

import { parseDocument } from '../../client/answers.js';
import type { Document } from '../../client/document.js';
import { JsonApiError, MalformedResponseError } from '../../client/errors.js';
import { Refusal } from '../errors.js';
import type { RequestHeaders } from './headers.js';
import type { HttpAnswer } from './http.js';

/** Puts quotes round each number whose whole part a double cannot hold, so that it reaches a `String` or an `ID` exactly. */
function withExactNumbers(json: string): string {
  // The first test is for speed: V8 skips through a text ten times as fast for digits that are written out.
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

/** What is not JSON:API, such as a proxy's error page, is not quoted: it was not written for the gateway's callers. */
export function documentIn(answer: HttpAnswer, headers: RequestHeaders, isAnyJson?: boolean): Document {
  const { status, text } = answer;
  try {
    return parseDocument(text, answer, { parse, isAnyJson });
  } catch (error) {
    if (error instanceof MalformedResponseError && status >= 400) throw new Refusal(status, [], error.retryAfter);
    if (!(error instanceof JsonApiError)) throw error;
    const { errors, retryAfter } = error;
    throw new Refusal(status >= 400 ? status : Number(errors[0]?.status) || 502, headers.redact(errors), retryAfter);
  }
}
