// A failed request, in a form that the page can display.

import type { CombinedError } from '@urql/preact';

interface FieldFault {
  readonly path: readonly (string | number)[];
  readonly message: string;
  readonly reason?: string;
}

export class ApiError extends Error {
  constructor(
    message: string,
    readonly code = '',
    readonly faults: readonly FieldFault[] = [],
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}

export const UNREACHABLE = new ApiError('The server cannot be reached. Check your connection.', 'UNREACHABLE');

export function toApiError({ graphQLErrors: [first] }: CombinedError): ApiError {
  if (!first) return UNREACHABLE;
  const { code, faults, details } = first.extensions as Partial<ApiError>;
  return new ApiError(first.message, code, faults, details);
}
