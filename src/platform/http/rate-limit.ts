import type { RequestHandler } from 'express';
import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { RateLimited } from './problems.js';

/** Allows each key so many uses in a period. */
export class Allowance {
  private readonly limiter: RateLimiterMemory;

  constructor(
    private readonly what: string,
    uses: number,
    seconds: number,
  ) {
    this.limiter = new RateLimiterMemory({ points: uses, duration: seconds });
  }

  async spend(key: string): Promise<void> {
    try {
      await this.limiter.consume(key);
    } catch (refusal) {
      throw refusal instanceof RateLimiterRes ? new RateLimited(this.what, refusal.msBeforeNext) : refusal;
    }
  }

  /** Rejects as `spend` would, but uses nothing up. */
  async requireLeft(key: string): Promise<void> {
    const used = await this.limiter.get(key);
    if (used?.remainingPoints === 0 && used.msBeforeNext > 0) throw new RateLimited(this.what, used.msBeforeNext);
  }
}

export function limitRequests(allowance: Allowance): RequestHandler {
  return async (request, _response, next) => {
    await allowance.spend(request.ip ?? '');
    next();
  };
}
