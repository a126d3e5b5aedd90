// What one caller's request has asked of the upstream. The operations of a batch share it, and so share one set of limits.

import { SpanKind } from '@opentelemetry/api';
import type { GraphQLError } from 'graphql';
import { inSpan } from '../../runtime/tracing.js';

/** Where in the context a server may put the request's `Traffic`. Without it, each operation has its own. */
export const TRAFFIC = Symbol('upstream traffic');

export interface UpstreamOutcome {
  /** Its key in `upstreams`, if it has one. */
  readonly upstream: string | undefined;
  readonly method: string;
  readonly path: string;
  /** The HTTP status, or else why there was none. */
  readonly status: number | 'timeout' | 'unreachable' | 'cancelled';
  readonly ms: number;
  /** The error's code, if the fault was the upstream's. A refusal, such as 404 or 422, is an answer like any other. */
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
  /** The used share, from 0 to 1, of the objects that a response may hold. That limit depends on the operation. */
  objectShare = 0;
  /** When the first operation began. */
  startedAt: number | undefined;

  constructor(private readonly onOutcome?: (outcome: UpstreamOutcome) => void) {}

  /** Times and traces one request. `send` calls `noteStatus` as soon as there is one, and throws only `GraphQLError`s. */
  observe<Answer>(
    upstream: string | undefined,
    method: string,
    url: URL,
    send: (noteStatus: (status: number) => void) => Promise<Answer>,
  ): Promise<Answer> {
    const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
    const attributes = { 'http.request.method': method, 'server.address': url.hostname, 'server.port': port };
    return inSpan(method, { kind: SpanKind.CLIENT, attributes }, async (span) => {
      const startedAt = performance.now();
      let answered = 0;
      let code = '';
      try {
        return await send((status) => {
          answered = status;
          span.setAttribute('http.response.status_code', status);
        });
      } catch (error) {
        code = String((error as GraphQLError).extensions?.code);
        throw error;
      } finally {
        const isFailure = answered >= 500 || answered === 429 || (answered < 400 && code.startsWith('UPSTREAM_'));
        const status = (answered < 400 && Object.hasOwn(NO_STATUS, code) && NO_STATUS[code]) || answered;
        const ms = performance.now() - startedAt;
        this.onOutcome?.({
          upstream: upstream || undefined,
          method,
          path: url.pathname,
          status,
          ms,
          failure: isFailure ? code : undefined,
        });
      }
    });
  }
}
