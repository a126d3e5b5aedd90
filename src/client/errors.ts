// The errors that the clients throw.

import type { ErrorObject, Meta } from './document.js';

/** The server responded with an error document. */
export class JsonApiError extends Error {
  override readonly name = 'JsonApiError';

  constructor(
    readonly status: number,
    readonly errors: readonly ErrorObject[],
    readonly meta?: Meta,
    /** Seconds to wait before retrying, after a 429 or a 503. */
    readonly retryAfter?: number,
  ) {
    super(
      errors.map(({ detail, title, code }) => detail ?? title ?? code ?? 'Unknown error').join('\n') ||
        `Status ${status}`,
    );
  }

  /** The first error's code, such as `NOT_FOUND` or `VERSION_MISMATCH`. */
  get code(): string | undefined {
    return this.errors[0]?.code;
  }
}

/** The response was not the expected JSON:API document. */
export class MalformedResponseError extends Error {
  override readonly name = 'MalformedResponseError';

  constructor(
    readonly problem: string,
    /** Undefined for a document that was passed directly to `hydrate`. */
    readonly status?: number,
    /** Seconds to wait before retrying, as when a proxy sends its own page for a 429 or a 503. */
    readonly retryAfter?: number,
    /** The end of the message, which may quote the response. `problem` never does. */
    detail = '',
  ) {
    super(`Malformed response${status === undefined ? '' : ` (status ${status})`}: ${problem}${detail}`);
  }
}
