// A site is what the server serves: the roster, or the gateway.

import type { SiteConfig } from './config.js';
import type { Logger } from './logger.js';
import type { Metrics } from './metrics.js';
import type { Surface } from './routes/surface.js';
import type { Teamsheet } from './types.js';

export interface Services<Config extends SiteConfig = SiteConfig> {
  readonly config: Config;
  readonly logger: Logger;
  readonly metrics: Metrics;
  /** Aborted when the server starts to shut down. */
  readonly closing: AbortSignal;
}

export type WebSockets = Pick<Teamsheet, 'upgrade' | 'close'>;

export interface Site {
  /** By the first segment of the path. The one for '' is also the fallback. */
  readonly surfaces: ReadonlyMap<string, Surface>;
  /** Strips any prefix that a proxy has left on the path. */
  withoutPrefix(path: string): string;
  /** The `Cache-Control` of a successful read. Every other response has `no-store`. */
  readonly readCaching: string;
  readonly webSockets?: WebSockets;
  /** Cancels the requests that have outlasted the shutdown timeout. */
  abandon?(): void;
  /** Called once the requests in flight have finished or been abandoned. */
  close(): Promise<void>;
}
