// Turns the adapter's and resolvers' errors into error documents (JSON:API 1.1, "Errors").

import { STATUS_CODES } from 'node:http';
import { type ApiReply, documentReply, JSONAPI_OBJECT } from './http.js';

/** The path to a value in a document or an input. */
export type PointerPath = readonly (string | number)[];

interface ErrorSource {
  readonly pointer?: PointerPath;
  readonly parameter?: string;
  readonly header?: string;
}

/** The data for one error object. */
interface Problem extends ErrorSource {
  readonly status: number;
  readonly code: string;
  readonly detail: string;
  readonly meta?: object;
  readonly type?: string;
}

export class ApiError extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(problems[0]?.detail);
  }
}

export function apiError(status: number, detail: string, more: Partial<Problem> = {}): ApiError {
  const code = (STATUS_CODES[status] ?? 'Error').toUpperCase().replaceAll(' ', '_');
  return new ApiError([{ status, code, detail, ...more }]);
}

export function badParameter(parameter: string, detail: string, more: Partial<Problem> = {}): ApiError {
  return apiError(400, detail, { parameter, ...more });
}

export function badDocument(pointer: PointerPath, detail: string): ApiError {
  return apiError(400, detail, { pointer });
}

export function limitExceeded(what: string, limit: number, more: Partial<Problem> = {}): ApiError {
  return apiError(400, `Too many ${what}: the limit is ${limit}`, { code: 'LIMIT_EXCEEDED', meta: { limit }, ...more });
}

/** A resolver's error is exposed to callers only if it has these extensions. Any other error is masked. */
interface PublicExtensions {
  readonly code: string;
  readonly faults?: readonly { readonly path: PointerPath; readonly message: string; readonly reason?: string }[];
  readonly details?: object;
  /** The convention of Yoga and Apollo Server. */
  readonly http?: { readonly status?: number };
}

const STATUS_BY_CODE: Readonly<Record<string, number>> = {
  BAD_REQUEST: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  VERSION_MISMATCH: 412,
  UNAVAILABLE: 503,
};
/** These codes give 422 if the error points into the request document, and otherwise 400. */
const INPUT_ERROR_CODES: ReadonlySet<string> = new Set(['BAD_USER_INPUT', 'LIMIT_EXCEEDED']);

/** Maps the path of a resolver's error to its source in the request. */
export type Locate = (path: PointerPath) => ErrorSource;

/** Returns undefined for an error that must be masked. */
export function problemsOf(error: unknown, locate: Locate = () => ({})): readonly Problem[] | undefined {
  if (error instanceof ApiError) return error.problems;
  const { extensions, message } = (error ?? {}) as { extensions?: Partial<PublicExtensions>; message: string };
  if (typeof extensions?.code !== 'string' || /^INTERNAL(_|$)/.test(extensions.code)) return undefined;
  const httpStatus = extensions.http?.status ?? 0;
  if (httpStatus >= 500 && !STATUS_BY_CODE[extensions.code]) return undefined;

  const { code, faults = [{ path: [], message }], details } = extensions;
  return faults.map((fault) => {
    const source = locate(fault.path);
    const status =
      STATUS_BY_CODE[code] ??
      (httpStatus >= 400 ? httpStatus : INPUT_ERROR_CODES.has(code) && !source.pointer ? 400 : 422);
    return {
      status,
      code,
      detail: fault.reason ? `${fault.message}. ${fault.reason}` : fault.message,
      meta: details,
      ...source,
    };
  });
}

/** Converts a resolver's 4xx error to an `ApiError`. Any other is returned unchanged, for the host to report. */
export function toApiError(error: unknown, locate: Locate): unknown {
  const problems = problemsOf(error, locate);
  return problems?.every(({ status }) => status < 500) ? new ApiError(problems) : error;
}

/** Each pointer is truncated to the longest prefix that exists in `document`. */
export function errorReply(problems: readonly Problem[], document?: unknown): ApiReply {
  const errors = problems.map(({ status, code, detail, pointer, parameter, header, meta, type }) => ({
    status: String(status),
    code,
    title: STATUS_CODES[status],
    detail,
    source:
      (pointer ?? parameter ?? header) === undefined
        ? undefined
        : { pointer: pointer && existingPointer(document, pointer), parameter, header },
    links: type && { type },
    meta,
  }));
  const statuses = new Set(problems.map(({ status }) => status));
  const distinct = [...new Map(errors.map((error) => [JSON.stringify(error), error])).values()];
  const status = statuses.size === 1 ? (problems[0]?.status ?? 400) : 400;
  return documentReply(status, JSON.stringify({ jsonapi: JSONAPI_OBJECT, errors: distinct }));
}

function existingPointer(document: unknown, path: PointerPath): string {
  let pointer = '';
  let value = document;
  for (const step of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, step)) break;
    value = (value as Record<string, unknown>)[step];
    pointer += `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`;
  }
  return pointer;
}
