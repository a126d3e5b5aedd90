// `/health`, `/ready` and `/metrics`.

import { json } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Services } from '../site.js';
import type { Surface } from './surface.js';

export interface Readiness {
  /** `degraded` means that reads still work. It gets 200, as every other instance would have the same problem. */
  readonly status: 'ready' | 'degraded' | 'unavailable';
  readonly message?: string;
}

interface StatusOptions {
  readiness(request: HttpRequest): Promise<Readiness>;
  /** Throws unless the caller may read the metrics. */
  assertAdmin(request: HttpRequest): Promise<void>;
  readonly hasPlugins: boolean;
}

/** The handlers, by route name. */
export function statusRoutes(
  { metrics, closing }: Services,
  { readiness, assertAdmin, hasPlugins }: StatusOptions,
): Record<string, Surface['handle']> {
  return {
    // A liveness check. An outage of the database or an upstream is no reason to restart the process.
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
