// Turns an upstream's errors and failures into GraphQL errors.

import { STATUS_CODES } from 'node:http';
import { GraphQLError } from 'graphql';
import type { ErrorObject } from '../client/document.js';
import type { GatewayResource } from './model/types.js';

export function gatewayError(code: string, message: string, more: object = {}): GraphQLError {
  return new GraphQLError(message, { extensions: { code, ...more } });
}

export function malformed(problem: string, status?: number): GraphQLError {
  return gatewayError('UPSTREAM_MALFORMED', `The upstream's answer is malformed: ${problem}.`, { status });
}

export function tooMany(what: string, limit: number): GraphQLError {
  return gatewayError('LIMIT_EXCEEDED', `Too many ${what} for one operation: the limit is ${limit}`, { limit });
}

/** A link or a redirect was not followed. Callers are not told where it led, but a draft's notice says so. */
export class OutsideUpstream extends GraphQLError {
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

/** The upstream answered with an error status. The first of its errors gives the code and the field, and `errors` has all. */
export class Refusal extends GraphQLError {
  constructor(
    readonly status: number,
    readonly objects: readonly ErrorObject[],
    /** Its `Retry-After` header. */
    readonly retryAfter: string | null = null,
    resource?: GatewayResource,
  ) {
    const usual = (STATUS_CODES[status] ?? 'Error').toUpperCase().replaceAll(' ', '_');
    const errors = (objects.length > 0 ? objects : [{}]).map(({ detail, title, code, source }) => ({
      message: [detail, title].find(isText) ?? `The upstream answered ${status} ${STATUS_CODES[status] ?? ''}`,
      code: typeof code === 'object' ? usual : (code ?? usual),
      field: inputFieldOf(source, resource),
    }));
    const [{ code, field } = { code: usual, field: undefined }] = errors;
    super(errors.map(({ message }) => message).join('\n'), {
      extensions: { code, status, field, ...(errors.length > 1 && { errors }) },
    });
  }
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

/** Whether a resource is gone, or may not be read. */
export function isUnreadable(error: unknown): error is Refusal {
  return error instanceof Refusal && [401, 403, 404, 410].includes(error.status);
}

export function isNotFound(error: unknown): boolean {
  return error instanceof Refusal && (error.status === 404 || error.status === 410);
}

/** The GraphQL name of the member that a pointer leads into, or else the parameter. */
function inputFieldOf(source: ErrorObject['source'], resource: GatewayResource | undefined): string | undefined {
  const step = /^\/?data\/(?:(?:attributes|relationships)\/([^/]+)|(id)$)/.exec(String(source?.pointer));
  const name = (step?.[1] ?? step?.[2])?.replaceAll('~1', '/').replaceAll('~0', '~');
  return (
    [...(resource?.members.values() ?? [])].find((member) => member.name === name)?.field.name ??
    name ??
    source?.parameter
  );
}
