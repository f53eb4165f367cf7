import { ExpressAdapter } from '@nestjs/platform-express';
import type { Express, RequestHandler, Response } from 'express';
import type { CostlyReads } from '../http/costly-reads.js';
import { paced, paceOf, sendJsonInParts } from '../http/paced-replies.js';
import { Slice } from '../http/pages.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;

/**
 * The adapter gives every route its pace, and sends what the route returns. Nest's interceptors could do both, but they
 * cost each request as much as a query does.
 */
export class RouteAdapter extends ExpressAdapter {
  constructor(
    application: Express,
    costlyReads: CostlyReads,
    private readonly publicUrl: string,
  ) {
    super(application);
    for (const method of METHODS) {
      const add = (path: string, route: RequestHandler): unknown =>
        application[method](path, paced(costlyReads, route));
      Object.assign(this, { [method]: add });
    }
  }

  override reply(response: Response, result: unknown, status?: number): unknown {
    const body = result instanceof Slice ? result.toPage(this.publicUrl, response.req.originalUrl) : result;
    const isLong = paceOf(response).isCostly && typeof body === 'object';
    return isLong ? sendJsonInParts(response, body) : super.reply(response, body, status);
  }
}
