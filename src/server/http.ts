// The server's framework-independent reply, and its HTTP errors.

import { Readable } from 'node:stream';
import { type ErrorCode, TeamsheetError } from '../domain/errors.js';
import { isExpected, isGraphQLError } from '../graphql/errors.js';
import type { FailedCondition } from '../jsonapi/conditions.js';

export interface Reply {
  readonly status: number;
  readonly headers: Record<string, string>;
  /** The values of `Set-Cookie`, which cannot be joined into one header. */
  readonly cookies?: string[];
  readonly body?: string | Buffer | Readable;
}

/** An error that has an HTTP status but no domain counterpart. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

const STATUS_BY_CODE: Readonly<Partial<Record<ErrorCode, number>>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  VERSION_MISMATCH: 412,
  IDEMPOTENCY_KEY_REUSED: 422,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
};

export function statusOf(code: ErrorCode): number {
  return STATUS_BY_CODE[code] ?? 400;
}

/** Converts any error, and masks an unexpected one. */
export function toHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (isGraphQLError(error) && !error.originalError && isExpected(error)) {
    const { code = 'BAD_REQUEST', http } = error.extensions;
    return new HttpError(http?.status ?? statusOf(code as ErrorCode), String(code), error.message, http?.headers);
  }
  if (!(error instanceof TeamsheetError)) return new HttpError(500, 'INTERNAL_SERVER_ERROR', 'Unexpected error.');
  const { code, faults } = error.extensions;
  return new HttpError(statusOf(code), code, faults?.[0]?.message ?? error.message);
}

export function json(status: number, value: unknown, contentType = 'application/json'): Reply {
  return { status, headers: { 'content-type': `${contentType}; charset=utf-8` }, body: JSON.stringify(value) };
}

/** A body that holds a page or two in memory, however large the roster is. */
export function textStream(chunks: AsyncIterable<string>): Readable {
  return Readable.from(chunks, { objectMode: false });
}

export function varyBy(headers: Reply['headers'], ...names: string[]): void {
  headers.vary = (headers.vary ? [...new Set([...headers.vary.split(', '), ...names])] : names).join(', ');
}

export function assertPrecondition(failed: FailedCondition | undefined): void {
  if (failed) throw new HttpError(412, 'VERSION_MISMATCH', failed.message);
}

/** Throws 405 unless the method is allowed. GET implies HEAD. */
export function assertMethod(method: string, ...allowed: string[]): void {
  if (allowed.includes(method === 'HEAD' ? 'GET' : method)) return;
  const allow = allowed.flatMap((each) => (each === 'GET' ? ['GET', 'HEAD'] : each)).join(', ');
  throw new HttpError(405, 'METHOD_NOT_ALLOWED', `${method} cannot be used here. Use one of: ${allow}.`, { allow });
}

/** A cross-site page can post a form or plain text without a preflight, but not JSON. */
export function assertJsonType(contentType: string | undefined): void {
  if (/^application\/json\s*(;|$)/i.test(contentType ?? '')) return;
  throw new HttpError(415, 'UNSUPPORTED_MEDIA_TYPE', 'Send the body with Content-Type: application/json');
}
