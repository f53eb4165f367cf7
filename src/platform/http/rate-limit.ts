import type { RequestHandler } from 'express';
import { RateLimited } from './problems.js';

interface Period {
  used: number;
  endsAt: number;
}

/**
 * Allows each key so many uses in a period, which begins with the key's first use. It answers without a promise,
 * because every cached reply asks it.
 */
export class Allowance {
  /** The periods are in the order in which they end. */
  private readonly periods = new Map<string, Period>();

  constructor(
    private readonly what: string,
    private readonly uses: number,
    private readonly seconds: number,
  ) {}

  /** Uses one up, unless none is left. */
  trySpend(key: string): boolean {
    const period = this.periodOf(key) ?? this.begin(key);
    if (period.used >= this.uses) return false;
    period.used++;
    return true;
  }

  spend(key: string): void {
    this.requireLeft(key);
    this.trySpend(key);
  }

  /** Throws as `spend` would, but uses nothing up. */
  requireLeft(key: string): void {
    const period = this.periodOf(key);
    if (period && period.used >= this.uses) throw new RateLimited(this.what, period.endsAt - performance.now());
  }

  private periodOf(key: string): Period | undefined {
    const period = this.periods.get(key);
    return period && period.endsAt > performance.now() ? period : undefined;
  }

  private begin(key: string): Period {
    const now = performance.now();
    for (const [other, { endsAt }] of this.periods) {
      if (endsAt > now) break;
      this.periods.delete(other);
    }
    const period = { used: 0, endsAt: now + this.seconds * 1000 };
    this.periods.set(key, period);
    return period;
  }
}

export function limitRequests(allowance: Allowance): RequestHandler {
  return (request, _response, next) => {
    allowance.spend(request.ip ?? '');
    next();
  };
}
