// Turns an upstream's errors and failures into GraphQL errors.

import { STATUS_CODES } from 'node:http';
import { GraphQLError } from 'graphql';
import type { ErrorObject } from '../client/document.js';
import { MalformedResponseError } from '../client/errors.js';
import type { GatewayResource } from './model/types.js';

export function gatewayError(code: string, message: string, extensions: object = {}): GraphQLError {
  return new GraphQLError(message, { extensions: { code, ...extensions } });
}

export function malformed(problem: string, status?: number): GraphQLError {
  return gatewayError('UPSTREAM_MALFORMED', `The upstream's answer is malformed: ${problem}.`, { status });
}

/** Converts an error of the gateway, or of the shared client code, to one that is safe to return to callers. */
export function toGraphQLError(error: unknown): GraphQLError | undefined {
  if (error instanceof MalformedResponseError) return malformed(error.problem, error.status);
  return error instanceof GraphQLError ? error : undefined;
}

export function disconnected(): GraphQLError {
  return gatewayError('BAD_REQUEST', 'The caller has left.');
}

/** No complete response arrived. `writeWarning` says that a write may have been applied. */
export class NetworkError extends GraphQLError {
  constructor(
    readonly systemCode: string | undefined,
    writeWarning: string,
  ) {
    const message = `The upstream cannot be reached, or broke off (${systemCode ?? 'no answer'}).`;
    super(systemCode === 'ECONNREFUSED' ? message : message + writeWarning, {
      extensions: { code: 'UPSTREAM_UNAVAILABLE' },
    });
  }
}

export function tooMany(what: string, limit: number): GraphQLError {
  return gatewayError('LIMIT_EXCEEDED', `Too many ${what} for one operation: the limit is ${limit}`, { limit });
}

/** A link or redirect was not followed. The target is hidden from callers, and appears only in a draft's notice. */
export class OutsideUpstreamError extends GraphQLError {
  constructor(readonly target: URL | undefined) {
    const advice = 'If that is another address of the same service, give it to the gateway as an alias.';
    super(`A link leads outside the upstream's base URL, and was not followed. ${advice}`, {
      extensions: { code: 'OUTSIDE_UPSTREAM' },
    });
  }
}

export function badInput(field: string, message: string): GraphQLError {
  return gatewayError('BAD_USER_INPUT', message, { field });
}

/** An error response. Its first error object supplies `code` and `field`, and `extensions.errors` lists them all. */
export class StatusError extends GraphQLError {
  constructor(
    readonly status: number,
    readonly objects: readonly ErrorObject[],
    /** In seconds. */
    readonly retryAfter?: number,
    resource?: GatewayResource,
  ) {
    const defaultCode = (STATUS_CODES[status] ?? 'Error').toUpperCase().replaceAll(' ', '_');
    const errors = (objects.length > 0 ? objects : [{}]).map(({ detail, title, code, source }) => ({
      message: [detail, title].find(isText) ?? `The upstream answered ${status} ${STATUS_CODES[status] ?? ''}`,
      code: typeof code === 'object' ? defaultCode : (code ?? defaultCode),
      field: inputFieldOf(source, resource),
    }));
    const [{ code, field } = { code: defaultCode, field: undefined }] = errors;
    super(errors.map(({ message }) => message).join('\n'), {
      extensions: {
        code,
        status,
        field,
        ...(errors.length > 1 && { errors }),
        ...(retryAfter !== undefined && { retryAfter }),
      },
    });
  }

  /** Copies the error, mapping its pointers to the resource's GraphQL field names. */
  withFieldNames(resource: GatewayResource | undefined): StatusError {
    const copy = new StatusError(this.status, this.objects, this.retryAfter, resource);
    Object.assign(copy.extensions, { ...this.extensions, ...copy.extensions });
    return copy;
  }
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

export function hasStatus(error: unknown, ...statuses: number[]): error is StatusError {
  return error instanceof StatusError && statuses.includes(error.status);
}

/** Whether the resource is missing, or access to it is denied. */
export function isUnreadable(error: unknown): error is StatusError {
  return hasStatus(error, 401, 403, 404, 410);
}

export function isNotFound(error: unknown): boolean {
  return hasStatus(error, 404, 410);
}

/** The GraphQL name of the member that `source.pointer` refers to, or else `source.parameter`. */
function inputFieldOf(source: ErrorObject['source'], resource: GatewayResource | undefined): string | undefined {
  const step = /^\/?data\/(?:(?:attributes|relationships)\/([^/]+)|(id)$)/.exec(String(source?.pointer));
  const name = (step?.[1] ?? step?.[2])?.replaceAll('~1', '/').replaceAll('~0', '~');
  return (
    [...(resource?.members.values() ?? [])].find((member) => member.name === name)?.field.name ??
    name ??
    source?.parameter
  );
}
