// What `/metrics` reports on any server. Each site adds its own to the registry.

import { collectDefaultMetrics, Histogram, Registry, register } from 'prom-client';
import { once } from '../domain/once.js';

/** In seconds. */
export const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10];

/** The default metrics cannot be stopped, so all the servers in a process share one set. */
const processRegistry = once(() => {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 50 });
  return registry;
});

export class Metrics {
  readonly registry = Registry.merge([processRegistry()]);

  readonly requests = new Histogram({
    name: 'teamsheet_http_request_duration_seconds',
    help: 'Time until the answer starts.',
    labelNames: ['surface', 'method', 'status'] as const,
    buckets: DURATION_BUCKETS,
    registers: [this.registry],
  });

  /** `withPlugins` adds prom-client's default registry, where plugins put their metrics. */
  async text(withPlugins: boolean): Promise<string> {
    const names = withPlugins ? register.getMetricsAsArray().map(({ name }) => name) : [];
    const others = names.filter((name) => !this.registry.getSingleMetric(name));
    const texts = await Promise.all(others.map(async (name) => `\n${await register.getSingleMetricAsString(name)}\n`));
    return (await this.registry.metrics()) + texts.join('');
  }
}
