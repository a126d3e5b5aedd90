// Turns an upstream's errors and failures into GraphQL errors.

import { STATUS_CODES } from 'node:http';
import { GraphQLError } from 'graphql';
import type { ErrorObject } from '../client/document.js';
import { MalformedResponseError } from '../client/errors.js';
import type { GatewayResource } from './model/types.js';

export function gatewayError(code: string, message: string, more: object = {}): GraphQLError {
  return new GraphQLError(message, { extensions: { code, ...more } });
}

export function malformed(problem: string, status?: number): GraphQLError {
  return gatewayError('UPSTREAM_MALFORMED', `The upstream's answer is malformed: ${problem}.`, { status });
}

/** The error as callers may see it, if it is the gateway's own or comes from the code that it shares with the client. */
export function presented(error: unknown): GraphQLError | undefined {
  if (error instanceof MalformedResponseError) return malformed(error.problem, error.status);
  return error instanceof GraphQLError ? error : undefined;
}

export function callerLeft(): GraphQLError {
  return gatewayError('BAD_REQUEST', 'The caller has left.');
}

/** No whole answer came. `outcome` says what may have become of a write. */
export class Unreachable extends GraphQLError {
  constructor(
    readonly systemCode: string | undefined,
    outcome: string,
  ) {
    const message = `The upstream cannot be reached, or broke off (${systemCode ?? 'no answer'}).`;
    super(systemCode === 'ECONNREFUSED' ? message : message + outcome, {
      extensions: { code: 'UPSTREAM_UNAVAILABLE' },
    });
  }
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
    /** The seconds that its `Retry-After` asks for. */
    readonly retryAfter?: number,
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
      extensions: {
        code,
        status,
        field,
        ...(errors.length > 1 && { errors }),
        ...(retryAfter !== undefined && { retryAfter }),
      },
    });
  }

  /** The same, with the GraphQL names of the members of the resource that was sent. */
  about(resource: GatewayResource | undefined): Refusal {
    const named = new Refusal(this.status, this.objects, this.retryAfter, resource);
    Object.assign(named.extensions, { ...this.extensions, ...named.extensions });
    return named;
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
