// Serves a site on the transports, and shuts it down.

import { setMaxListeners } from 'node:events';
import { once } from '../domain/once.js';
import { type App, createApp } from './app.js';
import type { SiteConfig } from './config.js';
import type { Logger } from './logger.js';
import { Metrics } from './metrics.js';
import type { Services, Site } from './site.js';
import { fetchHandler } from './transport/fetch.js';
import { nodeListener } from './transport/node.js';
import type { Teamsheet } from './types.js';

/** Added to the shutdown timeout, so that a write that is rolled back, or was committing, gets its response. */
export const SHUTDOWN_GRACE_MS = 2_000;

export interface Server extends Omit<Teamsheet, 'upgrade'>, Partial<Pick<Teamsheet, 'upgrade'>> {
  /**
   * The first half of `close`: /ready fails, subscriptions are aborted, and keep-alive is off. Writes that outlast the
   * shutdown timeout are rolled back.
   */
  drain(): Promise<void>;
}

export async function createServer<Config extends SiteConfig>(
  config: Config,
  logger: Logger,
  openSite: (services: Services<Config>) => Site | Promise<Site>,
): Promise<Server> {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const services = { config, logger, metrics: new Metrics(), closing: closing.signal };
  const site = await openSite(services);
  const handle = createApp(services, site);

  // Requests are only counted. A set of their promises would retain their replies until a full garbage collection.
  let inFlight = 0;
  let onIdle = (): void => {};
  const app: App = async (raw) => {
    inFlight++;
    try {
      return await handle(raw);
    } finally {
      if (--inFlight === 0) onIdle();
    }
  };
  const idle = (): Promise<void> =>
    new Promise((resolve) => {
      onIdle = resolve;
      if (inFlight === 0) resolve();
    });

  const timers: NodeJS.Timeout[] = [];
  const afterTimeout = (ms: number): Promise<void> =>
    new Promise((resolve) => timers.push(setTimeout(resolve, config.shutdownTimeoutMs + ms)));
  let timedOut: Promise<void> | undefined;
  const drain = once(async () => {
    void afterTimeout(0).then(() => site.abandon?.());
    timedOut = afterTimeout(SHUTDOWN_GRACE_MS);
    closing.abort();
    await site.webSockets?.close();
  });
  return {
    fetch: fetchHandler(app),
    listener: nodeListener(app, (error) => logger.error({ err: error }, 'an answer could not be sent')),
    upgrade: site.webSockets?.upgrade,
    drain,
    close: once(async () => {
      await drain();
      await Promise.race([idle(), timedOut]); // a plugin's hook cannot be cancelled
      await site.close().finally(() => timers.forEach(clearTimeout));
    }),
  };
}
