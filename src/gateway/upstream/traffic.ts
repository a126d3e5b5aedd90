// Counts and traces one caller's upstream requests. The operations in a batch share these counts, and so the limits.

import { SpanKind } from '@opentelemetry/api';
import type { GraphQLError } from 'graphql';
import { inSpan } from '../../runtime/tracing.js';

/** The context key for the request's `Traffic`. Without it, each operation has its own. */
export const TRAFFIC = Symbol('upstream traffic');

export interface UpstreamOutcome {
  /** Its key in `upstreams`, if it has one. */
  readonly upstream: string | undefined;
  readonly method: string;
  readonly path: string;
  /** The HTTP status, or else why there was none. */
  readonly status: number | 'timeout' | 'unreachable' | 'cancelled';
  readonly ms: number;
  /** The error code, if the upstream was at fault. A client error, such as 404 or 422, is not a failure. */
  readonly failure: string | undefined;
}

const NO_STATUS: Readonly<Record<string, UpstreamOutcome['status']>> = {
  UPSTREAM_TIMEOUT: 'timeout',
  UPSTREAM_UNAVAILABLE: 'unreachable',
  BAD_REQUEST: 'cancelled',
};

export class Traffic {
  requests = 0;
  bytes = 0;
  /** The fraction of the response's object limit that is used. The limit itself depends on the operation. */
  objectShare = 0;
  /** When the first operation began. */
  startedAt: number | undefined;

  constructor(private readonly onOutcome?: (outcome: UpstreamOutcome) => void) {}

  /** Times and traces one request. `send` must call `onStatus` when the status arrives, and throw only `GraphQLError`s. */
  observe<Result>(
    upstream: string | undefined,
    method: string,
    url: URL,
    send: (onStatus: (status: number) => void) => Promise<Result>,
  ): Promise<Result> {
    const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
    const attributes = { 'http.request.method': method, 'server.address': url.hostname, 'server.port': port };
    return inSpan(method, { kind: SpanKind.CLIENT, attributes }, async (span) => {
      const startedAt = performance.now();
      let httpStatus = 0;
      let code = '';
      try {
        return await send((status) => {
          httpStatus = status;
          span.setAttribute('http.response.status_code', status);
        });
      } catch (error) {
        code = String((error as GraphQLError).extensions?.code);
        throw error;
      } finally {
        const isFailure = httpStatus >= 500 || httpStatus === 429 || (httpStatus < 400 && code.startsWith('UPSTREAM_'));
        const status = (httpStatus < 400 && Object.hasOwn(NO_STATUS, code) && NO_STATUS[code]) || httpStatus;
        const ms = performance.now() - startedAt;
        const failure = isFailure ? code : undefined;
        this.onOutcome?.({ upstream: upstream || undefined, method, path: url.pathname, status, ms, failure });
      }
    });
  }
}
