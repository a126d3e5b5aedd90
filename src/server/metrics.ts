// What `/metrics` reports on any server. Each site adds its own to the registry.

import { collectDefaultMetrics, Histogram, Registry, register } from 'prom-client';

/** In seconds. */
export const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10];

let processMetrics: Registry | undefined;

/** These watch the process for as long as it lives, so there is one set however many servers it starts. */
function processRegistry(): Registry {
  if (!processMetrics) {
    processMetrics = new Registry();
    collectDefaultMetrics({ register: processMetrics, eventLoopMonitoringPrecision: 50 });
  }
  return processMetrics;
}

export class Metrics {
  readonly registry = Registry.merge([processRegistry()]);

  readonly requests = new Histogram({
    name: 'teamsheet_http_request_duration_seconds',
    help: 'Time until the answer starts.',
    labelNames: ['surface', 'method', 'status'] as const,
    buckets: DURATION_BUCKETS,
    registers: [this.registry],
  });

  /** With `ofPlugins`, it adds what is in prom-client's default registry, where plugins put their metrics. */
  async text(ofPlugins: boolean): Promise<string> {
    const names = ofPlugins ? register.getMetricsAsArray().map(({ name }) => name) : [];
    const others = names.filter((name) => !this.registry.getSingleMetric(name));
    const texts = await Promise.all(others.map(async (name) => `\n${await register.getSingleMetricAsString(name)}\n`));
    return (await this.registry.metrics()) + texts.join('');
  }
}
