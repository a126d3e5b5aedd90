// `/health`, `/ready` and `/metrics`.

import { json } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Services } from '../site.js';
import type { Surface } from './surface.js';

export interface Readiness {
  /** `degraded` is for a problem beside which reads work. It gets 200, as every other instance would have it too. */
  readonly status: 'ready' | 'degraded' | 'unavailable';
  readonly message?: string;
}

export interface StatusOptions {
  readiness(request: HttpRequest): Promise<Readiness>;
  /** Throws unless the caller may read the metrics. */
  assertAdmin(request: HttpRequest): Promise<void>;
  readonly hasPlugins: boolean;
}

/** What answers each, by its name. */
export function statusRoutes(
  { metrics, closing }: Services,
  { readiness, assertAdmin, hasPlugins }: StatusOptions,
): Record<string, Surface['answer']> {
  return {
    // The process is alive. A database or an upstream that is down is no reason to restart it, so this does not ask.
    health: async () => json(200, { status: 'ok' }),
    async ready(request) {
      const found: Readiness = closing.aborted
        ? { status: 'unavailable', message: 'The server is shutting down.' }
        : await readiness(request);
      return json(found.status === 'unavailable' ? 503 : 200, found);
    },
    async metrics(request) {
      await assertAdmin(request);
      return {
        status: 200,
        headers: { 'content-type': metrics.registry.contentType },
        body: await metrics.text(hasPlugins),
      };
    },
  };
}
