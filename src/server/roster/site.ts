// The roster as a site: its database, its routes and its periodic cleanup.

import { Counter, Gauge } from 'prom-client';
import { TeamsheetError } from '../../domain/errors.js';
import { SOLVER } from '../../solver/solver.js';
import type { Store } from '../../store/store.js';
import { assertMethod } from '../http.js';
import { openStore } from '../open-store.js';
import { type Extensions, NO_EXTENSIONS } from '../options.js';
import type { HttpRequest } from '../request.js';
import { apiSurface } from '../routes/api.js';
import { exportSurface, importSurface } from '../routes/csv.js';
import { graphqlSurface } from '../routes/graphql.js';
import { assetSurface, homeSurface } from '../routes/home.js';
import { jsonApiSurface } from '../routes/jsonapi.js';
import { type Readiness, statusRoutes } from '../routes/status.js';
import { firstSegment, type Surface, singlePathSurface } from '../routes/surface.js';
import type { Services, Site } from '../site.js';
import { createWebSockets } from '../transport/websocket.js';
import type { Config } from './config.js';
import { Roster } from './roster.js';

const SWEEP_MS = 60 * 60 * 1000;
const FIRST_SWEEP_MS = 60 * 1000;

/** Opens the database, applies its migrations and wires everything together. */
export async function openRoster(services: Services<Config>, extensions: Extensions = NO_EXTENSIONS): Promise<Site> {
  const { config, logger, metrics } = services;
  const registers = [metrics.registry];
  const statements = new Counter({
    name: 'teamsheet_sql_statements_total',
    help: 'SQL statements sent to the database.',
    registers,
  });
  const warn = (message: string, err?: unknown): void => logger.warn({ err }, message);
  const store = await openStore({ ...config.database, warn, onStatement: () => statements.inc() });
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  gauge('teamsheet_solves', 'Solves that are running or waiting.', () => SOLVER.pending);
  gauge('teamsheet_subscriptions', 'Open GraphQL subscriptions.', () => store.feed.size);
  try {
    await store.checkWatching();
    return siteOf(services, new Roster(services, store, extensions));
  } catch (error) {
    await store.close();
    throw error;
  }
}

function siteOf(services: Services<Config>, roster: Roster): Site {
  const { config, store, pipeline } = roster;
  const surfaces = new Map<string, Surface>([
    ['', homeSurface],
    ['assets', assetSurface],
    ['graphql', graphqlSurface(roster)],
    ['jsonapi', jsonApiSurface(roster)],
    ['api', apiSurface(roster)],
    ['import', importSurface(roster)],
    ['export', exportSurface(roster)],
  ]);
  const status = statusRoutes(services, {
    readiness: (request) => readinessOf(store, request),
    assertAdmin: async (request) => void (await roster.authenticate(request, 'admin')),
    hasPlugins: pipeline.hasPlugins,
  });
  for (const [name, answer] of Object.entries(status)) {
    const answerGet: Surface['handle'] = (request) => {
      assertMethod(request.method, 'GET');
      return answer(request);
    };
    surfaces.set(name, singlePathSurface(`/${name}`, answerGet));
  }
  const prefix = config.publicUrl ? new URL(config.publicUrl).pathname.replace(/\/$/, '') : '';
  const sweepsEnded = sweepUntilClosing(services, store);

  return {
    surfaces,
    withoutPrefix(path) {
      const rest = prefix && `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) : undefined;
      return rest !== undefined && surfaces.has(firstSegment(rest)) ? rest : path;
    },
    // No shared cache may store a response, and a browser must revalidate it.
    readCaching: 'private, no-cache',
    webSockets: createWebSockets(roster),
    abandon: () => store.abandon(),
    async close() {
      await sweepsEnded();
      try {
        await pipeline.endpoint.yoga.dispose();
      } finally {
        await store.close();
      }
    },
  };
}

async function readinessOf(store: Store, { report }: HttpRequest): Promise<Readiness> {
  try {
    await store.assertReady();
    const problems = await store.problems();
    return problems.length > 0 ? { status: 'degraded', message: problems.join(' ') } : { status: 'ready' };
  } catch (error) {
    report(error);
    const message =
      error instanceof TeamsheetError ? error.message : 'The database does not match this release. The log says how.';
    return { status: 'unavailable', message };
  }
}

/** Removes expired data periodically. Returns a function that waits for a running sweep. */
function sweepUntilClosing({ logger, closing }: Services, store: Store): () => Promise<void> {
  let sweeps = Promise.resolve();
  const sweep = (): void => {
    sweeps = sweeps
      .then(() => store.sweep(closing))
      .catch((err: unknown) => logger.warn({ err }, 'expired data could not be removed'));
  };
  const timers = [setTimeout(sweep, FIRST_SWEEP_MS).unref(), setInterval(sweep, SWEEP_MS).unref()];
  closing.addEventListener('abort', () => timers.forEach(clearTimeout));
  return () => sweeps;
}
