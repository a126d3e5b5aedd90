// The one server: it puts a site on its transports, and shuts it down.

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

/** After the deadline for shutting down, so that a write that is rolled back, or was already committing, gets its answer. */
export const LAST_ANSWERS_MS = 2_000;

export interface Server extends Omit<Teamsheet, 'upgrade'>, Partial<Pick<Teamsheet, 'upgrade'>> {
  /**
   * The first half of `close`: /ready fails, subscriptions are cut off, and connections are not kept alive. Writes that
   * outlast the time for shutting down are rolled back.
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
  const answer = createApp(services, site);

  // The requests are only counted. A set of their promises would keep their answers in memory until a full garbage collection.
  let underWay = 0;
  let onIdle = (): void => {};
  const app: App = async (received) => {
    underWay++;
    try {
      return await answer(received);
    } finally {
      if (--underWay === 0) onIdle();
    }
  };
  const idle = (): Promise<void> =>
    new Promise((resolve) => {
      onIdle = resolve;
      if (underWay === 0) resolve();
    });

  const timers: NodeJS.Timeout[] = [];
  const afterDeadline = (ms: number): Promise<void> =>
    new Promise((resolve) => timers.push(setTimeout(resolve, config.shutdownTimeoutMs + ms)));
  let givenUp: Promise<void> | undefined;
  const drain = once(async () => {
    void afterDeadline(0).then(() => site.abandon?.());
    givenUp = afterDeadline(LAST_ANSWERS_MS);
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
      await Promise.race([idle(), givenUp]); // a plugin's hook cannot be stopped
      await site.close().finally(() => timers.forEach(clearTimeout));
    }),
  };
}
