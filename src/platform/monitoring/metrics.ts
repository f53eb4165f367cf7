import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

/** Collects what `/metrics` shows. Routes are labelled by their pattern, so no label holds what a client chose. */
export class Metrics {
  readonly registry = new Registry();
  /** Hits are counted as plain numbers, because a cached reply is the fast path. */
  private readonly hitsByRoute = new Map<string, number>();

  private readonly durations = new Histogram({
    name: 'shed_http_request_duration_seconds',
    help: 'Requests that were not answered from the cache',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30],
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
    const { hitsByRoute } = this;
    new Counter({
      name: 'shed_cache_hits_total',
      help: 'Requests that were answered from the cache',
      labelNames: ['route'],
      registers: [this.registry],
      collect(): void {
        for (const [route, hits] of hitsByRoute) this.inc({ route }, hits);
        hitsByRoute.clear();
      },
    });
  }

  countHit(route: string): void {
    this.hitsByRoute.set(route, (this.hitsByRoute.get(route) ?? 0) + 1);
  }

  observe(method: string, route: string, status: number, seconds: number): void {
    this.durations.observe({ method, route, status }, seconds);
  }

  gauge(name: `shed_${string}`, help: string, read: () => number): void {
    new Gauge({
      name,
      help,
      registers: [this.registry],
      collect(): void {
        this.set(read());
      },
    });
  }
}
