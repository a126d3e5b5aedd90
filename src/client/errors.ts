// The errors that the clients throw.

import type { ErrorObject, Meta } from './document.js';

/** The server answered with an error document. */
export class JsonApiError extends Error {
  override readonly name = 'JsonApiError';

  constructor(
    readonly status: number,
    readonly errors: readonly ErrorObject[],
    readonly meta?: Meta,
    /** Seconds to wait before trying again, after a 429 or a 503. */
    readonly retryAfter?: number,
  ) {
    super(
      errors.map(({ detail, title, code }) => detail ?? title ?? code ?? 'Unknown error').join('\n') ||
        `Status ${status}`,
    );
  }

  /** The first error's, such as `NOT_FOUND` or `VERSION_MISMATCH`. */
  get code(): string | undefined {
    return this.errors[0]?.code;
  }
}

/** The answer was not the JSON:API document it should have been. */
export class MalformedResponseError extends Error {
  override readonly name = 'MalformedResponseError';

  constructor(
    readonly problem: string,
    /** Undefined for a document that was given straight to `hydrate`. */
    readonly status?: number,
    /** Seconds to wait before trying again, as from a proxy's own page for a 429 or a 503. */
    readonly retryAfter?: number,
    /** The end of the message, which may quote the answer. `problem` never does. */
    detail = '',
  ) {
    super(`Malformed response${status === undefined ? '' : ` (status ${status})`}: ${problem}${detail}`);
  }
}
