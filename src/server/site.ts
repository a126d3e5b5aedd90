// What the one server is told to serve: the roster, or the gateway.

import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { SiteConfig } from './config.js';
import type { Logger } from './logger.js';
import type { Metrics } from './metrics.js';
import type { Surface } from './routes/surface.js';

/** What the server gives to its site. */
export interface Services<Config extends SiteConfig = SiteConfig> {
  readonly config: Config;
  readonly logger: Logger;
  readonly metrics: Metrics;
  /** Aborted when the server starts to shut down. */
  readonly closing: AbortSignal;
}

export interface WebSockets {
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): Promise<void>;
}

export interface Site {
  /** By the first segment of the path. The one for '' also gets the paths that no other does. */
  readonly surfaces: ReadonlyMap<string, Surface>;
  /** The path to route by, where a proxy may have left a prefix on. */
  withoutPrefix(path: string): string;
  /** The `Cache-Control` of a read that succeeds. Every other answer has `no-store`. */
  readonly readCaching: string;
  readonly webSockets?: WebSockets;
  /** Stops the requests that have outlasted the time for shutting down. */
  abandon?(): void;
  /** Called once the requests under way have ended, or have been given up on. */
  close(): Promise<void>;
}
